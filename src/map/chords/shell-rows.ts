// Where the rows of a shell target's records lie in a solid source.
import type { Structs } from "#kernel-layouts";
import { allocate } from "../../kernels/memory.ts";
import type { Scratch } from "../../kernels/scratch.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Surface } from "../pairing/surface.ts";
import type { TargetPoints } from "../pairing/target-points.ts";
import type { Chords } from "./shell-chords.ts";

export interface RowRequest extends Pick<Structs["ShellRows"], "thinHavePairs" | "thickHavePairs"> {
  readonly target: Surface;
  readonly pairing: Pairing;
  readonly points: TargetPoints;
}

/** See assembly/chords/shell-rows.ts. The planes and the first rows last, and the rest lies in `scratch`. */
export function placeRows(
  scratch: Scratch,
  { pairing, points, ...request }: RowRequest,
  chords: Readonly<Record<"points" | "centres", Chords>>,
): Structs["RowPlaces"] & { readonly rows: Structs["ShellRows"] } {
  const listStart = new Int32Array(points.positions.length + 1);
  for (const [list, { length }] of points.positions.entries()) listStart[list + 1] = listStart[list] + length;
  const rows = {
    ...request,
    start: pairing.start,
    reached: pairing.reached,
    listOf: points.positionsOf,
    listStart,
    positions: Float64Array.from(points.positions.flat()),
    firstRows: allocate(Int32Array, pairing.start.length),
  };
  const count = scratch.wasm.countShellRows(rows);
  const [xyz, elements] = [scratch.array(Float64Array, 3 * count), scratch.array(Int32Array, count)];
  const places = { xyz, elements, planes: allocate(Float64Array, 3 * count) };
  scratch.wasm.placeShellRows(rows, chords.points, chords.centres, places);
  return { ...places, rows };
}
