// A deformation graph on the source. assembly/morph/graph.ts and step.ts have the formulas.
import { JointRoom, PatchSlot, PoseSlot } from "#kernel-layouts";
import { countOf, reservePatches } from "../../kernels/fit-patches.ts";
import { type Scratch, type Struct, withScratch } from "../../kernels/scratch.ts";
import { IDENTITY } from "../../model/affine.ts";

/** How far around a point its knots are sought, in spacings. */
const KNOT_RANGE = 2.4;
const MOST_BUCKETS = 1 << 17;
/** Of the joints, against 1 for the same area of probes. */
const STIFFNESS = { stretching: 0.5, bending: 0.2 };
/** A step is solved once the energy of its residual has fallen to this share. */
const SOLVED = 1e-5;

interface Grid {
  readonly pinned: Struct<"SiteGrid">;
  readonly sites: Float64Array;
}

function gridOf(space: Scratch, given: Float64Array, spacing: number, range: number): Grid {
  const most = countOf(given);
  const [sites, earlier] = [reservePatches(space, most), space.array(Int32Array, most)];
  const heads = space.array(Int32Array, Math.min(2 ** Math.ceil(Math.log2(most + 8)), MOST_BUCKETS)).fill(-1);
  const pinned = space.pin("SiteGrid", { sites, count: 0, spacing, range, heads, earlier });
  space.wasm.thinSites(pinned, given);
  return { pinned, sites: sites.subarray(0, PatchSlot.count * pinned.count) };
}

/** Those of the sites that lie `spacing` apart, with the weights of all. */
export function thinned(space: Scratch, sites: Float64Array, spacing: number): Float64Array {
  return withScratch((scratch) => {
    const kept = gridOf(scratch, sites, spacing, spacing).sites;
    return space.realsAt(space.copyIn(kept), kept.length);
  });
}

export interface StepOptions {
  /** What holds the knots where they are, against 1 for the same area of probes. */
  readonly damping: number;
  readonly mostDescents: number;
  /** How far a step may be drawn out, in spacings, if it goes the way of the last. */
  readonly leap: number;
}

export class Graph {
  readonly pinned: Struct<"Graph">;
  readonly #step: Struct<"GraphStep">;

  /** `cover` are sites all over the source. The graph starts as the `coarser` one has ended, or at rest. */
  constructor(
    private readonly space: Scratch,
    cover: Float64Array,
    readonly spacing: number,
    coarser?: Graph,
  ) {
    const { wasm } = space;
    const knots = gridOf(space, cover, spacing, KNOT_RANGE * spacing).pinned;
    const { count } = knots;
    const reals = (length: number): Float64Array => space.array(Float64Array, length);
    const poses = reals(PoseSlot.count * count);
    this.pinned = space.pin("Graph", { knots, poses });
    if (coarser) wasm.inheritPoses(this.pinned, coarser.pinned);
    else for (let at = 0; at < poses.length; at += PoseSlot.count) poses.set([...IDENTITY.linear, 0, 0, 0], at);

    const room = JointRoom.perKnot * count;
    const joints = space.pin("Joints", { count: 0, knots: space.array(Int32Array, 2 * room), areas: reals(room) });
    withScratch((scratch) => wasm.joinKnots(joints, knots, cover, scratch.array(Int32Array, count + room).fill(-1)));
    const [twists, residual, direction, product] = Array.from({ length: 4 }, () => reals(6 * count));
    this.#step = space.pin("GraphStep", {
      ...{
        graph: this.pinned,
        joints,
        ...STIFFNESS,
        damping: 0,
        places: reals(3 * (joints.count + count)),
      },
      ...{ blocks: reals(36 * count), twists, residual, direction, product, energy: 0 },
      lastMoves: reals(3 * count).fill(0),
    });
  }

  /** Improves the poses by the probes' rows, and returns the RMS of how far the knots went. */
  step(probes: readonly Struct<"Probes">[], { damping, mostDescents, leap }: StepOptions): number {
    const [{ wasm }, step] = [this.space, this.#step];
    step.damping = damping;
    wasm.startStep(step);
    for (const each of probes) wasm.addProbes(step, each);
    wasm.startDescent(step);
    const enough = SOLVED * step.energy;
    for (let descent = 0; descent < mostDescents && step.energy > enough; descent++) {
      wasm.multiplyJoints(step);
      for (const each of probes) wasm.multiplyProbes(step, each);
      wasm.descend(step);
    }
    return wasm.takeStep(step, leap * this.spacing);
  }
}
