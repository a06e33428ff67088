// The points between which a search is made.
import { Bytes, Ints, OutInts, OutReals, Reals } from "../arrays";
import { placePlanePoints } from "../geometry/shapes";
import { Mesh } from "../model/mesh";

/** Stores where each element's points start, and where the last one's end. */
export function sumUpCounts(counts: Bytes, countsLength: i32, start: OutInts): void {
  let total = 0;
  for (let element = 0; element < countsLength; element++) {
    start[element] = total;
    total += counts[element];
  }
  start[countsLength] = total;
}

/**
 * Places the points of the elements in `order`, and returns their number. Points that share a centre count once. An
 * owner is four times the element, plus the point's number.
 */
export function placeSourcePoints(mesh: Mesh, counts: Bytes, order: Ints, xyz: OutReals, owners: OutInts): i32 {
  let total = 0;
  for (let rank = 0; rank < mesh.elementCount; rank++) {
    const element = order[rank];
    if (counts[element] === 0) continue;
    const count = counts[element] === 4 ? 4 : 1;
    placePlanePoints(mesh, element, count, xyz.outFrom(3 * total));
    for (let point = 0; point < count; point++) owners[total++] = 4 * element + point;
  }
  return total;
}

/** Places the points of the elements from `first` to before `end`. */
export function placeTargetPoints(mesh: Mesh, start: Ints, first: i32, end: i32, xyz: OutReals): void {
  const offset = start[first];
  for (let element = first; element < end; element++)
    placePlanePoints(mesh, element, start[element + 1] - start[element], xyz.outFrom(3 * (start[element] - offset)));
}

export function copyVector(from: Reals, to: OutReals): void {
  v128.store(to.at(0), v128.load(from.at(0)));
  to[2] = from[2];
}

export function gatherNodes(xyz: Reals, nodes: Ints, nodesLength: i32, gathered: OutReals): void {
  for (let at = 0; at < nodesLength; at++) copyVector(xyz.from(3 * nodes[at]), gathered.outFrom(3 * at));
}
