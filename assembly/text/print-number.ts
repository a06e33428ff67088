// Doubles to 16-byte text slots in the form " 1.234567890E+02", two at a time.
// Whatever this path cannot prove correctly rounded goes to fit-number.ts.
import { exactPower } from "./decimal-to-double";
import { fitClosest, fitTenDigits } from "./fit-number";

const FIRST_BINADE = 1023 - 320; // About 1e-96 to 1e96: two exponent digits.
const BINADES = 640;
/** By decimal exponent e, from -100: 10^(9-e), then e as a double. */
const DECADES = memory.data(200 * 16, 16);
/** By binary exponent: the next power of ten, and the address of the decade below it. */
const BINADE_TABLE = memory.data(2048 * 16, 16);
const UNUSUAL = memory.data<f64>([NaN, 0, NaN, 0], 16);
const ZERO_DECADE = memory.data<f64>([Infinity, 0], 16);

// V8 builds vector constants anew at each use, so they are loaded from here.
const TIE_MARGIN = memory.data<f64>([0.4999, 0.4999], 16); // Scaling errs by under 1e-5 of the last digit.
const LOWEST = memory.data<f64>([1e9, 1e9], 16);
const HIGHEST = memory.data<f64>([1e10, 1e10], 16);
const SPLITS = memory.data<f64>([1e-8, 1e-8, 1e8, 1e8, 1e-4, 1e-4, 1e4, 1e4, 0.5, 0.5], 16);
const TO_INTEGER = memory.data<f64>([4503599627370496, 4503599627370496], 16);
const BY_HUNDRED = memory.data<u32>([5243, 5243, 5243, 5243, 100, 100, 100, 100], 16);
const BY_TEN = memory.data<u16>([103, 103, 103, 103, 103, 103, 103, 103, 10, 10, 10, 10, 10, 10, 10, 10], 16);
const PLACES = memory.data<i8>([-1, 2, -1, 3, 4, 5, 6, 7, 8, 9, 10, 11, -1, -1, 14, 15], 16);
/** The text of zero, for each sign of the number and of its exponent. */
const TEMPLATES = memory.data(64, 16);

/** Beyond this, rounding up could print a number that reads as infinity. */
const LARGEST: f64 = 1e308;

/** Position in the last call's input of the first NaN or infinity, or -1. */
let firstNonFinite = -1;

function powerOfTen(tens: i32): f64 {
  return tens >= 0 && tens <= 22 ? exactPower(tens) : Math.pow(10, tens);
}

function fillTables(): void {
  for (let tens = -100; tens < 100; tens++) {
    store<f64>(DECADES + <usize>(tens + 100) * 16, powerOfTen(9 - tens));
    store<f64>(DECADES + <usize>(tens + 100) * 16, tens, 8);
  }
  for (let binade = 0; binade < 2048; binade++) {
    const entry = BINADE_TABLE + <usize>binade * 16;
    const usual = <u32>(binade - FIRST_BINADE) < <u32>BINADES;
    const tens = ((binade - 1023) * 78913) >> 18; // floor(twos x log10(2))
    store<f64>(entry, usual ? 1e9 / load<f64>(DECADES + <usize>(tens + 101) * 16) : Infinity);
    store<usize>(entry, usual ? DECADES + <usize>(tens + 100) * 16 : UNUSUAL, 8);
  }
  store<f64>(ZERO_DECADE, 1);
  store<usize>(BINADE_TABLE, ZERO_DECADE, 8);
  for (let signs: usize = 0; signs < 4; signs++) {
    store<u64>(TEMPLATES + signs * 16, signs & 1 ? 0x30303030302e302d : 0x30303030302e3020);
    store<u64>(TEMPLATES + signs * 16, signs & 2 ? 0x30302d4530303030 : 0x30302b4530303030, 8);
  }
}

function decadeOf(at: usize): v128 {
  const entry = BINADE_TABLE + <usize>(load<u16>(at, 6) & 0x7ff0);
  return v128.load(load<usize>(entry, 8) + ((<usize>(abs(load<f64>(at)) >= load<f64>(entry))) << 4));
}

/** Four i32 lanes under 10000 (the first two digits, four, four, the exponent) to a finished slot. */
function spellGroups(groups: v128, signs: i32): v128 {
  const upper = i32x4.shr_u(i32x4.dot_i16x8_s(groups, v128.load(BY_HUNDRED)), 19);
  const lower = i32x4.sub(groups, i16x8.mul(upper, v128.load(BY_HUNDRED, 16)));
  const pairs = v128.or(upper, i32x4.shl(lower, 16));
  const tens = i16x8.shr_u(i16x8.mul(pairs, v128.load(BY_TEN)), 10);
  const ones = i16x8.sub(pairs, i16x8.mul(tens, v128.load(BY_TEN, 16)));
  const digits = i8x16.swizzle(v128.or(tens, i16x8.shl(ones, 8)), v128.load(PLACES));
  return v128.or(digits, v128.load(TEMPLATES + <usize>signs * 16));
}

function quotient(whole: v128, reciprocal: v128): v128 {
  return f64x2.floor(f64x2.mul(f64x2.add(whole, v128.load(SPLITS, 64)), reciprocal));
}

function joinAsIntegers(low: v128, high: v128): v128 {
  const magic = v128.load(TO_INTEGER);
  return v128.or(v128.xor(f64x2.add(low, magic), magic), i64x2.shl(f64x2.add(high, magic), 32));
}

/** Prints two values. Bits 0 and 1 of the result: that one is right. Bits 2 and 3: it also reads back the same. */
function printPair(at: usize, slots: usize, checkExact: bool): i32 {
  const values = v128.load(at);
  const sizes = f64x2.abs(values);
  const first = inline.always(decadeOf(at));
  const second = inline.always(decadeOf(at + 8));
  const scales = v128.shuffle<f64>(first, second, 0, 2);
  const exponents = v128.shuffle<f64>(first, second, 1, 3);
  const scaled = f64x2.mul(sizes, scales);
  const digits = f64x2.nearest(scaled);

  const head = inline.always(quotient(digits, v128.load(SPLITS)));
  const tail = f64x2.sub(digits, f64x2.mul(head, v128.load(SPLITS, 16)));
  const middle = inline.always(quotient(tail, v128.load(SPLITS, 32)));
  const last = f64x2.sub(tail, f64x2.mul(middle, v128.load(SPLITS, 48)));
  const front = inline.always(joinAsIntegers(head, middle));
  const back = inline.always(joinAsIntegers(last, f64x2.abs(exponents)));
  const zero = f64x2.splat(0);
  const negative = i64x2.bitmask(f64x2.lt(values, zero));
  const small = i64x2.bitmask(exponents);
  v128.store(
    slots,
    inline.always(spellGroups(v128.shuffle<f64>(front, back, 0, 2), (negative & 1) | ((small & 1) << 1))),
  );
  v128.store(
    slots,
    inline.always(spellGroups(v128.shuffle<f64>(front, back, 1, 3), (negative >> 1) | (small & 2))),
    16,
  );

  const inRange = v128.and(f64x2.ge(digits, v128.load(LOWEST)), f64x2.lt(digits, v128.load(HIGHEST)));
  const clear = f64x2.lt(f64x2.abs(f64x2.sub(scaled, digits)), v128.load(TIE_MARGIN));
  const right = i64x2.bitmask(v128.or(v128.and(inRange, clear), f64x2.eq(sizes, zero)));
  if (!checkExact) return right;
  const exactScale = v128.and(f64x2.ge(scales, f64x2.splat(1)), f64x2.le(scales, f64x2.splat(1e22)));
  return right | ((right & i64x2.bitmask(v128.and(exactScale, f64x2.eq(f64x2.div(digits, scales), sizes)))) << 2);
}

/** Returns 1 if the value was to stay unchanged and does not. */
function printOne(values: usize, index: i32, width: i32, unchanged: bool, slots: usize): i32 {
  const value = load<f64>(values + <usize>index * 8);
  const slot = slots + <usize>index * 16;
  if (!(abs(value) < LARGEST)) {
    if (firstNonFinite < 0) firstNonFinite = index;
  } else if (width === 16 && !unchanged) fitTenDigits(value, slot);
  else if (!fitClosest(value, width, slot) && unchanged) return 1;
  return 0;
}

/**
 * Prints each value into the last `width` bytes (16 or 10) of its 16-byte slot. Both arrays need room for one more.
 * `unchanged` is 0, or has a byte a value: 1 where the text must read back as the same double.
 * Returns how many of those did not fit, or -1 - index for the first value that is not finite.
 */
export function printNumbers(values: usize, count: i32, width: i32, unchanged: usize, slots: usize): i32 {
  if (load<f64>(DECADES) === 0) fillTables();
  firstNonFinite = -1;
  let rounded = 0;
  for (let index = 0; index < count; index += 2) {
    const exact = unchanged === 0 ? 0 : <i32>load<u8>(unchanged + index) | ((<i32>load<u8>(unchanged + index, 1)) << 1);
    let done = 0;
    if (width === 16) {
      const found = inline.always(printPair(values + <usize>index * 8, slots + <usize>index * 16, exact !== 0));
      done = found & ((found >> 2) | ~exact) & 3;
      if (done === 3) continue;
    }
    if ((done & 1) === 0) rounded += printOne(values, index, width, (exact & 1) !== 0, slots);
    if ((done & 2) === 0 && index + 1 < count) rounded += printOne(values, index + 1, width, (exact & 2) !== 0, slots);
  }
  return firstNonFinite < 0 ? rounded : -1 - firstNonFinite;
}
