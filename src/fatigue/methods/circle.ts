import { ArgumentError, checkKeys } from "../../base/arguments.ts";
import { smallestCircles } from "../../kernels/circles.ts";
import { checkArray, extentOf, type Flat, inKindOf, type Like, type Matrix } from "./arrays.ts";

/** [n][m][2]: n sets of m points. */
export type PointSets = readonly Matrix[] | Flat;

export interface CircumcircleInput<Given extends PointSets = PointSets> {
  readonly coord: Given;
  /** The points in a set of a flat `coord`. */
  readonly m?: number;
}

export type Circles<Given = PointSets> = Record<"x" | "y" | "r", Like<Given, number[]>>;

/** The centre c and the radius of the smallest circle around each set: r = min over c of max over i of |p_i - c|. */
export function circumcircle<Given extends PointSets>(input: CircumcircleInput<Given>): Circles<Given> {
  checkKeys("", input, ["coord", "m"]);
  const coord = checkArray("coord", input.coord, "n", extentOf("m", input.m), 2);
  const [sets, perSet] = coord.shape;
  if (sets > 0 && perSet === 0) throw new ArgumentError("coord", "must have one or more points in a set");
  const { x, y, r } = smallestCircles(coord.values, perSet || 1);
  return { x: inKindOf(coord, x), y: inKindOf(coord, y), r: inKindOf(coord, r) };
}
