// The hardening degree at the target's points, from one or more oven meshes.
import { allocate, copyOf } from "../../kernels/memory.ts";
import { kernels } from "../../kernels/scratch.ts";
import type { Hardening } from "../job/job.ts";
import type { Pairing } from "./pairing.ts";

/** Fills in the values, from the pairing with each oven mesh. */
export type JoinDegrees = (degrees: TargetDegrees, pairings: readonly Pairing[]) => void;

export interface TargetDegrees {
  /** As in a pairing: where each element's points start, and whether it has a degree. */
  readonly start: Int32Array;
  readonly reached: Uint8Array;
  readonly values: Float64Array;
  /** Counts from 1. */
  readonly history: Hardening["history"];
}

/** An element gets a degree only if every oven mesh reaches it. */
export function gatherDegrees(pairings: readonly Pairing[], join: JoinDegrees, history: number): TargetDegrees {
  const { start } = pairings[0];
  const reached = reachedByAll(pairings);
  const degrees = { start, reached, values: allocate(Float64Array, start[reached.length]), history };
  join(degrees, pairings);
  return degrees;
}

export function reachedByAll([first, ...others]: readonly Pairing[]): Uint8Array {
  const reached = others.length === 0 ? first.reached : copyOf(first.reached);
  for (const other of others) kernels().keepCommonFlags(reached, other.reached);
  return reached;
}
