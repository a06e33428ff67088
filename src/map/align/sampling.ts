import { PatchSlot } from "#kernel-layouts";
import { countOf, reservePatches } from "../../kernels/fit-patches.ts";
import type { Scratch } from "../../kernels/scratch.ts";
import type { PatchedSurface } from "./patched-surface.ts";

export function pickPatches(patches: Float64Array, chosen: readonly number[]): Float64Array {
  const picked = new Float64Array(PatchSlot.count * chosen.length);
  for (const [at, patch] of chosen.entries())
    picked.set(patches.subarray(PatchSlot.count * patch, PatchSlot.count * (patch + 1)), PatchSlot.count * at);
  return picked;
}

/** Seeded choices of patches, so that a fit repeats. */
export class Sampler {
  #state = 0x2545f491;

  constructor(private readonly space: Scratch) {}

  /** From 0 to 1. */
  readonly random = (): number => {
    this.#state = this.space.wasm.nextRandom(this.#state);
    return this.#state / 2 ** 32;
  };

  /** One patch from each of `count` runs of equal weight, widened to cover the gaps. All, if there are no more. */
  thinned({ patches, doubts, area }: PatchedSurface, count: number): Pick<PatchedSurface, "patches" | "doubts"> {
    if (countOf(patches) <= count) return { patches, doubts };
    const { space } = this;
    const [sample, positions] = [reservePatches(space, count), space.array(Int32Array, count)];
    this.#state = space.wasm.drawPatches(patches, this.#state, 1.2 * Math.sqrt(area / count), sample, positions);
    const picked = doubts && space.array(Float64Array, count);
    if (doubts && picked) space.wasm.pickValues(doubts, positions, picked);
    space.free(positions.byteOffset);
    return { patches: sample, doubts: picked };
  }

  /** Up to `count` patches, each the farthest from those before it, and the distance within which they cover the rest. */
  spreadOut(patches: Float64Array, count: number): { sites: Float64Array; cover: number } {
    const gaps = this.space.array(Float64Array, countOf(patches)).fill(Infinity);
    const chosen = [0];
    while (chosen.length < Math.min(count, gaps.length))
      chosen.push(this.space.wasm.narrowGaps(patches, chosen[chosen.length - 1], gaps));
    return { sites: pickPatches(patches, chosen), cover: Math.sqrt(gaps[chosen[chosen.length - 1]]) };
  }
}
