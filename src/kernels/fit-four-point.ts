import { type Pose, readPose } from "./fit-icp.ts";
import { type Indexed, Patch, type Placed, placePatches, placeSites } from "./fit-patches.ts";
import type { Scratch } from "./scratch.ts";

const MOST_PAIRS = 1 << 17;
const PAIRS_PER_CALL = 256;
/** On flat shapes nearly every pair is like a diagonal. This bounds the product of the two counts, and so the time. */
const MOST_COMBINATIONS = 4e7;

/** Four patches. The line from the first to the second crosses that from the third to the fourth, at these ratios. */
export interface Base {
  readonly patches: Float64Array;
  readonly ratios: readonly [number, number];
}

/** Finds where on the fixed surface a base of the moving one fits best. */
export class FourPointKernel {
  readonly #sites: Placed;
  readonly #base: number;
  readonly #pairs: readonly [number, number];
  readonly #crossings: number;
  readonly #pose: number;

  /**
   * `sites` cover the fixed surface to within about `tolerance`. `witnesses` are patches of the moving surface in
   * random order, a multiple of 8.
   */
  constructor(
    private readonly space: Scratch,
    fixed: Indexed,
    sites: Float64Array,
    witnesses: Float64Array,
    private readonly tolerance: number,
  ) {
    this.#sites = placeSites(space, sites);
    this.#base = space.reserve(4 * Patch.bytes);
    this.#pairs = [space.reserve(8 * MOST_PAIRS), space.reserve(8 * MOST_PAIRS)];
    this.#crossings = space.reserve(32 * MOST_PAIRS);
    this.#pose = space.reserve(96);
    const { at, count } = placePatches(space, witnesses);
    space.wasm.setWitnesses(fixed.tree, fixed.at, at, count, tolerance);
  }

  /** The best pose among those that lay the base on a congruent set of sites, if there is any. */
  match({ patches, ratios }: Base): Pose | undefined {
    const { wasm } = this.space;
    const sites = this.#sites;
    this.space.reals.set(patches, this.#base / 8);
    const [firstCount, secondCount] = this.#pairs.map((out, diagonal) => {
      const ends = this.#base + 2 * diagonal * Patch.bytes;
      return wasm.findPairs(ends, sites.at, sites.count, 0.6 * this.tolerance, out, MOST_PAIRS);
    });
    wasm.startBase(this.#base, this.#pairs[0], firstCount, ratios[0], this.#crossings, this.#pose);
    const stride = PAIRS_PER_CALL * Math.max(1, Math.ceil((firstCount * secondCount) / MOST_COMBINATIONS));
    let score = 0;
    for (let first = 0; first < secondCount; first += stride) {
      const count = Math.min(PAIRS_PER_CALL, secondCount - first);
      score = wasm.matchBase(this.#pairs[1] + 8 * first, count, ratios[1], this.#crossings, firstCount);
    }
    return score > 0 ? readPose(this.space, this.#pose) : undefined;
  }
}
