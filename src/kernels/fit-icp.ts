import { PoseSlot } from "#kernel-layouts";
import type { Indexed } from "./fit-patches.ts";
import type { Scratch, Struct } from "./scratch.ts";

const UNKNOWNS = 6;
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

/** The pose of a moving surface, and the two halves of an ICP iteration. assembly/fit/icp.ts has the formulas. */
export class IcpKernel {
  readonly #state: Struct<"IcpState">;
  readonly #pose: Float64Array;
  readonly #hessian: Float64Array;

  /** Rotations are about `centre`, and count as the arc at distance `lever`. */
  constructor(
    private readonly space: Scratch,
    centre: readonly number[],
    lever: number,
  ) {
    const zeros = (length: number): Float64Array => space.array(Float64Array, length).fill(0);
    this.#pose = zeros(PoseSlot.count);
    this.#hessian = zeros(UNKNOWNS * UNKNOWNS);
    this.#state = space.pin("IcpState", {
      ...{ pose: this.#pose, centre: Float64Array.from(centre), pivot: zeros(3), lever },
      ...{ reach: 0, total: 0, matched: 0, clashing: 0, squares: 0, gradient: zeros(UNKNOWNS), hessian: this.#hessian },
      ...{ lastStep: zeros(UNKNOWNS), lastStretch: 0 },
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
    this.#state.lastStretch = 0;
  }

  /** 6 x 6, of the last `match`: how the squared distances grow with a rotation (first) and a translation. */
  get hessian(): number[] {
    return Array.from(this.#hessian);
  }

  #pass(moving: Float64Array, reach: number, add: (piece: Float64Array) => void): void {
    this.space.wasm.startMatches(this.#state, reach);
    for (let at = 0; at < moving.length; at += VALUES_PER_CALL) add(moving.subarray(at, at + VALUES_PER_CALL));
  }

  match(moving: Float64Array, { patches, tree }: Indexed, reach: number): Agreement {
    this.#pass(moving, reach, (piece) => this.space.wasm.addMatches(this.#state, tree, patches, piece));
    const { total, matched, clashing, squares } = this.#state;
    return { overlap: matched / total, rms: matched > 0 ? Math.sqrt(squares / matched) : 0, clash: clashing / total };
  }

  /** Like `match`, for the entries of two clouds. A point on the fixed surface lies within `spacing` of one. */
  matchPoints(moving: Float64Array, fixed: Float64Array, reach: number, spacing: number): void {
    this.#pass(moving, reach, (piece) => this.space.wasm.addPointMatches(this.#state, fixed, piece, spacing));
  }

  /** Improves the pose from the last `match` and returns how far it moved. */
  step(damping: number, mostStretch: number, held: Held): number {
    const hessian = this.#hessian;
    const trace = hessian.reduce((sum, value, at) => (at % (UNKNOWNS + 1) === 0 ? sum + value : sum), 0);
    for (const vector of held)
      for (let at = 0; at < hessian.length; at++)
        hessian[at] += trace * vector[Math.floor(at / UNKNOWNS)] * vector[at % UNKNOWNS];
    return this.space.wasm.stepPose(this.#state, damping, mostStretch);
  }
}
