// The hardening degree at the target's points, from one or more oven meshes.
import type { Hardening } from "../job/job.ts";
import type { Pairing } from "./pairing.ts";

/** The degree at one target point. `donors` has a source element on each oven mesh; `uv`, if given, a place on each. */
export type JoinDegrees = (donors: Int32Array, uv: Float64Array | undefined) => number;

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
  const values = new Float64Array(start[reached.length]);
  const donors = new Int32Array(pairings.length);
  const places = pairings[0].uv && new Float64Array(2 * pairings.length);
  for (let element = 0; element < reached.length; element++) {
    for (let at = start[element]; reached[element] && at < start[element + 1]; at++) {
      for (let mesh = 0; mesh < donors.length; mesh++) {
        const { donor, uv } = pairings[mesh];
        donors[mesh] = donor[at];
        for (let k = 0; places && uv && k < 2; k++) places[2 * mesh + k] = uv[2 * at + k];
      }
      values[at] = join(donors, places);
    }
  }
  return { start, reached, values, history };
}

export function reachedByAll(pairings: readonly Pairing[]): Uint8Array {
  return pairings.map(({ reached }) => reached).reduce((all, next) => all.map((flag, element) => flag & next[element]));
}
