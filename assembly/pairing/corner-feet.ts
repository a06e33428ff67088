// A target node has a foot on each source part that an in-plane point beside it is paired with.
import { Bytes, isGiven, Optional, OutBytes, OutInts, OutReals } from "../arrays";
import { cosineBetween } from "../geometry/shapes";
import { Mesh, Surface } from "../model/mesh";
import { FaceFeet, Filter } from "../projection/face-search";
import { FinishedSearch, partnerAtCorner } from "./pairs";
import { copyVector } from "./points";

@unmanaged
export class FootList {
  target: Surface;
  search: FinishedSearch;
  /** By foot: its node, the corner that asked for it, and the node's foot before it, or -1. */
  nodeOfFoot: OutInts;
  cornerOfFoot: OutInts;
  earlier: OutInts;
  /** By node; all -1 at first. */
  latest: OutInts;
  /** Four for each element, and then, if the mesh has upper nodes, four more for each. */
  footOfCorner: OutInts;
  count: i32;
}

function partAtCorner(list: FootList, corner: i32): i32 {
  const pairs = list.search.pairs;
  return pairs.source.mesh.partIds[partnerAtCorner(pairs, corner)];
}

function addFoot(list: FootList, node: i32, corner: i32): i32 {
  const foot = list.count++;
  list.nodeOfFoot[foot] = node;
  list.cornerOfFoot[foot] = corner;
  list.earlier[foot] = list.latest[node];
  list.latest[node] = foot;
  return foot;
}

/** An element that is not reached takes any foot that the node has. */
function footOf(list: FootList, node: i32, corner: i32, isReached: bool): i32 {
  const part = partAtCorner(list, corner);
  let foot = list.latest[node];
  while (foot >= 0 && isReached && partAtCorner(list, list.cornerOfFoot[foot]) !== part) foot = list.earlier[foot];
  return foot >= 0 ? foot : addFoot(list, node, corner);
}

function hasUpperNode(mesh: Mesh, corner: i32): bool {
  return isGiven(mesh.upperNodes) && mesh.upperNodes[corner] >= 0;
}

export function listCornerFeet(list: FootList): void {
  const target = list.target.mesh;
  const pairs = list.search.pairs;
  // Elements out of reach come last, and have no say at nodes that they share with the others.
  for (let wanted = 1; wanted >= 0; wanted--) {
    for (let element = 0; element < target.elementCount; element++) {
      if (list.search.reached[element] !== wanted || pairs.distance[pairs.start[element]] === Infinity) continue;
      for (let at = 4 * element; at < 4 * element + 4; at++) {
        list.footOfCorner[at] = footOf(list, target.corners[at], at, wanted === 1);
        if (hasUpperNode(target, at))
          list.footOfCorner[4 * target.elementCount + at] = footOf(list, target.upperNodes[at], at, wanted === 1);
      }
    }
  }
}

/** MaxNormalAngle, for the feet that were found without it. */
@unmanaged
export class FootGuard {
  /** By target element: 1 if its normal counts reversed. */
  reversed: Bytes;
  leastCosine: f64;
  feet: FaceFeet;
  /** A `Verdict` for each foot; all 0 at first. */
  verdicts: OutBytes;
}

const enum Verdict {
  none,
  refused,
  accepted,
}

function guardFoot(list: FootList, guard: FootGuard, corner: i32, entry: i32): void {
  const foot = list.footOfCorner[entry];
  const normal = list.target.shapes.normals.from(3 * (corner >> 2));
  const found = list.search.pairs.source.shapes.normals.from(3 * guard.feet.face[foot]);
  const passes = <f64>(1 - 2 * guard.reversed[corner >> 2]) * cosineBetween(normal, found) >= guard.leastCosine;
  guard.verdicts[foot] = max(guard.verdicts[foot], passes ? Verdict.accepted : Verdict.refused);
  if (!passes) list.footOfCorner[entry] = addFoot(list, list.nodeOfFoot[foot], corner);
}

/**
 * Adds a foot of its own for each corner whose shared one faces another way than its element, so that the order of
 * the elements does not count. A foot that all its corners leave becomes infinitely far.
 */
export function guardCornerFeet(list: FootList, guard: FootGuard): void {
  const target = list.target.mesh;
  const shared = list.count;
  for (let at = 0; at < 4 * target.elementCount; at++) {
    if (list.search.reached[at >> 2] === 0) continue;
    guardFoot(list, guard, at, at);
    if (hasUpperNode(target, at)) guardFoot(list, guard, at, 4 * target.elementCount + at);
  }
  for (let foot = 0; foot < shared; foot++)
    if (guard.verdicts[foot] === Verdict.refused) guard.feet.distance[foot] = Infinity;
}

/** The feet from `first` on are sought on the part of their corner's partner; with `reversed`, by its normal too. */
export function placeCornerQueries(
  list: FootList,
  first: i32,
  reversed: Optional<Bytes>,
  xyz: OutReals,
  filters: OutReals,
): void {
  const target = list.target;
  for (let foot = first; foot < list.count; foot++) {
    const corner = list.cornerOfFoot[foot];
    const facing: f64 = isGiven(reversed) ? 1 - 2 * reversed[corner >> 2] : 0;
    const filter = filters.outFrom(Filter.count * (foot - first));
    copyVector(target.mesh.xyz.from(3 * list.nodeOfFoot[foot]), xyz.outFrom(3 * (foot - first)));
    for (let axis = 0; axis < 3; axis++)
      filter[Filter.normal + axis] = facing * target.shapes.normals[3 * (corner >> 2) + axis];
    filter[Filter.knownFace] = partnerAtCorner(list.search.pairs, corner);
  }
}
