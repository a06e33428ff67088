// Which target elements lie within the search radius of a cloud.
import { Ints, OutBytes, OutReals, Reals } from "../arrays";
import { longestEdge } from "../geometry/shapes";
import { Mesh } from "../model/mesh";
import { PointPairs } from "../pairing/pairs";
import { RadiusKind, SearchRadius } from "../pairing/radius";
import { CloudTrees, findNeighbours } from "./neighbours";

/** A row is as large as the distance to so many neighbours. */
const NEIGHBOURS = 6;

/** The nearest row of one layer, as a position in it, for each of the target's points. */
@unmanaged
export class NearestRows {
  cloud: CloudTrees;
  layer: i32;
  found: Ints;
  distance: Reals;
  /** By row, and -1 until it is needed. */
  spacings: OutReals;

  @inline
  rowAt(point: i32): i32 {
    return this.cloud.rows[this.cloud.firstRows[this.layer] + this.found[point]];
  }
}

function spacingAt(nearest: NearestRows, point: i32): f64 {
  const row = nearest.rowAt(point);
  if (nearest.spacings[row] < 0) {
    const around = findNeighbours(nearest.cloud, nearest.layer, nearest.cloud.xyz.from(3 * row), 1 + NEIGHBOURS, 1);
    nearest.spacings[row] = sqrt(around.squaredRadius);
  }
  return nearest.spacings[row];
}

function isWithin(nearest: NearestRows, point: i32, target: Mesh, element: i32, radius: SearchRadius): bool {
  const distance = nearest.distance[point];
  if (radius.kind === RadiusKind.none || radius.kind === RadiusKind.fixed) return distance <= radius.size;
  if (radius.kind !== RadiusKind.sourceEdge && distance <= radius.size * longestEdge(target, element)) return true;
  return radius.kind !== RadiusKind.targetEdge && distance <= radius.size * spacingAt(nearest, point);
}

/** Clears the flag of each element of which no point has its row within the radius. */
export function keepReachedByRows(
  nearest: NearestRows,
  target: Mesh,
  start: Ints,
  radius: SearchRadius,
  reached: OutBytes,
): void {
  for (let element = 0; element < target.elementCount; element++) {
    let point = start[element];
    while (point < start[element + 1] && !isWithin(nearest, point, target, element, radius)) point++;
    if (point === start[element + 1]) reached[element] = 0;
  }
}

/** A point is as far from a cloud as from its farthest layer. */
export function keepFarther(nearest: NearestRows, count: i32, pairs: PointPairs): void {
  for (let point = 0; point < count; point++) {
    if (nearest.layer > 0 && nearest.distance[point] <= pairs.distance[point]) continue;
    pairs.distance[point] = nearest.distance[point];
    pairs.donor[point] = nearest.rowAt(point);
  }
}
