// A target node has a foot on each source part that an element at it is paired with.
import { Bytes, Ints, isGiven, Optional, OutInts, OutReals } from "../arrays";
import { Mesh, Surface } from "../model/mesh";
import { Filter } from "../projection/face-search";
import { FinishedSearch, PointPairs } from "./pairs";
import { copyVector } from "./points";

@unmanaged
export class FootList {
  /** By foot: its node, the element that asked for it, and the node's foot before it, or -1. */
  nodeOfFoot: OutInts;
  elementOfFoot: OutInts;
  earlier: OutInts;
  /** By node; all -1 at first. */
  latest: OutInts;
  /** Four for each element. */
  footOfCorner: OutInts;
  count: i32;
}

function donorPartOf(pairs: PointPairs, element: i32): i32 {
  return pairs.source.mesh.partIds[pairs.donor[pairs.start[element]]];
}

/** An element that is not reached takes any foot that the node has. */
function footOf(list: FootList, pairs: PointPairs, node: i32, element: i32, isReached: bool): i32 {
  const part = donorPartOf(pairs, element);
  let foot = list.latest[node];
  while (foot >= 0 && isReached && donorPartOf(pairs, list.elementOfFoot[foot]) !== part) foot = list.earlier[foot];
  if (foot >= 0) return foot;
  foot = list.count++;
  list.nodeOfFoot[foot] = node;
  list.elementOfFoot[foot] = element;
  list.earlier[foot] = list.latest[node];
  list.latest[node] = foot;
  return foot;
}

/** Returns the number of feet. */
export function listCornerFeet(target: Mesh, search: FinishedSearch, list: FootList): i32 {
  const pairs = search.pairs;
  // Elements out of reach come last, and have no say at nodes that they share with the others.
  for (let wanted = 1; wanted >= 0; wanted--) {
    for (let element = 0; element < target.elementCount; element++) {
      if (search.reached[element] !== wanted || pairs.distance[pairs.start[element]] === Infinity) continue;
      for (let at = 4 * element; at < 4 * element + 4; at++) {
        list.footOfCorner[at] = footOf(list, pairs, target.corners[at], element, wanted === 1);
        if (isGiven(target.upperNodes) && target.upperNodes[at] >= 0)
          footOf(list, pairs, target.upperNodes[at], element, wanted === 1);
      }
    }
  }
  return list.count;
}

@unmanaged
export class CornerQueries {
  nodes: Ints;
  nodesLength: i32;
  elements: Ints;
  /** By target element, if MaxNormalAngle applies: 1 if its normal counts reversed. */
  reversed: Optional<Bytes>;
  queries: OutReals;
  filters: OutReals;
}

/** Each node looks for its foot on the sheet of its element's first partner. */
export function placeCornerQueries(target: Surface, pairs: PointPairs, list: CornerQueries): void {
  for (let foot = 0; foot < list.nodesLength; foot++) {
    const element = list.elements[foot];
    const facing: f64 = isGiven(list.reversed) ? 1 - 2 * list.reversed[element] : 0;
    const filter = list.filters.outFrom(Filter.count * foot);
    copyVector(target.mesh.xyz.from(3 * list.nodes[foot]), list.queries.outFrom(3 * foot));
    for (let axis = 0; axis < 3; axis++)
      filter[Filter.normal + axis] = facing * target.shapes.normals[3 * element + axis];
    filter[Filter.knownFace] = pairs.donor[pairs.start[element]];
  }
}
