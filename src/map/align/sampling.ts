// Seeded choices of patches, so that a fit repeats.
import { Patch } from "../../kernels/fit-patches.ts";
import type { Surface } from "./surface.ts";

export type Random = () => number;

/** Numbers from 0 to 1, by xorshift. */
export function seededRandom(): Random {
  let state = 0x2545f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export const countOf = (patches: Float64Array): number => patches.length / Patch.values;

export function pickPatches(patches: Float64Array, chosen: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(Patch.values * chosen.length);
  for (let at = 0; at < chosen.length; at++) {
    for (let value = 0; value < Patch.values; value++)
      picked[Patch.values * at + value] = patches[Patch.values * chosen[at] + value];
  }
  return picked;
}

/** One patch from each of `count` runs of equal weight, widened to cover the gaps. All, if there are no more. */
export function thinned({ patches, area }: Surface, count: number, random: Random): Float64Array {
  const available = countOf(patches);
  if (available <= count) return patches;
  let total = 0;
  for (let at = Patch.weight; at < patches.length; at += Patch.values) total += patches[at];
  const chosen = new Int32Array(count);
  let patch = 0;
  let passed = patches[Patch.weight];
  for (let run = 0; run < count; run++) {
    const goal = ((run + random()) * total) / count;
    while (passed < goal && patch < available - 1) passed += patches[Patch.values * ++patch + Patch.weight];
    chosen[run] = patch;
  }
  const sample = pickPatches(patches, chosen);
  const radius = 1.2 * Math.sqrt(area / count);
  for (let at = 0; at < sample.length; at += Patch.values) {
    sample[at + Patch.radius] = Math.max(sample[at + Patch.radius], radius);
    sample[at + Patch.weight] = 1;
  }
  return sample;
}

/** Lowers each patch's squared gap to that from `added`, and returns the patch with the widest. */
function narrowGaps(patches: Float64Array, gaps: Float64Array, added: number): number {
  const [x, y, z] = patches.subarray(Patch.values * added);
  let widest = 0;
  for (let patch = 0, at = 0; patch < gaps.length; patch++, at += Patch.values) {
    const gap = (patches[at] - x) ** 2 + (patches[at + 1] - y) ** 2 + (patches[at + 2] - z) ** 2;
    if (gap < gaps[patch]) gaps[patch] = gap;
    if (gaps[patch] > gaps[widest]) widest = patch;
  }
  return widest;
}

/** Up to `count` patches, each the farthest from those before it, and the distance within which they cover the rest. */
export function spreadOut(patches: Float64Array, count: number): { sites: Float64Array; cover: number } {
  const gaps = new Float64Array(countOf(patches)).fill(Infinity);
  const chosen = [0];
  while (chosen.length < Math.min(count, gaps.length))
    chosen.push(narrowGaps(patches, gaps, chosen[chosen.length - 1]));
  return { sites: pickPatches(patches, chosen), cover: Math.sqrt(gaps[chosen[chosen.length - 1]]) };
}
