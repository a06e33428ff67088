// Fields as programs write them: whole numbers flush right, and reals that all have one shape but for their signs.
// These need no look-up of a shape, and the reals go two at a time. Any other field is left to parse-number.ts.
import { decimalToDouble } from "./decimal-to-double";

const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const MARK = 46;
/** More digits may need more than the ten-digit form to be written back, which parse-number.ts looks for. */
const MOST_DIGITS = 10;

/** A shape of reals, by byte offset. Each character lies within RANGE above LOWEST, or is its OTHER. */
const LOWEST = 0;
const RANGE = 16;
const OTHER = 32;
/** Where the exponent's sign, the number's sign, two exponent digits and twelve digits come from. */
const PLACES = 48;
/** The address of its scales, and its width; 0 while there is none. */
const SCALES = 64;
const WIDTH = 68;
const SHAPE = memory.data(80, 16);

// Less its lowest, a minus is 2 in the exponent and 13 before the number. With the exponent's digits, they make an index.
const SIGN_WEIGHT = 15;
const SMALL_INDEX = SIGN_WEIGHT * 10 * (MINUS - PLUS);
const NEGATIVE_INDEX = SIGN_WEIGHT * (MINUS - SPACE);
const TABLE_BYTES = 16 * (SMALL_INDEX + NEGATIVE_INDEX + 100);
/** By the number of fraction digits, then by that index: a signed factor and a divisor. One is 1, and both are exact. */
const TABLES = memory.data((MOST_DIGITS + 1) * TABLE_BYTES, 16);

// V8 builds vector constants anew at each use, so they are loaded from here.
const PAIR_WEIGHTS = memory.data<u16>([2561, 2561, 2561, 2561, 2561, 2561, 2561, 2561], 16);
const REAL_WEIGHTS = memory.data<u16>([15, 1, 100, 1, 100, 1, 100, 1, 0, 1, 10000, 1, 0, 1, 10000, 1], 16);
const HUNDRED_MILLION = memory.data<f64>([1e8, 1e8], 16);
const INTEGER_WEIGHTS = memory.data<u16>([100, 1, 100, 1, 100, 1, 100, 1, 10000, 1, 10000, 1, 0, 0, 0, 0], 16);
export const BLANKS = memory.data<u32>([0x20202020, 0x20202020, 0x20202020, 0x20202020], 16);
const ZEROS = memory.data<u32>([0x30303030, 0x30303030, 0x30303030, 0x30303030], 16);
const NINES = memory.data<u32>([0x09090909, 0x09090909, 0x09090909, 0x09090909], 16);
/** 16 bytes of zeros, then ones: a load at n keeps the last n bytes. */
const KEEP_LAST = memory.data<i64>([0, 0, -1, -1], 16);

function scalesFor(fractionDigits: i32): usize {
  const table = TABLES + <usize>(fractionDigits * TABLE_BYTES);
  if (load<f64>(table, 8) !== 0) return table;
  for (let index = 0; index < 200; index++) {
    const isSmall = index >= 100;
    const size = index % 100;
    const tens = (isSmall ? -size : size) - fractionDigits;
    const entry = table + <usize>(16 * (size + (isSmall ? SMALL_INDEX : 0)));
    const factor = abs(tens) > 22 ? NaN : decimalToDouble(1, max(tens, 0));
    const divisor = abs(tens) > 22 ? 1 : decimalToDouble(1, max(-tens, 0));
    v128.store(entry, f64x2(factor, divisor));
    v128.store(entry + 16 * NEGATIVE_INDEX, f64x2(-factor, divisor));
  }
  return table;
}

function isDigit(at: usize): bool {
  return <u32>load<u8>(at) - 48 < 10;
}

function allow(column: usize, lowest: i32, range: i32, other: i32, place: i32): void {
  store<u8>(SHAPE + column, lowest, LOWEST);
  store<u8>(SHAPE + column, range, RANGE);
  store<u8>(SHAPE + column, other, OTHER);
  if (place >= 0) store<u8>(SHAPE + place, <u8>column, PLACES);
}

/** Takes the shape of a field of at most 16 columns, if that is blanks, a sign, digits with a point, and an exponent. */
export function learnRealShape(start: usize, width: usize): void {
  store<usize>(SHAPE, 0, WIDTH);
  v128.store(SHAPE, i8x16.splat(-1), RANGE);
  v128.store(SHAPE, i8x16.splat(-1), PLACES);
  let column = width;
  const letter = <i32>load<u8>(start + width - 4) | 32;
  const sign = <i32>load<u8>(start + width - 3);
  if ((letter === 101 || letter === 100) && (sign === PLUS || sign === MINUS)) {
    allow(--column, 48, 9, 48, 3);
    allow(--column, 48, 9, 48, 2);
    allow(--column, PLUS, 0, MINUS, 0);
    column--;
    allow(column, load<u8>(start + column), 0, load<u8>(start + column), -1);
  }
  let digits = 0;
  let fractionDigits = -1;
  for (; column > 0; column--) {
    if (isDigit(start + column - 1) && digits < MOST_DIGITS) allow(column - 1, 48, 9, 48, 15 - digits++);
    else if (load<u8>(start + column - 1) === MARK && fractionDigits < 0) {
      allow(column - 1, MARK, 0, MARK, -1);
      fractionDigits = digits;
    } else break;
  }
  if (digits === 0 || fractionDigits < 0) return;
  if (column > 0) allow(--column, SPACE, 0, MINUS, 1);
  while (column > 0) allow(--column, SPACE, 0, SPACE, -1);
  store<usize>(SHAPE, scalesFor(fractionDigits), SCALES);
  store<usize>(SHAPE, width, WIDTH);
}

/** Not 0 in each column that the shape does not allow. */
function misfits(text: v128): v128 {
  const beyond = i8x16.sub_sat_u(i8x16.sub(text, v128.load(SHAPE, LOWEST)), v128.load(SHAPE, RANGE));
  return v128.andnot(beyond, i8x16.eq(text, v128.load(SHAPE, OTHER)));
}

/** The index of the scale, then the digits in three groups of four. */
function groupsOf(text: v128): v128 {
  const digits = i8x16.swizzle(i8x16.sub(text, v128.load(SHAPE, LOWEST)), v128.load(SHAPE, PLACES));
  return i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, v128.load(PAIR_WEIGHTS)), 8), v128.load(REAL_WEIGHTS));
}

/**
 * Reads `count` fields of the shape learnt last; false if one has another. Whole digits times or over an exact power
 * of ten are correctly rounded (Clinger, "How to read floating point numbers accurately", 1990).
 */
export function readUniformReals(start: usize, count: i32, width: usize, out: usize): bool {
  if (width !== load<usize>(SHAPE, WIDTH)) return false;
  const scales = load<usize>(SHAPE, SCALES);
  let areNumbers = i64x2.splat(-1);
  let field = 0;
  do {
    // Of an odd count, the last field fills both lanes.
    const step = <usize>(field + 1 < count);
    const first = v128.load(start + <usize>field * width);
    const second = v128.load(start + (<usize>field + step) * width);
    if (v128.any_true(inline.always(v128.or(misfits(first), misfits(second))))) return false;
    const a = inline.always(groupsOf(first));
    const b = inline.always(groupsOf(second));
    const halves = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(a, b), v128.load(REAL_WEIGHTS, 16));
    const upper = f64x2.convert_low_i32x4_s(v128.shuffle<i32>(halves, halves, 0, 2, 0, 2));
    const lower = f64x2.convert_low_i32x4_s(v128.shuffle<i32>(halves, halves, 1, 3, 1, 3));
    const digits = f64x2.add(f64x2.mul(upper, v128.load(HUNDRED_MILLION)), lower);
    const firstScale = v128.load(scales + 16 * <usize>i32x4.extract_lane(a, 0));
    const secondScale = v128.load(scales + 16 * <usize>i32x4.extract_lane(b, 0));
    const factors = v128.shuffle<f64>(firstScale, secondScale, 0, 2);
    const values = f64x2.div(f64x2.mul(digits, factors), v128.shuffle<f64>(firstScale, secondScale, 1, 3));
    areNumbers = v128.and(areNumbers, f64x2.eq(factors, factors));
    v128.store64_lane(out + <usize>field * 8, values, 0);
    v128.store64_lane(out + (<usize>field + step) * 8, values, 1);
    field += 2;
  } while (field < count);
  return i64x2.all_true(areNumbers);
}

/** The numbers in the two halves of a vector, in its first two lanes. Any character but a digit counts as 0. */
function eightDigitsTwice(values: v128, isDigit: v128): v128 {
  const pairs = i16x8.shr_u(i16x8.mul(v128.and(values, isDigit), v128.load(PAIR_WEIGHTS)), 8);
  const groups = i32x4.dot_i16x8_s(pairs, v128.load(INTEGER_WEIGHTS));
  return i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(groups, groups), v128.load(INTEGER_WEIGHTS, 16));
}

/** The whole number that stands flush right before `end` in a field of at most 10 columns, 0 for blanks; else -1. */
export function flushInteger(end: usize, width: usize): i32 {
  const text = v128.bitselect(v128.load(end - 16), v128.load(BLANKS), v128.load(KEEP_LAST + width));
  const values = i8x16.sub(text, v128.load(ZEROS));
  const isDigit = i8x16.eq(i8x16.min_u(values, v128.load(NINES)), values);
  const blanks = i8x16.bitmask(i8x16.eq(text, v128.load(BLANKS)));
  const halves = inline.always(eightDigitsTwice(values, isDigit));
  const value = <i64>i32x4.extract_lane(halves, 0) * 100000000 + i32x4.extract_lane(halves, 1);
  // The blanks must be the lowest bits, and the digits all the others.
  const faults = (blanks & (blanks + 1)) | (blanks ^ i8x16.bitmask(isDigit) ^ 0xffff) | <i32>(value >> 31);
  return faults === 0 ? <i32>value : -1;
}

/** Likewise for two fields of 8 columns, whose numbers it stores; false if they are not both such. */
export function readTwoIntegers(start: usize, out: usize): bool {
  const text = v128.load(start);
  const values = i8x16.sub(text, v128.load(ZEROS));
  const isDigit = i8x16.eq(i8x16.min_u(values, v128.load(NINES)), values);
  const digits = i8x16.bitmask(isDigit);
  const blanks = i8x16.bitmask(i8x16.eq(text, v128.load(BLANKS)));
  v128.store64_lane(out, inline.always(eightDigitsTwice(values, isDigit)), 0);
  // No blank may follow a digit of its own field.
  return ((digits ^ blanks ^ 0xffff) | ((digits << 1) & blanks & 0xfefe)) === 0;
}
