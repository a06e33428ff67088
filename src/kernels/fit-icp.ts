import { PoseSlot, PullSlot } from "#kernel-layouts";
import { countOf, type Indexed } from "./fit-patches.ts";
import type { Scratch, Struct } from "./scratch.ts";

export const UNKNOWNS = 6;
/** A whole number of patches, and of a cloud's entries. */
const VALUES_PER_CALL = 16_384;

/** A rigid move: a rotation by rows, then a translation. */
export interface Pose {
  readonly linear: readonly number[];
  readonly translation: readonly [number, number, number];
}

export function readPose(values: Float64Array): Pose {
  const [x, y, z] = values.subarray(PoseSlot.translation);
  return { linear: Array.from(values.subarray(0, PoseSlot.translation)), translation: [x, y, z] };
}

/** Directions in which a pose must not change: unit vectors of a rotation and a translation, as in `hessian`. */
export type Held = readonly (readonly number[])[];

export interface Agreement {
  /** The share of the moving surface within reach of the fixed one. */
  readonly overlap: number;
  /** The RMS distance of that share. */
  readonly rms: number;
  /** The share that lies right above the fixed surface, but out of reach. */
  readonly clash: number;
}

/** H and g of a sum of squares. */
export interface Sums {
  readonly hessian: Float64Array;
  readonly gradient: Float64Array;
}

export const noSums = (): Sums => ({
  hessian: new Float64Array(UNKNOWNS * UNKNOWNS),
  gradient: new Float64Array(UNKNOWNS),
});

/** The pose of a moving surface, and the two halves of an ICP iteration. assembly/fit/icp.ts has the formulas. */
export class IcpKernel {
  readonly state: Struct<"IcpState">;
  readonly #pose: Float64Array;
  readonly #hessian: Float64Array;
  readonly #gradient: Float64Array;

  /** Rotations are about `centre`, and count as the arc at distance `lever`. */
  constructor(
    private readonly space: Scratch,
    centre: readonly number[],
    lever: number,
  ) {
    const zeros = (length: number): Float64Array => space.array(Float64Array, length).fill(0);
    this.#pose = zeros(PoseSlot.count);
    this.#hessian = zeros(UNKNOWNS * UNKNOWNS);
    this.#gradient = zeros(UNKNOWNS);
    this.state = space.pin("IcpState", {
      ...{ pose: this.#pose, centre: Float64Array.from(centre), pivot: zeros(3), lever },
      ...{ reach: 0, total: 0, matched: 0, clashing: 0, squares: 0, gradient: this.#gradient, hessian: this.#hessian },
      ...{ lastStep: zeros(UNKNOWNS), lastStretch: 0, trust: 1, height: 0 },
    });
  }

  get pose(): Pose {
    return readPose(this.#pose);
  }

  set pose({ linear, translation }: Pose) {
    this.#pose.set([...linear, ...translation]);
    this.forgetSteps();
  }

  /** The next step is not compared with the last one, and so not stretched. */
  forgetSteps(): void {
    this.state.lastStretch = 0;
  }

  /** 6 x 6, of the last `match`: how the squared distances grow with a rotation (first) and a translation. */
  get hessian(): number[] {
    return Array.from(this.#hessian);
  }

  /** The sum of the last pass's weights. */
  get weight(): number {
    return [3, 4, 5].reduce((sum, k) => sum + this.#hessian[k * (UNKNOWNS + 1)], 0);
  }

  /** Starts a pass, with all sums at zero. */
  start(reach: number): void {
    this.space.wasm.startMatches(this.state, reach);
  }

  get agreement(): Agreement {
    const { total, matched, clashing, squares } = this.state;
    return { overlap: matched / total, rms: matched > 0 ? Math.sqrt(squares / matched) : 0, clash: clashing / total };
  }

  /** Adds sums to those of the last pass. They count as if all its matches together had the area 1. */
  add({ hessian, gradient }: Sums): void {
    const { matched } = this.state;
    for (const [at, value] of hessian.entries()) this.#hessian[at] += matched * value;
    for (const [at, value] of gradient.entries()) this.#gradient[at] += matched * value;
  }

  #pass(moving: Float64Array, reach: number, add: (piece: Float64Array) => void): void {
    this.start(reach);
    for (let at = 0; at < moving.length; at += VALUES_PER_CALL) add(moving.subarray(at, at + VALUES_PER_CALL));
  }

  match(moving: Float64Array, { patches, tree }: Indexed, reach: number): Agreement {
    this.#pass(moving, reach, (piece) => this.space.wasm.addMatches(this.state, tree, patches, piece));
    return this.agreement;
  }

  /** Like `match`, for the entries of two clouds. A point on the fixed surface lies within `spacing` of one. */
  matchPoints(moving: Float64Array, fixed: Float64Array, reach: number, spacing: number): void {
    this.#pass(moving, reach, (piece) => this.space.wasm.addPointMatches(this.state, fixed, piece, spacing));
  }

  /** Improves the pose from the last `match` and returns how far it moved: at most by its reach, or by `longest`. */
  step(damping: number, mostStretch: number, held: Held, longest = this.state.reach): number {
    this.state.reach = longest;
    const hessian = this.#hessian;
    const trace = hessian.reduce((sum, value, at) => (at % (UNKNOWNS + 1) === 0 ? sum + value : sum), 0);
    for (const vector of held)
      for (let at = 0; at < hessian.length; at++)
        hessian[at] += trace * vector[Math.floor(at / UNKNOWNS)] * vector[at % UNKNOWNS];
    return this.space.wasm.stepPose(this.state, damping, mostStretch);
  }
}

/** Patches of two meshes, with how far each may lie from the surface that was meshed. */
export interface Doubted {
  readonly moving: Float64Array;
  readonly movingDoubts: Float64Array;
  readonly fixed: Indexed;
  readonly fixedDoubts: Float64Array;
}

/** Passes of `icp` that trust a match as far as the meshes can be. assembly/fit/weighed-matches.ts has the formulas. */
export class WeighedKernel {
  readonly #matches: Struct<"WeighedMatches">;

  constructor(
    private readonly space: Scratch,
    private readonly icp: IcpKernel,
    patches: Doubted,
  ) {
    const pulls = space.array(Float64Array, PullSlot.count * countOf(patches.moving));
    this.#matches = space.pin("WeighedMatches", {
      ...patches,
      fixed: patches.fixed.patches,
      tree: patches.fixed.tree,
      pulls,
    });
  }

  /** Returns the RMS distance by these weights. No match is taken to be more exact than `floor`. */
  match(reach: number, floor: number): number {
    this.icp.start(reach);
    return this.space.wasm.addWeighedMatches(this.icp.state, this.#matches, floor);
  }

  /** The last pass's Hessian, without what the noise in the normals adds to it. */
  get sharedMoments(): Float64Array {
    const { hessian } = noSums();
    this.space.wasm.addSharedMoments(this.#matches, hessian);
    return hessian;
  }

  /** The last pass's gradient in a direction, if all its distances were errors of one sense, and at least `least`. */
  worstPull(vector: readonly number[], least: number): number {
    return this.space.wasm.sumPulls(this.#matches, Float64Array.from(vector), least);
  }
}
