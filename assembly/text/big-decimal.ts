// Exact comparison of a decimal with a binary number. Parsing and printing settle their close calls here.
// A big integer is a limb count followed by 32-bit limbs, lowest first.

/** The longest number text. With 5^750 on top, its digits stay well inside LIMBS. */
export const MAX_DIGITS = 400;
const LIMBS = 256;
const DECIMAL = memory.data(4 + LIMBS * 4, 4);
const LEFT = memory.data(4 + LIMBS * 4, 4);
const RIGHT = memory.data(4 + LIMBS * 4, 4);

function limb(big: usize, index: i32): u32 {
  return index >= 0 && index < load<i32>(big) ? load<u32>(big + <usize>index * 4, 4) : 0;
}

function assign(big: usize, value: u64): void {
  store<i32>(big, value >> 32 ? 2 : 1);
  store<u64>(big, value, 4);
}

function multiplyAdd(big: usize, factor: u32, addend: u32): void {
  const count = load<i32>(big);
  let carry = <u64>addend;
  for (let i = 0; i < count; i++) {
    carry += <u64>limb(big, i) * factor;
    store<u32>(big + <usize>i * 4, <u32>carry, 4);
    carry >>= 32;
  }
  if (carry === 0) return;
  store<u32>(big + <usize>count * 4, <u32>carry, 4);
  store<i32>(big, count + 1);
}

function divide(big: usize, divisor: u32): void {
  const count = load<i32>(big);
  let rest: u64 = 0;
  for (let i = count - 1; i >= 0; i--) {
    rest = (rest << 32) | limb(big, i);
    store<u32>(big + <usize>i * 4, <u32>(rest / divisor), 4);
    rest %= divisor;
  }
  if (count > 1 && limb(big, count - 1) === 0) store<i32>(big, count - 1);
}

function smallPowerOfFive(exponent: i32): u32 {
  let power: u32 = 1;
  for (let i = 0; i < exponent; i++) power *= 5;
  return power;
}

function multiplyByFives(big: usize, exponent: i32): void {
  for (let left = exponent; left > 0; left -= 13) multiplyAdd(big, smallPowerOfFive(min(left, 13)), 0);
}

function multiplyByTwos(big: usize, exponent: i32): void {
  for (let left = exponent; left > 0; left -= 31) multiplyAdd(big, (<u32>1) << (<u32>min(left, 31)), 0);
}

export function setDecimal(digits: u64): void {
  assign(DECIMAL, digits);
}

export function appendDigit(digit: u32): void {
  multiplyAdd(DECIMAL, 10, digit);
}

/** The sign of (the decimal set above) x 10^tens - mantissa x 2^twos. The two must be of similar size. */
export function compareWithBinary(tens: i32, mantissa: u64, twos: i32): i32 {
  memory.copy(LEFT, DECIMAL, 4 + <usize>load<i32>(DECIMAL) * 4);
  assign(RIGHT, mantissa);
  multiplyByFives(tens > 0 ? LEFT : RIGHT, abs(tens));
  multiplyByTwos(tens > twos ? LEFT : RIGHT, abs(tens - twos));
  for (let i = max(load<i32>(LEFT), load<i32>(RIGHT)) - 1; i >= 0; i--) {
    if (limb(LEFT, i) !== limb(RIGHT, i)) return limb(LEFT, i) > limb(RIGHT, i) ? 1 : -1;
  }
  return 0;
}

/** Stores 10^tens, rounded down, as a 64-bit mantissa with its top bit set and then a 32-bit power of two. */
export function storePowerOfTen(tens: i32, out: usize): void {
  const headroom = 96 + max(0, -3 * tens);
  assign(LEFT, 1);
  multiplyByTwos(LEFT, headroom);
  multiplyByFives(LEFT, tens);
  for (let left = -tens; left > 0; left -= 13) divide(LEFT, smallPowerOfFive(min(left, 13)));
  const top = load<i32>(LEFT) - 1;
  const zeros = <u64>clz(limb(LEFT, top));
  const upper = ((<u64>limb(LEFT, top)) << 32) | limb(LEFT, top - 1);
  store<u64>(out, (upper << zeros) | (((<u64>limb(LEFT, top - 2)) << zeros) >> 32));
  store<i32>(out, (top - 1) * 32 - <i32>zeros - headroom + tens, 8);
}
