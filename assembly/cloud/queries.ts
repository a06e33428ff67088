// The places of a target that ask a cloud for values.
import { Bytes, Ints, isGiven, Optional, OutInts, OutReals, Reals } from "../arrays";
import { cosineBetween, placePlanePoints } from "../geometry/shapes";
import { Surface } from "../model/mesh";

@unmanaged
export class CloudQueries {
  /** An x of NaN asks for nothing. */
  xyz: OutReals;
  /** On a shell: the unit normal of the plane in which a slope is fitted, or zeros. */
  normals: Optional<OutReals>;
  /** T, which is 0 without them. */
  positions: Optional<OutReals>;
}

/** Each element asks at its in-plane points, and with `listOf` at each of them for each of its layers. */
@unmanaged
export class AskingPoints {
  target: Surface;
  counts: Bytes;
  reached: Optional<Bytes>;
  /** For each element its list of T, where each list starts and the last one ends, and the lists. */
  listOf: Optional<Ints>;
  listStart: Optional<Ints>;
  positions: Optional<Reals>;
  /** Whether thin shells, and thick ones, ask at their centre for the two outermost layers alone. */
  thinOuterPairs: bool;
  thickOuterPairs: bool;

  @inline
  hasOuterPair(element: i32): bool {
    return this.target.mesh.isThickShell(element) ? this.thickOuterPairs : this.thinOuterPairs;
  }

  @inline
  pointsOf(element: i32): i32 {
    return this.hasOuterPair(element) ? 1 : this.counts[element];
  }

  @inline
  listLength(element: i32): i32 {
    return this.listStart[this.listOf[element] + 1] - this.listStart[this.listOf[element]];
  }
}

/** Stores where each element's queries start, and where the last one's end. */
export function countQueries(points: AskingPoints, start: OutInts): void {
  start[0] = 0;
  for (let element = 0; element < points.target.mesh.elementCount; element++) {
    const layers = !isGiven(points.listOf) ? 1 : points.hasOuterPair(element) ? 2 : points.listLength(element);
    start[element + 1] = start[element] + points.pointsOf(element) * layers;
  }
}

function positionOf(points: AskingPoints, element: i32, layer: i32): f64 {
  const list = points.positions.from(points.listStart[points.listOf[element]]);
  if (!points.hasOuterPair(element)) return list[layer];
  let outermost = list[0];
  for (let at = 1; at < points.listLength(element); at++)
    outermost = layer === 0 ? min(outermost, list[at]) : max(outermost, list[at]);
  return outermost;
}

/** The in-plane index runs fastest. */
export function listQueries(points: AskingPoints, start: Ints, queries: CloudQueries): void {
  const target = points.target;
  for (let element = 0; element < target.mesh.elementCount; element++) {
    const count = points.pointsOf(element);
    const first = start[element];
    if (start[element + 1] > first) placePlanePoints(target.mesh, element, count, queries.xyz.outFrom(3 * first));
    for (let query = first; query < start[element + 1]; query++) {
      for (let axis = 0; axis < 3; axis++) {
        if (query >= first + count) queries.xyz[3 * query + axis] = queries.xyz[3 * (query - count) + axis];
        if (isGiven(queries.normals)) queries.normals[3 * query + axis] = target.shapes.normals[3 * element + axis];
      }
      if (isGiven(queries.positions)) queries.positions[query] = positionOf(points, element, (query - first) / count);
      if (isGiven(points.reached) && points.reached[element] === 0) queries.xyz[3 * query] = NaN;
    }
  }
}

function addNormal(normal: Reals, sum: OutReals): void {
  const side: f64 = cosineBetween(normal, sum) < 0 ? -1 : 1;
  for (let axis = 0; axis < 3; axis++) sum.add(axis, side * normal[axis]);
}

/** The mean of the normals of each node's shells, whatever their sides. `normals` is all 0 at first. */
export function measureNodeNormals(target: Surface, normals: OutReals): void {
  const mesh = target.mesh;
  for (let at = 0; at < 4 * mesh.elementCount; at++) {
    const normal = target.shapes.normals.from(3 * (at >> 2));
    if ((at & 3) === 3 && mesh.isTriangle(at >> 2)) continue;
    addNormal(normal, normals.outFrom(3 * mesh.corners[at]));
    if (isGiven(mesh.upperNodes) && mesh.upperNodes[at] >= 0)
      addNormal(normal, normals.outFrom(3 * mesh.upperNodes[at]));
  }
  for (let node = 0; node < mesh.nodeCount; node++) {
    const sum = normals.outFrom(3 * node);
    const length = sqrt(cosineBetween(sum, sum));
    for (let axis = 0; length > 0 && axis < 3; axis++) sum[axis] = sum[axis] / length;
  }
}
