// The mean of the Arrhenius term exp(-a/T) over linear temperature ramps, to about 1e-11.
//
// Around a ramp's middle Tm, with half-width h, r = h/Tm, b = a/Tm and s from -1 to 1, the term is
// exp(-b) exp(b r s / (1 + r s)). The second factor is the sum of L[k](b) (r s)^k / k!, where the coefficients of the
// polynomial L[k] are the signed Lah numbers. So its mean is the sum of L[k](b) r^k / (k+1)! over even k.
// Unlike the closed form, this does not cancel on flat ramps; steep ones are halved until the series is short.

// Up to these values of (b + 4) |r|, the terms through k = 4, 6 and 10 are enough.
const GENTLE: f64 = 0.05;
const MODERATE: f64 = 0.17;
const STEEP: f64 = 0.5;
const UNDERFLOW: f64 = 700;
const KELVIN_AT_ZERO_CELSIUS: f64 = 273.15;
const STEPS = 2048;
const STEP: f64 = Math.LN2 / STEPS;

// V8 builds vector constants anew at each use, so they are loaded from here.
const NUMBERS = memory.data<f64>([1, 2 * KELVIN_AT_ZERO_CELSIUS, 4, GENTLE, MODERATE, STEEP, UNDERFLOW], 16);
const EXP = memory.data<f64>([-1 / STEP, 6755399441055744, STEP, (STEP * STEP) / 2], 16);
/** For k up to 10, sixteen f64 each: the coefficients of L[k] / (k+1)!, by power. */
const TERMS = memory.data(11 * 128, 16);
/** 2^(i/STEPS), with i taken out of the bits in advance, so that adding the whole step count gives the power. */
const ROOTS_OF_TWO = memory.data(STEPS * 8, 16);

function fillTables(): void {
  for (let i = 0; i < STEPS; i++) {
    store<u64>(ROOTS_OF_TWO + <usize>i * 8, reinterpret<u64>(Math.pow(2, <f64>i / STEPS)) - ((<u64>i) << 41));
  }
  for (let k = 2; k <= 10; k += 2) {
    let coefficient = -1 / <f64>(k + 1);
    for (let power = 1; power <= k; power++) {
      store<f64>(TERMS + <usize>(k * 128 + power * 8), coefficient);
      coefficient *= <f64>(power - k) / <f64>(power * (power + 1));
    }
  }
}

function constant(table: usize, index: usize): v128 {
  return v128.load64_splat(table + index * 8);
}

function expOfMinus(b: v128): v128 {
  const steps = f64x2.mul(b, constant(EXP, 0));
  const shifted = f64x2.add(steps, constant(EXP, 1));
  const rest = f64x2.sub(steps, f64x2.sub(shifted, constant(EXP, 1)));
  const firstRoot = v128.load64_zero(ROOTS_OF_TWO + <usize>(i32x4.extract_lane(shifted, 0) & (STEPS - 1)) * 8);
  const roots = v128.load64_lane(
    ROOTS_OF_TWO + <usize>(i32x4.extract_lane(shifted, 2) & (STEPS - 1)) * 8,
    firstRoot,
    1,
  );
  const power = v128.and(i64x2.add(roots, i64x2.shl(shifted, 41)), f64x2.lt(b, constant(NUMBERS, 6)));
  const series = f64x2.mul(rest, f64x2.add(constant(EXP, 2), f64x2.mul(rest, constant(EXP, 3))));
  return f64x2.add(power, f64x2.mul(power, series));
}

/** The part of term k with the powers `low` and `low` + 1 of b, over b^low. */
function twoPowers(k: usize, low: usize, b: v128): v128 {
  return f64x2.add(constant(TERMS, k * 16 + low), f64x2.mul(b, constant(TERMS, k * 16 + low + 1)));
}

/** L[k](b) / (k+1)! / b. */
function term(k: usize, b: v128): v128 {
  const square = f64x2.mul(b, b);
  let sum = inline.always(twoPowers(k, k - 1, b));
  if (k > 8) sum = f64x2.add(f64x2.mul(sum, square), inline.always(twoPowers(k, 7, b)));
  if (k > 6) sum = f64x2.add(f64x2.mul(sum, square), inline.always(twoPowers(k, 5, b)));
  if (k > 4) sum = f64x2.add(f64x2.mul(sum, square), inline.always(twoPowers(k, 3, b)));
  if (k > 2) sum = f64x2.add(f64x2.mul(sum, square), inline.always(twoPowers(k, 1, b)));
  return sum;
}

/** Two ramps, by the sum of their ends in kelvin and their rise. A lane too steep for the series gives NaN. */
function meanOfPair(ends: v128, rise: v128, twoA: v128): v128 {
  const inverse = f64x2.div(constant(NUMBERS, 0), ends);
  const r = f64x2.mul(rise, inverse);
  const b = f64x2.mul(twoA, inverse);
  const square = f64x2.mul(r, r);
  const size = f64x2.mul(f64x2.add(b, constant(NUMBERS, 2)), f64x2.abs(r));
  let series = inline.always(term(4, b));
  // Each lane takes only the terms that it needs, so that no value depends on its neighbour.
  const beyondGentle = f64x2.gt(size, constant(NUMBERS, 3));
  if (v128.any_true(beyondGentle)) {
    let higher = inline.always(term(6, b));
    const beyondModerate = f64x2.gt(size, constant(NUMBERS, 4));
    if (v128.any_true(beyondModerate)) {
      const highest = f64x2.add(inline.always(term(8, b)), f64x2.mul(square, inline.always(term(10, b))));
      higher = f64x2.add(higher, v128.and(f64x2.mul(square, highest), beyondModerate));
      higher = v128.or(higher, f64x2.gt(size, constant(NUMBERS, 5)));
    }
    series = f64x2.add(series, v128.and(f64x2.mul(square, higher), beyondGentle));
  }
  series = f64x2.mul(f64x2.mul(b, square), f64x2.add(inline.always(term(2, b)), f64x2.mul(square, series)));
  const atMiddle = inline.always(expOfMinus(b));
  return f64x2.add(atMiddle, f64x2.mul(atMiddle, series));
}

function meanByHalving(from: f64, to: f64, a: f64): f64 {
  if (a / max(from, to) > UNDERFLOW) return 0;
  const middle = 0.5 * from + 0.5 * to;
  const halves = meanOfPair(f64x2(from + middle, middle + to), f64x2(middle - from, to - middle), f64x2.splat(2 * a));
  let first = f64x2.extract_lane(halves, 0);
  let second = f64x2.extract_lane(halves, 1);
  if (isNaN(first)) first = meanByHalving(from, middle, a);
  if (isNaN(second)) second = meanByHalving(middle, to, a);
  return 0.5 * (first + second);
}

function orByHalving(known: f64, from: usize, to: usize, a: f64): f64 {
  if (!isNaN(known)) return known;
  return meanByHalving(load<f64>(from) + KELVIN_AT_ZERO_CELSIUS, load<f64>(to) + KELVIN_AT_ZERO_CELSIUS, a);
}

/**
 * For `count` ramps (an even number) from `from[i]` to `to[i]` in degrees Celsius, adds `weight` times the mean
 * of exp(-a/T) to `sums[i]`. Temperatures must lie above absolute zero and under 1e100.
 */
export function addRampMeans(from: usize, to: usize, count: i32, a: f64, weight: f64, sums: usize): void {
  if (load<u64>(ROOTS_OF_TWO) === 0) fillTables();
  const twoA = f64x2.splat(2 * a);
  const weights = f64x2.splat(weight);
  const end = <usize>count * 8;
  // The inner loop calls nothing, which keeps its values in registers.
  for (let at: usize = 0; at < end; at += 16) {
    let mean = f64x2.splat(0);
    for (; at < end; at += 16) {
      const start = v128.load(from + at);
      const stop = v128.load(to + at);
      mean = inline.always(
        meanOfPair(f64x2.add(f64x2.add(start, stop), constant(NUMBERS, 1)), f64x2.sub(stop, start), twoA),
      );
      if (v128.any_true(f64x2.ne(mean, mean))) break;
      v128.store(sums + at, f64x2.add(v128.load(sums + at), f64x2.mul(mean, weights)));
    }
    if (at >= end) return;
    const first = orByHalving(f64x2.extract_lane(mean, 0), from + at, to + at, a);
    const second = orByHalving(f64x2.extract_lane(mean, 1), from + at + 8, to + at + 8, a);
    v128.store(sums + at, f64x2.add(v128.load(sums + at), f64x2.mul(f64x2(first, second), weights)));
  }
}

/** Whether `count` temperatures (an even number) all lie above absolute zero and under `hottest`. */
export function areTemperatures(celsius: usize, count: i32, hottest: f64): bool {
  const lowest = f64x2.splat(-KELVIN_AT_ZERO_CELSIUS);
  const highest = f64x2.splat(hottest);
  let all = i64x2.splat(-1);
  for (let at = celsius; at < celsius + <usize>count * 8; at += 16) {
    all = v128.and(all, v128.and(f64x2.gt(v128.load(at), lowest), f64x2.lt(v128.load(at), highest)));
  }
  return i64x2.all_true(all);
}
