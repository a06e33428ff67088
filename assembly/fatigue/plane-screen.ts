// Bounds the score of every plane from above, in low precision. Only planes whose bound reaches the best score need
// the full computation, and the answer is still that of a search through all of them.
import {
  addNormals,
  addShears,
  BOUND,
  GROUP_BYTES,
  groups,
  groupsEnd,
  HIGH,
  LOW,
  NORMAL_ERROR,
  NORMAL_UNIT,
  SQUARE_ERROR,
  SQUARE_UNIT,
} from "./plane-grid";
import {
  amplitudeWeight,
  byCircle,
  criterion,
  FINDLEY,
  meanWeight,
  NORMAL_STRESS,
  STRAIN_RANGE,
  stateCount,
  strains,
  stresses,
  yieldWeight,
} from "./plane-score";

/** How far a score may pass its bound, in units of `scoreSize`. A bound has two normal components in it at most. */
export const ROUNDING: f64 = 2.1 * NORMAL_ERROR;
/** 2 / sqrt(3). The smallest circle over the longest chord (Jung's theorem); also a deviator's spectral norm over sqrt(J2). */
const TWO_BY_ROOT_3: f64 = 1.1547006;

/** No score of the current cycle is larger in magnitude. Bounds are in this unit. */
export let scoreSize: f64 = 0;

const zeroTensor = memory.data(48, 16);
const difference = memory.data(48, 16);

function spread(value: f64): v128 {
  return f32x4.splat(<f32>value);
}

function fieldAt(at: usize): v128 {
  return f32x4.convert_i32x4_s(v128.load(at));
}

function largestLane(values: v128): f64 {
  const halves = f32x4.pmax(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
  return max(f32x4.extract_lane(halves, 0), f32x4.extract_lane(halves, 1));
}

function inverse(size: f64): f64 {
  return size > 1e-300 ? 1 / size : 0;
}

function subtract(tensor: usize, other: usize): void {
  v128.store(difference, f64x2.sub(v128.load(tensor), v128.load(other)));
  v128.store(difference, f64x2.sub(v128.load(tensor, 16), v128.load(other, 16)), 16);
  v128.store(difference, f64x2.sub(v128.load(tensor, 32), v128.load(other, 32)), 32);
}

function gap(a: usize, b: usize, index: usize): f64 {
  return load<f64>(a + 8 * index) - load<f64>(b + 8 * index);
}

function sumOfSquares(a: f64, b: f64, c: f64): f64 {
  return a * a + b * b + c * c;
}

function squaredShears(a: usize, b: usize): f64 {
  return sumOfSquares(gap(a, b, 3), gap(a, b, 4), gap(a, b, 5));
}

/** Fills HIGH, and LOW if asked, with the normal component's extremes of (state - base) / norm, and returns that norm. */
function findExtremes(tensors: usize, base: usize, withLow: bool): f64 {
  const end = tensors + 48 * <usize>stateCount;
  let largest: f64 = 0;
  for (let at = tensors; at < end; at += 48) {
    const squared =
      sumOfSquares(gap(at, base, 0), gap(at, base, 1), gap(at, base, 2)) + 2 * inline.always(squaredShears(at, base));
    if (squared > largest) largest = squared;
  }
  const norm = sqrt(largest);
  const scale = inverse(norm);
  inline.always(subtract(tensors, base));
  inline.always(addNormals(difference, scale, true, withLow));
  for (let at = tensors + 48; at < end; at += 48) {
    inline.always(subtract(at, base));
    inline.always(addNormals(difference, scale, false, withLow));
  }
  return norm;
}

/** J2 of the difference of two states: no plane's shear changes by more than its root between them. */
function squaredShearLimit(a: usize, b: usize): f64 {
  const xx = gap(a, b, 0);
  const yy = gap(a, b, 1);
  const zz = gap(a, b, 2);
  return sumOfSquares(xx - yy, yy - zz, zz - xx) * (1.0 / 6) + inline.always(squaredShears(a, b));
}

function findleyAt(at: usize, onStress: v128, onShear: v128, error: v128): v128 {
  const shear = f32x4.sqrt(f32x4.convert_i32x4_s(i32x4.max_s(i32x4.add(v128.load(at, LOW), error), i32x4.splat(0))));
  const bound = f32x4.add(f32x4.mul(onStress, fieldAt(at + HIGH)), f32x4.mul(onShear, shear));
  v128.store(at, bound, BOUND);
  return bound;
}

/** Sets the bounds to a weighted sum of HIGH and the root of LOW + `error`, and returns the largest. */
function sumFindley(stressWeight: f64, shearWeight: f64, error: f64): f64 {
  const onStress = spread(stressWeight / NORMAL_UNIT);
  const onShear = spread(shearWeight / sqrt(SQUARE_UNIT));
  const slack = i32x4.splat(<i32>(error * SQUARE_UNIT));
  let top = f32x4.splat(-Infinity);
  const end = groupsEnd;
  let group = groups;
  do {
    const a = inline.always(findleyAt(group, onStress, onShear, slack));
    const b = inline.always(findleyAt(group + 16, onStress, onShear, slack));
    const c = inline.always(findleyAt(group + 32, onStress, onShear, slack));
    const d = inline.always(findleyAt(group + 48, onStress, onShear, slack));
    top = f32x4.pmax(top, f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d)));
    group += GROUP_BYTES;
  } while (group < end);
  return largestLane(top);
}

function highestNormal(): f64 {
  let top = v128.load(groups, HIGH);
  const end = groupsEnd;
  let group = groups;
  do {
    const front = i32x4.max_s(v128.load(group, HIGH), v128.load(group + 16, HIGH));
    top = i32x4.max_s(top, i32x4.max_s(front, i32x4.max_s(v128.load(group + 32, HIGH), v128.load(group + 48, HIGH))));
    group += GROUP_BYTES;
  } while (group < end);
  return largestLane(f32x4.convert_i32x4_s(top)) / NORMAL_UNIT;
}

function screenFindley(margin: f64): f64 {
  const end = stresses + 48 * <usize>stateCount;
  let widest: f64 = 0;
  let from = stresses;
  let to = stresses;
  for (let a = stresses + 48; a < end; a += 48) {
    for (let b = stresses; b < a; b += 48) {
      const limit = inline.always(squaredShearLimit(a, b));
      if (limit <= widest) continue;
      widest = limit;
      from = a;
      to = b;
    }
  }
  const chordUnit = TWO_BY_ROOT_3 * sqrt(widest);
  const stressUnit = meanWeight * inline.always(findExtremes(stresses, zeroTensor, false));
  scoreSize = chordUnit / 2 + stressUnit;
  const stressWeight = stressUnit * inverse(scoreSize);
  const shearWeight = (chordUnit / 2) * inverse(scoreSize);
  const scale = inverse(chordUnit);
  subtract(from, to);
  inline.always(addShears(difference, scale, true));
  if (stateCount <= 2) return sumFindley(stressWeight, shearWeight, SQUARE_ERROR);

  // Most pairs of states lie too close together to lift any plane to what the widest pair has reached.
  const reach = byCircle ? TWO_BY_ROOT_3 : 1;
  const reached = sumFindley(stressWeight, shearWeight, -SQUARE_ERROR) - ROUNDING - margin;
  const needed = max(0, (2 * scoreSize * (reached - stressWeight * highestNormal())) / reach);
  for (let a = stresses + 48; a < end; a += 48) {
    for (let b = stresses; b < a; b += 48) {
      if (inline.always(squaredShearLimit(a, b)) <= needed * needed || (a === from && b === to)) continue;
      inline.always(subtract(a, b));
      inline.always(addShears(difference, scale, false));
    }
  }
  return sumFindley(stressWeight, reach * shearWeight, SQUARE_ERROR);
}

/** The next four planes' place in their group, or in the next group. */
function following(at: usize): usize {
  return at + (((at - groups) & 48) === 48 ? GROUP_BYTES - 48 : 16);
}

function screenNormalStress(): void {
  const weight = max(amplitudeWeight + meanWeight, yieldWeight);
  scoreSize = weight * findExtremes(stresses, zeroTensor, true);
  const scale = 1 / (2 * NORMAL_UNIT * weight);
  const onSwing = spread(amplitudeWeight * scale);
  const onMean = spread(meanWeight * scale);
  const onPeak = spread(yieldWeight * scale);
  let at = groups;
  do {
    const swing = f32x4.sub(fieldAt(at + HIGH), fieldAt(at + LOW));
    const mean = f32x4.add(fieldAt(at + HIGH), fieldAt(at + LOW));
    const goodman = f32x4.add(f32x4.mul(swing, onSwing), f32x4.mul(f32x4.pmax(mean, f32x4.splat(0)), onMean));
    v128.store(at, f32x4.pmax(goodman, f32x4.mul(f32x4.add(swing, f32x4.abs(mean)), onPeak)), BOUND);
    at = following(at);
  } while (at < groupsEnd);
}

function screenStrain(): void {
  // From the first state on, or a large forming strain would swallow the digits of the range.
  scoreSize = findExtremes(strains, strains, true);
  for (let at = groups; at < groupsEnd; at = following(at))
    v128.store(at, f32x4.mul(f32x4.sub(fieldAt(at + HIGH), fieldAt(at + LOW)), spread(0.5 / NORMAL_UNIT)), BOUND);
  if (criterion === STRAIN_RANGE) return;
  const norm = findExtremes(stresses, zeroTensor, false);
  scoreSize *= norm;
  for (let at = groups; at < groupsEnd; at = following(at))
    v128.store(at, f32x4.mul(v128.load(at, BOUND), f32x4.mul(fieldAt(at + HIGH), spread(1 / NORMAL_UNIT))), BOUND);
}

/** Sets the bounds, and returns the largest. They hold for each plane within `margin` x `scoreSize` of the best. */
export function screenPlanes(margin: f64): f64 {
  if (criterion === FINDLEY) return screenFindley(margin);
  if (criterion === NORMAL_STRESS) screenNormalStress();
  else screenStrain();
  let top = f32x4.splat(-Infinity);
  for (let at = groups; at < groupsEnd; at = following(at)) top = f32x4.pmax(top, v128.load(at, BOUND));
  return largestLane(top);
}
