// Samples and moments of patches.
import { Ints, OutInts, OutReals, Reals } from "../arrays";
import { copyPatch, copyVector, PatchSlot, squaredDistance } from "./vectors";

/** The state after this one, of a 32-bit xorshift generator. */
export function nextRandom(state: u32): u32 {
  state ^= state << 13;
  state ^= state >> 17;
  return state ^ (state << 5);
}

export function totalWeight(patches: Reals, patchesLength: i32): f64 {
  let total: f64 = 0;
  for (let at = 0; at < patchesLength; at += PatchSlot.count) total += patches[at + PatchSlot.weight];
  return total;
}

/**
 * Fills `sample` with a random patch from each run of equal weight. They weigh 1, and have at least this radius.
 * `positions` says which they were. Returns the generator's state.
 */
export function drawPatches(
  patches: Reals,
  patchesLength: i32,
  random: u32,
  radius: f64,
  sample: OutReals,
  positions: OutInts,
  positionsLength: i32,
): u32 {
  const total = totalWeight(patches, patchesLength);
  const count = positionsLength;
  let at = 0;
  let passed = patches[PatchSlot.weight];
  for (let run = 0; run < count; run++) {
    random = nextRandom(random);
    const goal = ((<f64>run + <f64>random / 4294967296.0) * total) / count;
    while (passed < goal && at + PatchSlot.count < patchesLength) {
      at += PatchSlot.count;
      passed += patches[at + PatchSlot.weight];
    }
    const drawn = sample.outFrom(PatchSlot.count * run);
    copyPatch(drawn.at(0), patches.at(at));
    drawn[PatchSlot.radius] = max(drawn[PatchSlot.radius], radius);
    drawn[PatchSlot.weight] = 1;
    positions[run] = at / PatchSlot.count;
  }
  return random;
}

export function pickValues(values: Reals, positions: Ints, positionsLength: i32, picked: OutReals): void {
  for (let at = 0; at < positionsLength; at++) picked[at] = values[positions[at]];
}

/** Lowers each patch's squared gap to that from the patch `added`, and returns the patch with the widest. */
export function narrowGaps(patches: Reals, added: i32, gaps: OutReals, gapsLength: i32): i32 {
  const centre = patches.at(PatchSlot.count * added);
  let widest = 0;
  for (let patch = 0; patch < gapsLength; patch++) {
    const own = patches.at(PatchSlot.count * patch);
    const gap = inline.always(squaredDistance(own, centre));
    if (gap < gaps[patch]) gaps[patch] = gap;
    if (gaps[patch] > gaps[widest]) widest = patch;
  }
  return widest;
}

export function listCentres(patches: Reals, xyz: OutReals, xyzLength: i32): void {
  for (let patch = 0; 3 * patch < xyzLength; patch++)
    copyVector(xyz.at(3 * patch), patches.at(PatchSlot.count * patch));
}

/**
 * Adds up w d and w d d^T, with the weights w and the centres' offsets d from the first. Moments about a point of the
 * surface lose no digits however far from the origin it lies.
 */
export function addMoments(patches: Reals, patchesLength: i32, sums: OutReals, products: OutReals): void {
  for (let at = 0; at < patchesLength; at += PatchSlot.count) {
    for (let row = 0; row < 3; row++) {
      const moment = patches[at + PatchSlot.weight] * (patches[at + row] - patches[row]);
      sums.add(row, moment);
      for (let column = 0; column < 3; column++)
        products.add(3 * row + column, moment * (patches[at + column] - patches[column]));
    }
  }
}

/** The RMS distance from their mean of up to `most` points, taken at even steps: a size that no rotation changes. */
export function sampledSpread(xyz: Reals, xyzLength: i32, most: i32): f64 {
  const count = <f64>min(most, xyzLength / 3);
  let variance: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    let sum: f64 = 0;
    let squares: f64 = 0;
    for (let sample: f64 = 0; sample < count; sample++) {
      const offset = xyz[3 * <i32>((sample * xyzLength) / 3 / count) + axis] - xyz[axis];
      sum += offset;
      squares += offset * offset;
    }
    variance += squares / count - (sum / count) * (sum / count);
  }
  return sqrt(variance);
}
