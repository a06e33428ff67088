// Text to double, correctly rounded. NaN stands for "not a finite number".
//
// A file holds few number shapes, a shape being a field with its digits blanked out. The scalar parser checks
// each new shape once and leaves a recipe for it; after that, a field of this shape takes a few SIMD steps.

import { appendDigit, MAX_DIGITS, setDecimal } from "./big-decimal";
import { Cursor, cursor, setCursor } from "./cursor";
import { decimalToDouble, estimate, estimateIsOpen, settle } from "./decimal-to-double";
import { TAB } from "./scan";

const SPACE: u8 = 32;
const RECIPE_BITS = 11;
// A recipe: shape (16 bytes), where each digit goes (16), sign (f64), exponent sign (i32), fraction digits (i32).
const RECIPES = memory.data(64 << RECIPE_BITS, 64);
const MANTISSA_LANES = 12;
const EXPONENT_LANES = 4;
const DIGIT_PLACES = memory.data(32, 16);
/** 16 bytes of ones, then zeros: a load at 16 - n keeps n bytes. */
const KEEP = memory.data<i64>([-1, -1, 0, 0], 16);
// V8 builds vector constants anew at each use, so they are loaded from here.
const ZEROS = memory.data<u32>([0x30303030, 0x30303030, 0x30303030, 0x30303030], 16);
const NINES = memory.data<u32>([0x09090909, 0x09090909, 0x09090909, 0x09090909], 16);
const BLANK_SHAPE = memory.data<u32>([0x10101010, 0x10101010, 0x10101010, 0x10101010], 16);
const PAIR_WEIGHTS = memory.data<u16>([2561, 2561, 2561, 2561, 2561, 2561, 2561, 2561], 16);
const QUAD_WEIGHTS = memory.data<u16>([100, 1, 100, 1, 100, 1, 100, 1], 16);
/** For 10^-22 to 10^22: a factor and a divisor, one of them 1, so that scaling needs no branch. */
const SCALES = memory.data(45 * 16, 16);

let fortran = false;
let decimalMark: u8 = 0;

/** Must come before any parsing, and again whenever another reader has had its turn. */
export function useCursor(next: Cursor): void {
  setCursor(next);
  const useFortranRules = next.fortran;
  const mark = <u8>next.decimalMark;
  if (useFortranRules === fortran && mark === decimalMark) return;
  if (decimalMark !== 0) memory.fill(RECIPES, 0, 64 << RECIPE_BITS);
  fortran = useFortranRules;
  decimalMark = mark;
  store<u8>(RECIPES, 1); // An empty recipe reads as "16 digits", and that shape hashes to this slot.
  for (let tens = -22; tens <= 22; tens++) {
    store<f64>(SCALES + <usize>(tens + 22) * 16, decimalToDouble(1, max(tens, 0)));
    store<f64>(SCALES + <usize>(tens + 22) * 16, decimalToDouble(1, max(-tens, 0)), 8);
  }
}

function noteIfLong(digits: u64, value: f64): void {
  let significant = digits;
  while (significant >= 10000000000 && significant % 10 === 0) significant /= 10;
  if (significant >= 10000000000 || value >= 1e100 || (value < 1e-99 && value !== 0)) cursor.sawLongNumber = true;
}

/** Up to 16 characters with "0" subtracted bitwise, padded with blanks. */
function loadField(start: usize, length: usize): v128 {
  const text = v128.xor(v128.load(start), v128.load(ZEROS));
  return length === 16 ? text : v128.bitselect(text, v128.load(BLANK_SHAPE), v128.load(KEEP + 16 - length));
}

function shapeOf(field: v128): v128 {
  return v128.andnot(field, i8x16.eq(i8x16.min_u(field, v128.load(NINES)), field));
}

function recipeFor(shape: v128): usize {
  const mixed = <u64>i64x2.extract_lane(shape, 0) * 0x9e3779b97f4a7c15 + <u64>i64x2.extract_lane(shape, 1);
  return RECIPES + ((<usize>(((mixed ^ (mixed >> 29)) * 0xd6e8feb86659fd93) >> (64 - RECIPE_BITS))) << 6);
}

function scaleRareNumber(digits: u64, tens: i32): f64 {
  const value = decimalToDouble(digits, tens);
  noteIfLong(digits, value);
  return isFinite(value) ? value : NaN;
}

/** The value of a field of at most 16 characters whose shape has been seen before; else NaN. */
export function parseKnownShape(start: usize, length: usize): f64 {
  const field = inline.always(loadField(start, length));
  const shape = inline.always(shapeOf(field));
  const recipe = inline.always(recipeFor(shape));
  if (v128.any_true(v128.xor(shape, v128.load(recipe)))) return NaN;
  const lined = i8x16.swizzle(field, v128.load(recipe, 16));
  const pairs = i16x8.shr_u(i16x8.mul(lined, v128.load(PAIR_WEIGHTS)), 8);
  const quads = i32x4.dot_i16x8_s(pairs, v128.load(QUAD_WEIGHTS));
  const upper = i32x4.extract_lane(quads, 0) * 10000 + i32x4.extract_lane(quads, 1);
  const digits = <i64>(<u32>upper) * 10000 + <i64>(<u32>i32x4.extract_lane(quads, 2));
  const tens = i32x4.extract_lane(quads, 3) * load<i32>(recipe, 40) - load<i32>(recipe, 44);
  if (<u32>(tens + 22) > 44 || upper >= 1000000) return scaleRareNumber(digits, tens) * load<f64>(recipe, 32);
  const scale = SCALES + <usize>(tens + 22) * 16;
  return ((<f64>digits * load<f64>(scale)) / load<f64>(scale, 8)) * load<f64>(recipe, 32);
}

function learnShape(start: usize, length: usize, mantissaDigits: i32, exponentDigits: i32): usize {
  const shape = shapeOf(loadField(start, length));
  const recipe = recipeFor(shape);
  v128.store(recipe, shape);
  v128.store(recipe, i8x16.splat(-1), 16);
  let count: usize = 0;
  for (let i: usize = 0; i < length; i++) if (digitAt(start + i) < 10) store<u8>(DIGIT_PLACES + count++, <u8>i);
  memory.copy(recipe + 16 + MANTISSA_LANES - mantissaDigits, DIGIT_PLACES, mantissaDigits);
  memory.copy(recipe + 32 - exponentDigits, DIGIT_PLACES + mantissaDigits, exponentDigits);
  return recipe;
}

function digitAt(at: usize): u32 {
  return <u32>load<u8>(at) - 48;
}

function isSign(character: u8): bool {
  return character === 43 || character === 45;
}

export function isBlank(character: u8): bool {
  return character === SPACE || character === TAB;
}

function hasTab(start: usize, length: usize): bool {
  return v128.any_true(i8x16.eq(loadField(start, length), i8x16.splat(TAB ^ 48)));
}

function parseAnyShape(start: usize, end: usize): f64 {
  let at = start;
  let stop = end;
  while (at < stop && isBlank(load<u8>(at))) at++;
  while (at < stop && isBlank(load<u8>(stop - 1))) stop--;
  const empty = at === stop;
  if ((empty && !fortran) || stop - at > <usize>MAX_DIGITS) return NaN;
  const sign: f64 = !empty && load<u8>(at) === 45 ? -1 : 1;
  if (!empty && isSign(load<u8>(at))) at++;

  const mantissaStart = at;
  let digits: u64 = 0;
  let digitCount = 0;
  let dropped = 0;
  let digitsBeforeMark = -1;
  for (; at < stop; at++) {
    const digit = digitAt(at);
    if (digit < 10) {
      digitCount++;
      if (digits < 1000000000000000000) digits = digits * 10 + digit;
      else dropped++;
    } else if (load<u8>(at) === decimalMark && digitsBeforeMark < 0) digitsBeforeMark = digitCount;
    else break;
  }
  if (digitCount === 0 && !empty) return NaN;
  const mantissaEnd = at;
  const fractionDigits = digitsBeforeMark < 0 ? 0 : digitCount - digitsBeforeMark;

  let exponent = 0;
  let exponentSign = 1;
  let exponentDigits = 0;
  if (at < stop) {
    const letter = load<u8>(at) | 32;
    if (letter === 101 || letter === 100) at++;
    else if (!fortran || !isSign(load<u8>(at))) return NaN;
    if (at < stop && isSign(load<u8>(at))) exponentSign = 44 - <i32>load<u8>(at++);
    exponentDigits = <i32>(stop - at);
    if (exponentDigits === 0) return NaN;
    for (; at < stop; at++) {
      if (digitAt(at) >= 10) return NaN;
      exponent = min(exponent * 10 + <i32>digitAt(at), 99999);
    }
  }

  // A tab shifts the columns after it, so a card with one must not pass as plain.
  const fitsRecipe = end - start <= 16 && digitCount <= MANTISSA_LANES && exponentDigits <= EXPONENT_LANES;
  if (fitsRecipe && !hasTab(start, end - start)) {
    const recipe = learnShape(start, end - start, digitCount, exponentDigits);
    store<f64>(recipe, sign, 32);
    store<i32>(recipe, exponentSign, 40);
    store<i32>(recipe, fractionDigits, 44);
  }
  const tens = exponent * exponentSign - fractionDigits;
  if (dropped === 0) return sign * scaleRareNumber(digits, tens);

  cursor.sawLongNumber = true;
  let value = estimate(digits, tens + dropped);
  if (estimateIsOpen) {
    setDecimal(0);
    for (at = mantissaStart; at < mantissaEnd; at++) if (digitAt(at) < 10) appendDigit(digitAt(at));
    value = settle(value, tens);
  }
  return isFinite(value) ? sign * value : NaN;
}

/** The number between two addresses, blanks around it allowed. Reads up to 16 bytes past `start`. */
export function parseNumber(start: usize, end: usize): f64 {
  let first = start;
  while (end - first > 16 && load<u8>(first) === SPACE) first++;
  if (end - first <= 16) {
    const value = inline.always(parseKnownShape(first, end - first));
    if (!isNaN(value)) return value;
  }
  return parseAnyShape(first, end);
}
