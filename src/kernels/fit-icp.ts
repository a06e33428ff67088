import { ENTRY_BYTES, type Indexed, Patch, type Placed } from "./fit-patches.ts";
import type { Scratch } from "./scratch.ts";

/** The state of assembly/fit/icp.ts, by position. */
const State = { centre: 12, reach: 16, spacing: 17, sums: 18, stiffness: 28, lastStep: 64, values: 71 } as const;
const PATCHES_PER_CALL = 2048;

/** A rigid move: a rotation by rows, then a translation. */
export interface Pose {
  readonly linear: readonly number[];
  readonly translation: readonly [number, number, number];
}

export function readPose(space: Scratch, at: number): Pose {
  const values = space.realsAt(at, 12);
  return { linear: Array.from(values.subarray(0, 9)), translation: [values[9], values[10], values[11]] };
}

/** Directions in which a pose must not change: unit vectors of a turn and a translation, as in `stiffness`. */
export type Held = readonly (readonly number[])[];

export interface Agreement {
  /** The share of the moving surface within reach of the fixed one. */
  readonly overlap: number;
  /** The RMS distance of that share. */
  readonly rms: number;
  /** The share that lies right above the fixed surface, but out of reach. */
  readonly clash: number;
}

/** The pose of a moving surface, and the two halves of an ICP iteration. */
export class IcpKernel {
  readonly #state: number;

  /** Turns are about `centre`, and count as the arc at distance `lever`. */
  constructor(
    private readonly space: Scratch,
    centre: readonly number[],
    lever: number,
  ) {
    this.#state = space.reserve(8 * State.values);
    this.#values.set([...centre, lever], State.centre);
  }

  get #values(): Float64Array {
    return this.space.realsAt(this.#state, State.values);
  }

  get pose(): Pose {
    return readPose(this.space, this.#state);
  }

  set pose({ linear, translation }: Pose) {
    this.#values.set([...linear, ...translation]);
    this.forgetSteps();
  }

  /** The next step is not compared with the last one, and so not stretched. */
  forgetSteps(): void {
    this.#values.fill(0, State.lastStep);
  }

  /** 6 x 6, of the last `match`: how the squared distances grow with a turn (first) and a translation. */
  get stiffness(): number[] {
    return Array.from(this.#values.subarray(State.stiffness, State.lastStep));
  }

  match(moving: Placed, fixed: Indexed, reach: number): Agreement {
    const values = this.#values.fill(0, State.sums, State.lastStep);
    values[State.reach] = reach;
    for (let first = 0; first < moving.count; first += PATCHES_PER_CALL) {
      const count = Math.min(PATCHES_PER_CALL, moving.count - first);
      this.space.wasm.addMatches(this.#state, fixed.tree, fixed.at, moving.at + first * Patch.bytes, count);
    }
    const [total, matched, clashing, squares] = values.subarray(State.sums);
    return { overlap: matched / total, rms: matched > 0 ? Math.sqrt(squares / matched) : 0, clash: clashing / total };
  }

  /** Like `match`, for every point of two clouds. A point on the fixed surface lies within `spacing` of one. */
  matchPoints(moving: Placed, fixed: Placed, reach: number, spacing: number): void {
    this.#values.fill(0, State.sums, State.lastStep).set([reach, spacing], State.reach);
    const addressOf = ({ at, count }: Placed, point: number): number => at + ENTRY_BYTES * Math.min(point, count);
    const fixedEnd = addressOf(fixed, fixed.count);
    for (let first = 0; first < moving.count; first += PATCHES_PER_CALL) {
      const [from, to] = [first, first + PATCHES_PER_CALL].map((point) => addressOf(moving, point));
      this.space.wasm.addPointMatches(this.#state, fixed.at, fixedEnd, from, to);
    }
  }

  /** Improves the pose from the last `match` and returns how far it moved. */
  step(damping: number, mostStretch: number, held: Held): number {
    const stiffness = this.#values.subarray(State.stiffness, State.lastStep);
    const firm = stiffness.reduce((sum, value, at) => (at % 7 === 0 ? sum + value : sum), 0);
    for (const vector of held) {
      for (let at = 0; at < stiffness.length; at++) stiffness[at] += firm * vector[Math.floor(at / 6)] * vector[at % 6];
    }
    return this.space.wasm.stepPose(this.#state, damping, mostStretch);
  }
}
