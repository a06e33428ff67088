// Doubles to 16-byte text slots in the form " 1.234567890E+02", four at a time.
//
// A value's binary exponent and one comparison give its decade e, and the ten digits are n = round(|value| 10^(9 - e)).
// That product errs by under 1e-5, so n is right unless it was nearly a tie. Those values, and any whose exponent has
// three digits, go to fit-number.ts.
import { exactPower } from "./decimal-to-double";
import { fitClosest, fitTenDigits, slotBytes } from "./fit-number";

const FIRST_BINADE = 1023 - 320; // About 1e-96 to 1e96: two exponent digits.
const BINADES = 640;
/** By decimal exponent e, from -100: 10^(9-e), then the text "E+dd". */
const DECADES = memory.data(200 * 16, 16);
/** By binary exponent: the least value that is printed in the next decade, and the address of the decade below it. */
const BINADE_TABLE = memory.data(2048 * 16, 16);
/** Each is followed by a decade whose scale makes any value look like a tie. */
const UNUSUAL = memory.data<f64>([NaN, 0, NaN, 0], 16);
const ZERO_DECADE = memory.data<f64>([1, 0, NaN, 0], 16);

// V8 builds vector constants anew at each use, so they are loaded from here.
const TIE_MARGIN = memory.data<f64>([0.4999, 0.4999], 16);
/** Adding 1.5 x 2^52 leaves a number's nearest whole one in its lowest bits. */
const TO_INTEGER = memory.data<f64>([6755399441055744, 6755399441055744], 16);
/** For a whole n, floor(n / d) is the nearest whole number to n / d - 1/2 + 1 / 2d. */
const BY_1E4 = memory.data<f64>([1e-4, 1e-4, -0.49995, -0.49995], 16);
const BY_1E8 = memory.data<f64>([1e-8, 1e-8, -0.499999995, -0.499999995], 16);
const TEN_THOUSAND = memory.data<u32>([10000, 10000, 10000, 10000], 16);
const BY_HUNDRED = memory.data<u32>([5243, 5243, 5243, 5243, 6553599, 6553599, 6553599, 6553599], 16);
const BY_TEN = memory.data<u16>(
  [103, 103, 103, 103, 103, 103, 103, 103, 2559, 2559, 2559, 2559, 2559, 2559, 2559, 2559],
  16,
);
const ZEROS = memory.data<u32>([0x30303030, 0x30303030, 0x30303030, 0x30303030], 16);
/** " 0.0", and what turns its blank into a minus. */
const HEAD = memory.data<u32>([0x302e3020, 0x302e3020, 0x302e3020, 0x302e3020, 13, 13, 13, 13], 16);
const EXACT_SCALES = memory.data<f64>([1, 1, 1e22, 1e22], 16);

/** Beyond this, rounding up could print a number that reads as infinity. */
const LARGEST: f64 = 1e308;

/** Position in the last call's input of the first NaN or infinity, or -1. */
let firstNonFinite = -1;
/** A bit for each of the four values at which `printQuads` stopped that is not printed. */
let open = 0;

function powerOfTen(tens: i32): f64 {
  return tens >= 0 && tens <= 22 ? exactPower(tens) : Math.pow(10, tens);
}

function exponentText(tens: i32): u32 {
  return (tens < 0 ? 0x30302d45 : 0x30302b45) | ((abs(tens) / 10) << 16) | ((abs(tens) % 10) << 24);
}

function fillTables(): void {
  for (let tens = -100; tens < 100; tens++) {
    store<f64>(DECADES + <usize>(tens + 100) * 16, powerOfTen(9 - tens));
    store<u32>(DECADES + <usize>(tens + 100) * 16, exponentText(tens), 8);
  }
  for (let binade = 0; binade < 2048; binade++) {
    const entry = BINADE_TABLE + <usize>binade * 16;
    const usual = <u32>(binade - FIRST_BINADE) < <u32>BINADES;
    const decade = DECADES + <usize>((((binade - 1023) * 78913) >> 18) + 100) * 16; // floor(twos x log10(2))
    // Just past the tie that rounds up to 1e10, so that the digits always number ten.
    store<f64>(entry, usual ? 9999999999.50005 / load<f64>(decade) : Infinity);
    store<usize>(entry, usual ? decade : UNUSUAL, 8);
  }
  store<f64>(BINADE_TABLE, f64.MIN_VALUE);
  store<usize>(BINADE_TABLE, ZERO_DECADE, 8);
  store<u32>(ZERO_DECADE, exponentText(0), 8);
}

function decadeOf(at: usize): v128 {
  const entry = BINADE_TABLE + <usize>(load<u16>(at, 6) & 0x7ff0);
  // Doubles without their sign compare as integers do.
  return v128.load(load<usize>(entry, 8) + ((<usize>(load<u64>(at) << 1 >= load<u64>(entry) << 1)) << 4));
}

/** The lower halves of four 64-bit lanes. */
function lowerHalves(front: v128, back: v128): v128 {
  return v128.shuffle<i32>(front, back, 0, 2, 4, 6);
}

function quotient(whole: v128, by: usize): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(whole, v128.load(by)), v128.load(by, 16)), v128.load(TO_INTEGER));
}

/** Each 16-bit lane under 100 as its two digits: 256 p - 2559 (p / 10) has the tens in its lower byte. */
function twoDigits(pairs: v128): v128 {
  const tens = i16x8.shr_u(i16x8.mul(pairs, v128.load(BY_TEN)), 10);
  return i16x8.sub(i16x8.shl(pairs, 8), i16x8.mul(tens, v128.load(BY_TEN, 16)));
}

/** Each 32-bit lane under 10000 as four characters. */
function fourDigits(groups: v128): v128 {
  const hundreds = i32x4.shr_u(i32x4.dot_i16x8_s(groups, v128.load(BY_HUNDRED)), 19);
  const pairs = i32x4.sub(i32x4.shl(groups, 16), i32x4.mul(hundreds, v128.load(BY_HUNDRED, 16)));
  return v128.or(inline.always(twoDigits(pairs)), v128.load(ZEROS));
}

/** Whether the digits, divided by an exact power of ten as a reader does, give the value again. */
function readsBack(digits: v128, scales: v128, sizes: v128): v128 {
  const isExact = v128.and(f64x2.ge(scales, v128.load(EXACT_SCALES)), f64x2.le(scales, v128.load(EXACT_SCALES, 16)));
  return v128.and(isExact, f64x2.eq(f64x2.div(digits, scales), sizes));
}

/** Prints from `first` on, and returns the first of four values among which one is `open`; else `count` or more. */
function printQuads(values: usize, first: i32, count: i32, unchanged: usize, slots: usize): i32 {
  // This loop calls nothing, which keeps its values in registers.
  let index = first;
  do {
    const at = values + <usize>index * 8;
    const a = inline.always(decadeOf(at));
    const b = inline.always(decadeOf(at + 8));
    const c = inline.always(decadeOf(at + 16));
    const d = inline.always(decadeOf(at + 24));
    const exponents = inline.always(lowerHalves(v128.shuffle<f64>(a, b, 1, 3), v128.shuffle<f64>(c, d, 1, 3)));
    const frontScales = v128.shuffle<f64>(a, b, 0, 2);
    const backScales = v128.shuffle<f64>(c, d, 0, 2);
    // Adding 0 turns -0 into 0.
    const zero = f64x2.splat(0);
    const front = f64x2.add(v128.load(at), zero);
    const back = f64x2.add(v128.load(at, 16), zero);
    const signs = i32x4.shr_s(v128.shuffle<i32>(front, back, 1, 3, 5, 7), 31);
    const frontScaled = f64x2.mul(f64x2.abs(front), frontScales);
    const backScaled = f64x2.mul(f64x2.abs(back), backScales);
    const frontDigits = f64x2.nearest(frontScaled);
    const backDigits = f64x2.nearest(backScaled);
    const frontIsClear = f64x2.lt(f64x2.abs(f64x2.sub(frontScaled, frontDigits)), v128.load(TIE_MARGIN));
    const backIsClear = f64x2.lt(f64x2.abs(f64x2.sub(backScaled, backDigits)), v128.load(TIE_MARGIN));
    let done = i32x4.bitmask(inline.always(lowerHalves(frontIsClear, backIsClear)));
    const flags = unchanged === 0 ? 0 : load<u32>(unchanged + index) & 0x01010101;
    if (flags !== 0) {
      const frontReads = inline.always(readsBack(frontDigits, frontScales, f64x2.abs(front)));
      const backReads = inline.always(readsBack(backDigits, backScales, f64x2.abs(back)));
      // The product moves the four bytes' bits side by side.
      done &= i32x4.bitmask(inline.always(lowerHalves(frontReads, backReads))) | ~((flags * 0x01020408) >> 24);
    }

    const magic = v128.load(TO_INTEGER);
    const all = inline.always(lowerHalves(f64x2.add(frontDigits, magic), f64x2.add(backDigits, magic)));
    const firstSix = inline.always(lowerHalves(quotient(frontDigits, BY_1E4), quotient(backDigits, BY_1E4)));
    const firstTwo = inline.always(lowerHalves(quotient(frontDigits, BY_1E8), quotient(backDigits, BY_1E8)));
    const middle = inline.always(fourDigits(i32x4.sub(firstSix, i32x4.dot_i16x8_s(firstTwo, v128.load(TEN_THOUSAND)))));
    const last = inline.always(fourDigits(i32x4.sub(all, i32x4.mul(firstSix, v128.load(TEN_THOUSAND)))));
    const two = inline.always(twoDigits(firstTwo));
    // The point stands between the first two digits.
    const spread = i16x8.shl(v128.or(two, i32x4.shl(two, 8)), 8);
    const head = v128.or(v128.or(spread, v128.and(signs, v128.load(HEAD, 16))), v128.load(HEAD));

    const slot = slots + <usize>index * 16;
    const frontLeft = v128.shuffle<i32>(head, middle, 0, 4, 1, 5);
    const frontRight = v128.shuffle<i32>(last, exponents, 0, 4, 1, 5);
    v128.store(slot, v128.shuffle<f64>(frontLeft, frontRight, 0, 2));
    v128.store(slot, v128.shuffle<f64>(frontLeft, frontRight, 1, 3), 16);
    const backLeft = v128.shuffle<i32>(head, middle, 2, 6, 3, 7);
    const backRight = v128.shuffle<i32>(last, exponents, 2, 6, 3, 7);
    v128.store(slot, v128.shuffle<f64>(backLeft, backRight, 0, 2), 32);
    v128.store(slot, v128.shuffle<f64>(backLeft, backRight, 1, 3), 48);
    if (done !== 15) {
      open = 15 & ~done;
      return index;
    }
    index += 4;
  } while (index < count);
  return index;
}

/** Returns 1 if the value was to stay unchanged and does not. */
function printOne(values: usize, index: i32, width: i32, flags: usize, slots: usize): i32 {
  const value = load<f64>(values + <usize>index * 8);
  const unchanged = flags !== 0 && load<u8>(flags + index) !== 0;
  const slot = slots + <usize>index * slotBytes(width);
  if (!(abs(value) < LARGEST)) {
    if (firstNonFinite < 0) firstNonFinite = index;
  } else if (width >= 16 && !unchanged) fitTenDigits(value, width, slot);
  else if (!fitClosest(value, width, slot) && unchanged) return 1;
  return 0;
}

const QUAD = memory.data(4 * 16, 16);

/** As `printQuads` for four values only, into slots of 20 bytes. */
function printLongQuad(values: usize, first: i32, unchanged: usize, slots: usize): void {
  open = 0;
  printQuads(values + <usize>first * 8, 0, 4, unchanged === 0 ? 0 : unchanged + first, QUAD);
  for (let k = 0; k < 4; k++) {
    const slot = slots + <usize>(first + k) * 20;
    store<u32>(slot, 0x20202020);
    v128.store(slot, v128.load(QUAD + 16 * k), 4);
  }
}

/**
 * Prints each value into the last `width` bytes (10, 16 or 20) of its slot. All arrays need space for three more.
 * `unchanged` is 0, or has a byte a value: 1 where the text must read back as the same double.
 * Returns how many of those did not fit, or -1 - index for the first value that is not finite.
 */
export function printNumbers(values: usize, count: i32, width: i32, unchanged: usize, slots: usize): i32 {
  if (load<f64>(DECADES) === 0) fillTables();
  firstNonFinite = -1;
  let rounded = 0;
  for (let index = 0; index < count; index += 4) {
    open = 15;
    if (width === 16) index = printQuads(values, index, count, unchanged, slots);
    else if (width === 20) printLongQuad(values, index, unchanged, slots);
    for (let one = index; one < min(count, index + 4); one++)
      if (open & (1 << (one - index))) rounded += printOne(values, one, width, unchanged, slots);
  }
  return firstNonFinite < 0 ? rounded : -1 - firstNonFinite;
}
