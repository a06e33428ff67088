import { KdEntrySlot, PoseSlot } from "#kernel-layouts";
import { type Pose, readPose } from "./fit-icp.ts";
import { countOf, type Indexed, reservePatches } from "./fit-patches.ts";
import type { Scratch, Struct } from "./scratch.ts";

/** Of those like one diagonal. */
const MOST_PAIRS = 1 << 17;

/** Four patches. The line from the first to the second crosses that from the third to the fourth, at these ratios. */
export interface Base {
  readonly patches: Float64Array;
  readonly ratios: readonly [number, number];
}

/** Finds where on the fixed surface a base of the moving one fits best. */
export class FourPointKernel {
  readonly #search: Struct<"FourPointSearch">;
  readonly #pose: Float64Array;

  /**
   * The `samples` cover the fixed surface to within about `tolerance`. `witnesses` are patches of the moving surface in
   * random order, a multiple of 8.
   */
  constructor(
    private readonly space: Scratch,
    { patches: fixed, tree }: Indexed,
    samples: Float64Array,
    witnesses: Float64Array,
    tolerance: number,
  ) {
    const entries = (count: number): Float64Array => space.array(Float64Array, KdEntrySlot.count * count);
    const sites = reservePatches(space, countOf(samples));
    space.wasm.orderSites(samples, entries(countOf(samples)), sites);
    const [firstPairs, secondPairs] = [0, 1].map(() => space.array(Int32Array, 2 * MOST_PAIRS));
    this.#pose = space.array(Float64Array, PoseSlot.count);
    const scratch = { firstPairs, secondPairs, crossings: entries(MOST_PAIRS), pose: this.#pose };
    this.#search = space.pin("FourPointSearch", { fixed, tree, sites, tolerance, witnesses, ...scratch });
  }

  /** The best pose among those that lay the base on a congruent set of sites, if there is any. */
  match({ patches, ratios }: Base): Pose | undefined {
    return this.space.wasm.matchBase(this.#search, patches, ...ratios) > 0 ? readPose(this.#pose) : undefined;
  }
}
