// What a cycle does to one plane, in full precision. The search maximises the score.
import { enclose, halfChord } from "./circle";

export const FINDLEY = 0;
export const NORMAL_STRESS = 1;
export const STRAIN_RANGE = 2;
export const SWT = 3;

export let criterion = FINDLEY;
/** Whether the shear amplitude is the radius of the smallest circle, or half the longest chord. */
export let byCircle = false;
/** Findley: k in `meanWeight`. Normal stress: the inverses of the fatigue limit, the strength and the yield stress. */
export let amplitudeWeight: f64 = 0;
export let meanWeight: f64 = 0;
export let yieldWeight: f64 = 0;

/** The tensors of the current cycle. */
export let stresses: usize = 0;
export let strains: usize = 0;
export let stateCount = 0;
let shears: usize = 0;

/** Of the plane scored last. */
export let largestStress: f64 = 0;

/** `work` has space for 16 bytes a state. */
export function setCriterion(
  kind: i32,
  circle: bool,
  states: i32,
  work: usize,
  amplitude: f64,
  mean: f64,
  yielding: f64,
): void {
  criterion = kind;
  byCircle = circle;
  stateCount = states;
  shears = work;
  amplitudeWeight = amplitude;
  meanWeight = mean;
  yieldWeight = yielding;
}

export function setCycle(stressesAt: usize, strainsAt: usize): void {
  stresses = stressesAt;
  strains = strainsAt;
}

/** The lowest and the highest normal component over the cycle. */
function normalExtremes(tensors: usize, x: f64, y: f64, z: f64): v128 {
  const first = f64x2(x * x, y * y);
  const second = f64x2(z * z, 2 * x * y);
  const third = f64x2(2 * y * z, 2 * z * x);
  let low = f64x2.splat(Infinity);
  let high = f64x2.splat(-Infinity);
  const end = tensors + 48 * <usize>stateCount;
  let at = tensors;
  do {
    const halves = f64x2.add(
      f64x2.add(f64x2.mul(v128.load(at), first), f64x2.mul(v128.load(at, 16), second)),
      f64x2.mul(v128.load(at, 32), third),
    );
    const normal = f64x2.add(halves, v128.shuffle<f64>(halves, halves, 1, 0));
    low = f64x2.pmin(low, normal);
    high = f64x2.pmax(high, normal);
    at += 48;
  } while (at < end);
  return v128.shuffle<f64>(low, high, 0, 2);
}

// Two unit vectors in the plane, one to a lane.
export let tangentX = f64x2.splat(0);
export let tangentY = f64x2.splat(0);
export let tangentZ = f64x2.splat(0);

export function setTangents(x: f64, y: f64, z: f64): void {
  const side = copysign<f64>(1, z);
  const shrink = -1 / (side + z);
  tangentX = f64x2(1 + side * x * x * shrink, x * y * shrink);
  tangentY = f64x2(side * x * y * shrink, side + y * y * shrink);
  tangentZ = f64x2(-side * x, -y);
}

function shearAmplitude(x: f64, y: f64, z: f64): f64 {
  inline.always(setTangents(x, y, z));
  const xx = f64x2.mul(tangentX, f64x2.splat(x));
  const yy = f64x2.mul(tangentY, f64x2.splat(y));
  const zz = f64x2.mul(tangentZ, f64x2.splat(z));
  const xy = f64x2.add(f64x2.mul(tangentX, f64x2.splat(y)), f64x2.mul(tangentY, f64x2.splat(x)));
  const yz = f64x2.add(f64x2.mul(tangentY, f64x2.splat(z)), f64x2.mul(tangentZ, f64x2.splat(y)));
  const zx = f64x2.add(f64x2.mul(tangentZ, f64x2.splat(x)), f64x2.mul(tangentX, f64x2.splat(z)));
  const end = shears + 16 * <usize>stateCount;
  let at = stresses;
  let out = shears;
  do {
    const first = f64x2.add(f64x2.mul(xx, v128.load64_splat(at)), f64x2.mul(yy, v128.load64_splat(at, 8)));
    const second = f64x2.add(f64x2.mul(zz, v128.load64_splat(at, 16)), f64x2.mul(xy, v128.load64_splat(at, 24)));
    const third = f64x2.add(f64x2.mul(yz, v128.load64_splat(at, 32)), f64x2.mul(zx, v128.load64_splat(at, 40)));
    v128.store(out, f64x2.add(f64x2.add(first, second), third));
    at += 48;
    out += 16;
  } while (out < end);
  return byCircle && stateCount > 2 ? enclose(shears, stateCount) : halfChord(shears, stateCount);
}

/** Of the shear stress for the stress criteria, and of the normal strain for the others. */
export function amplitudeOn(x: f64, y: f64, z: f64): f64 {
  if (criterion <= NORMAL_STRESS) return shearAmplitude(x, y, z);
  const extremes = normalExtremes(strains, x, y, z);
  return (f64x2.extract_lane(extremes, 1) - f64x2.extract_lane(extremes, 0)) / 2;
}

/** The score of the plane with this unit normal. */
export function scoreOn(x: f64, y: f64, z: f64): f64 {
  const extremes = inline.always(normalExtremes(stresses, x, y, z));
  const smallest = f64x2.extract_lane(extremes, 0);
  largestStress = f64x2.extract_lane(extremes, 1);
  if (criterion === NORMAL_STRESS) {
    const swing = (largestStress - smallest) / 2;
    const mean = (largestStress + smallest) / 2;
    return max(swing * amplitudeWeight + max(mean, 0) * meanWeight, (swing + abs(mean)) * yieldWeight);
  }
  const amplitude = amplitudeOn(x, y, z);
  if (criterion === FINDLEY) return amplitude + meanWeight * largestStress;
  return criterion === SWT ? amplitude * largestStress : amplitude;
}
