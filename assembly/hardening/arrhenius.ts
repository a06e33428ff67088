// The mean of the Arrhenius term exp(-a/T) over linear temperature ramps, to about 1e-11.
//
// Around a ramp's middle Tm, with half-width h, r = h/Tm, b = a/Tm and s from -1 to 1, the term is
// exp(-b) exp(b r s / (1 + r s)). The second factor is the sum of L[k](b) (r s)^k / k!, where the coefficients of the
// polynomial L[k] are the signed Lah numbers. So its mean is the sum of L[k](b) r^k / (k+1)! over even k.
// Unlike the closed form, this does not cancel on flat ramps; steep ones are halved until the series is short.
//
// Ramps go through a few short loops, a strip at a time. One long loop would wait on its own results, and would have
// more constants than there are registers.
import { OutReals, Reals } from "../arrays";

export const KELVIN_AT_ZERO_CELSIUS: f64 = 273.15;
/** The steepness (b + 4) |r| up to which the terms through k = 2, 4, 6, 8 and 10 leave an error under 3e-12. */
const ENOUGH = changetype<Reals>(memory.data<f64>([0.003, 0.05, 0.17, 0.4, 0.7]));
const HIGHEST_TERM = 10;
const UNDERFLOW: f64 = 700;
// b is held as the number of steps n for which exp(-b) = 2^(n/STEPS).
const STEPS = 2048;
const STEP: f64 = Math.LN2 / STEPS;
/** Adding 1.5 * 2^52 rounds to a whole number, and leaves it in the low bits. */
const ROUNDER: f64 = 6755399441055744;

// V8 builds vector constants anew at each use, so they are loaded from here.
const NUMBERS = memory.data<f64>([1, -4 / STEP, -0.0, ROUNDER, ROUNDER - 1023 * STEPS]);
/** For each k, sixteen f64: the coefficients of L[k] / (k+1)!, by the power of n. */
const TERMS = memory.data((HIGHEST_TERM + 1) * 128, 16);
/** 2^(i/STEPS), with i taken out of the bits in advance, so that adding the whole step count gives the power. */
const ROOTS_OF_TWO = memory.data(STEPS * 8, 16);

// The columns of a strip. The steepness is in steps too, and so negative.
const STRIP = 256;
const N = memory.data(8 * STRIP, 64);
const ROUNDED_N = memory.data(8 * STRIP, 64);
const R_SQUARED = memory.data(8 * STRIP, 64);
const STEEPNESS = memory.data(8 * STRIP, 64);
const HIGHER_TERMS = memory.data(8 * STRIP, 64);

function fillTables(): void {
  for (let i = 0; i < STEPS; i++) {
    store<u64>(ROOTS_OF_TWO + <usize>i * 8, reinterpret<u64>(Math.pow(2, <f64>i / STEPS)) - ((<u64>i) << 41));
  }
  for (let k = 2; k <= HIGHEST_TERM; k += 2) {
    let coefficient = STEP / <f64>(k + 1);
    for (let power = 1; power <= k; power++) {
      store<f64>(TERMS + <usize>(k * 128 + power * 8), coefficient);
      coefficient *= (STEP * <f64>(k - power)) / <f64>(power * (power + 1));
    }
  }
}

function constant(table: usize, index: usize): v128 {
  return v128.load64_splat(table + index * 8);
}

/** Ramps with a steepness under this, in steps, need term k. */
function limitOf(k: i32): f64 {
  return ENOUGH[k / 2 - 2] * (-1 / STEP);
}

function linearIn(x: v128, low: v128, high: v128): v128 {
  return f64x2.add(low, f64x2.mul(x, high));
}

/** The ramps of one strip, and what they share. */
@unmanaged
class Ramps {
  from: Reals;
  to: Reals;
  count: i32;
  sums: OutReals;
  toKelvin: f64;
  a: f64;
  weight: f64;
}

/** Fills all columns but the higher terms, and returns the steepest ramp's steepness. */
function measureRamps(ramps: Ramps, bytes: usize): f64 {
  const from = ramps.from.at(0);
  const to = ramps.to.at(0);
  const toKelvin = f64x2.splat(2 * ramps.toKelvin);
  const twoA = f64x2.splat((-2 / STEP) * ramps.a);
  const one = constant(NUMBERS, 0);
  const four = constant(NUMBERS, 1);
  const sign = constant(NUMBERS, 2);
  const rounder = constant(NUMBERS, 3);
  // At this count of steps the power's bits are all 0.
  const underflow = constant(NUMBERS, 4);
  let steepest = f64x2.splat(0);
  let at: usize = 0;
  do {
    const start = v128.load(from + at);
    const stop = v128.load(to + at);
    const inverse = f64x2.div(one, f64x2.add(f64x2.add(start, stop), toKelvin));
    const r = f64x2.mul(v128.andnot(f64x2.sub(stop, start), sign), inverse);
    const n = f64x2.mul(twoA, inverse);
    const steepness = f64x2.mul(f64x2.add(n, four), r);
    v128.store(at, n, N);
    v128.store(at, f64x2.pmax(f64x2.add(n, rounder), underflow), ROUNDED_N);
    v128.store(at, f64x2.mul(r, r), R_SQUARED);
    v128.store(at, steepness, STEEPNESS);
    steepest = f64x2.pmin(steepest, steepness);
    at += 16;
  } while (at < bytes);
  return min(f64x2.extract_lane(steepest, 0), f64x2.extract_lane(steepest, 1));
}

/**
 * One step of Horner's scheme in r^2, with L[k] / (k+1)! / n. Each ramp takes only the terms that it needs, so that
 * no value depends on its neighbours.
 */
function addTerm(k: i32, isHighest: bool, bytes: usize): void {
  const row = TERMS + <usize>k * 128;
  const limit = f64x2.splat(limitOf(k));
  const c1 = constant(row, 1);
  const c2 = constant(row, 2);
  const c3 = constant(row, 3);
  const c4 = constant(row, 4);
  const c5 = constant(row, 5);
  const c6 = constant(row, 6);
  const c7 = constant(row, 7);
  const c8 = constant(row, 8);
  let at: usize = 0;
  do {
    const n = v128.load(at, N);
    const square = f64x2.mul(n, n);
    let sum = k > 6 ? linearIn(n, c7, c8) : k > 4 ? linearIn(n, c5, c6) : linearIn(n, c3, c4);
    if (k > 8) sum = linearIn(square, sum, linearIn(n, constant(row, 9), constant(row, 10)));
    if (k > 6) sum = linearIn(square, linearIn(n, c5, c6), sum);
    if (k > 4) sum = linearIn(square, linearIn(n, c3, c4), sum);
    sum = linearIn(square, linearIn(n, c1, c2), sum);
    if (!isHighest) sum = f64x2.add(sum, v128.load(at, HIGHER_TERMS));
    const isNeeded = f64x2.lt(v128.load(at, STEEPNESS), limit);
    v128.store(at, v128.and(f64x2.mul(v128.load(at, R_SQUARED), sum), isNeeded), HIGHER_TERMS);
    at += 16;
  } while (at < bytes);
}

/** exp(-b) is the power for the rounded n, times the exponential of a rest so small that two terms give it. */
function addMeans(ramps: Ramps, hasHigherTerms: bool, bytes: usize): void {
  const sums = ramps.sums.at(0);
  const weight = f64x2.splat(ramps.weight);
  const linear = f64x2.splat(ramps.weight * STEP);
  const quadratic = f64x2.splat(ramps.weight * ((STEP * STEP) / 2));
  const one = constant(NUMBERS, 0);
  const rounder = constant(NUMBERS, 3);
  const c1 = constant(TERMS, 2 * 16 + 1);
  const c2 = constant(TERMS, 2 * 16 + 2);
  let at: usize = 0;
  do {
    const n = v128.load(at, N);
    const rounded = v128.load(at, ROUNDED_N);
    const rest = f64x2.sub(n, f64x2.sub(rounded, rounder));
    const first = v128.load64_zero(<usize>(load<i32>(at, ROUNDED_N) & (STEPS - 1)) * 8, ROOTS_OF_TWO);
    const roots = v128.load64_lane(<usize>(load<i32>(at, ROUNDED_N + 8) & (STEPS - 1)) * 8, first, 1, ROOTS_OF_TWO);
    const power = i64x2.add(roots, i64x2.shl(rounded, 41));
    const atMiddle = f64x2.mul(power, linearIn(rest, weight, linearIn(rest, linear, quadratic)));
    const terms = hasHigherTerms ? f64x2.add(linearIn(n, c1, c2), v128.load(at, HIGHER_TERMS)) : linearIn(n, c1, c2);
    const series = linearIn(f64x2.mul(n, v128.load(at, R_SQUARED)), one, terms);
    v128.store(sums + at, linearIn(atMiddle, v128.load(sums + at), series));
    at += 16;
  } while (at < bytes);
}

function isTooSteep(steepness: f64): bool {
  return steepness < limitOf(HIGHEST_TERM + 2);
}

/** Adds to the sums of all ramps but those too steep for the series. True if there are such. */
function addStrip(ramps: Ramps): bool {
  const bytes = <usize>((ramps.count + 1) & ~1) * 8;
  const steepest = measureRamps(ramps, bytes);
  if (steepest >= limitOf(4)) {
    inline.always(addMeans(ramps, false, bytes));
    return false;
  }
  if (steepest >= limitOf(6)) inline.always(addTerm(4, true, bytes));
  else {
    if (steepest >= limitOf(8)) inline.always(addTerm(6, true, bytes));
    else {
      if (steepest >= limitOf(10)) memory.fill(HIGHER_TERMS, 0, bytes);
      else inline.always(addTerm(10, true, bytes));
      inline.always(addTerm(8, false, bytes));
      inline.always(addTerm(6, false, bytes));
    }
    inline.always(addTerm(4, false, bytes));
  }
  for (let at: usize = 0; isTooSteep(steepest) && at < bytes; at += 8) {
    if (!isTooSteep(load<f64>(at, STEEPNESS))) continue;
    store<f64>(at, load<f64>(NUMBERS, 32), ROUNDED_N);
    store<f64>(at, 0, HIGHER_TERMS);
  }
  inline.always(addMeans(ramps, true, bytes));
  return isTooSteep(steepest);
}

const HALVES = changetype<Ramps>(memory.data(offsetof<Ramps>()));
const ENDS = changetype<OutReals>(memory.data(3 * 8));

/** The temperatures are in kelvin. */
function meanByHalving(from: f64, to: f64): f64 {
  if (HALVES.a / max(from, to) > UNDERFLOW) return 0;
  const middle = 0.5 * from + 0.5 * to;
  const means = changetype<OutReals>(memory.data(16));
  v128.store(means.at(0), f64x2.splat(0));
  ENDS[0] = from;
  ENDS[1] = middle;
  ENDS[2] = to;
  HALVES.from = ENDS;
  HALVES.to = ENDS.from(1);
  HALVES.count = 2;
  HALVES.sums = means;
  HALVES.weight = 1;
  addStrip(HALVES);
  const isSecondTooSteep = isTooSteep(load<f64>(8, STEEPNESS));
  const second = means[1];
  const first = isTooSteep(load<f64>(0, STEEPNESS)) ? meanByHalving(from, middle) : means[0];
  return 0.5 * (first + (isSecondTooSteep ? meanByHalving(middle, to) : second));
}

function addSteepRamps(ramps: Ramps): void {
  HALVES.a = ramps.a;
  // Halving overwrites the first two places of the columns.
  const isFirstTooSteep = isTooSteep(load<f64>(0, STEEPNESS));
  const isSecondTooSteep = isTooSteep(load<f64>(8, STEEPNESS));
  for (let at = 0; at < ramps.count; at++) {
    if (!(at === 0 ? isFirstTooSteep : at === 1 ? isSecondTooSteep : isTooSteep(load<f64>(8 * at, STEEPNESS))))
      continue;
    ramps.sums.add(at, meanByHalving(ramps.from[at] + ramps.toKelvin, ramps.to[at] + ramps.toKelvin) * ramps.weight);
  }
}

/**
 * For the ramps from `from[i]` to `to[i]` in degrees Celsius, adds `weight` times the mean of exp(-a/T) to `sums[i]`.
 * Temperatures must lie above absolute zero and under 1e6. After an odd number of sums, one more is spoilt.
 */
export function addRampMeans(from: Reals, to: Reals, a: f64, weight: f64, sums: OutReals, sumsLength: i32): void {
  if (load<u64>(ROOTS_OF_TWO) === 0) fillTables();
  const ramps = changetype<Ramps>(memory.data(offsetof<Ramps>()));
  ramps.toKelvin = KELVIN_AT_ZERO_CELSIUS;
  // The term is 0 long before this, and nothing overflows.
  ramps.a = min(a, 1e10);
  ramps.weight = weight;
  for (let first = 0; first < sumsLength; first += STRIP) {
    ramps.from = from.from(first);
    ramps.to = to.from(first);
    ramps.sums = sums.outFrom(first);
    ramps.count = min(STRIP, sumsLength - first);
    if (addStrip(ramps)) addSteepRamps(ramps);
  }
}

const MEANS = changetype<OutReals>(memory.data(8 * STRIP, 16));

/** The integral of exp(-a/T) over one curve, which is linear between its samples. */
export function integrateCurve(times: Reals, timesLength: i32, celsius: Reals, a: f64): f64 {
  let integral: f64 = 0;
  for (let first = 0; first < timesLength - 1; first += STRIP) {
    const count = min(STRIP, timesLength - 1 - first);
    memory.fill(MEANS.at(0), 0, 8 * count);
    addRampMeans(celsius.from(first), celsius.from(first + 1), a, 1, MEANS, count);
    for (let ramp = first; ramp < first + count; ramp++)
      integral += (times[ramp + 1] - times[ramp]) * MEANS[ramp - first];
  }
  return integral;
}
