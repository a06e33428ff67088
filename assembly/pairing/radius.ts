// Which target elements lie within the search radius.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutReals } from "../arrays";
import { longestEdge } from "../geometry/shapes";
import { CellKind, Mesh, Surface } from "../model/mesh";
import { FaceFeet } from "../projection/face-search";
import { FinishedSearch, PointPairs } from "./pairs";
import { addQuery, PointQueries } from "./second-search";

export const enum RadiusKind {
  /** Any partner will do. */
  none,
  fixed,
  /** A multiple of the longest edge of the source's element, of the target's, or of the longer of the two. */
  sourceEdge,
  targetEdge,
  longerEdge,
}

@unmanaged
export class SearchRadius {
  kind: RadiusKind;
  /** The length, or the multiple. */
  size: f64;
}

/** How far apart a source element and a target element may be. */
function radiusBetween(
  radius: SearchRadius,
  source: Surface,
  sourceElement: i32,
  target: Surface,
  targetElement: i32,
): f64 {
  const kind = radius.kind;
  if (kind === RadiusKind.none || kind === RadiusKind.fixed) return radius.size;
  const ofSource = kind === RadiusKind.targetEdge ? 0 : longestEdge(source.mesh, sourceElement);
  return radius.size * max(ofSource, kind === RadiusKind.sourceEdge ? 0 : longestEdge(target.mesh, targetElement));
}

function isWithin(pairs: PointPairs, at: i32, target: Surface, element: i32, radius: SearchRadius): bool {
  const kind = radius.kind;
  const distance = pairs.distance[at];
  if (distance === 0) return true;
  const sized = kind === RadiusKind.sourceEdge ? pairs.source : target;
  const own = kind === RadiusKind.sourceEdge ? pairs.donor[at] : element;
  // A shell's longest edge is no shorter than the root of the area, which mostly settles it.
  const isByShell = kind >= RadiusKind.sourceEdge && sized.mesh.cellKinds[own] < CellKind.point;
  if (isByShell && distance < 0.99 * radius.size * sqrt(sized.shapes.areas[own])) return true;
  return distance <= radiusBetween(radius, pairs.source, pairs.donor[at], target, element);
}

/** An element is mapped whole or not at all, so each of its points needs a partner. */
function hasPartners(pairs: PointPairs, element: i32): bool {
  for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++)
    if (pairs.distance[at] === Infinity) return false;
  return true;
}

/** Stores 1 for each target element of which a point has its partner within the radius, and 0 for the others. */
export function findReached(pairs: PointPairs, target: Surface, radius: SearchRadius, reached: OutBytes): void {
  const count = target.mesh.elementCount;
  for (let element = 0; element < count; element++) {
    const end = pairs.start[element + 1];
    let at = pairs.start[element];
    while (at < end && !isWithin(pairs, at, target, element, radius)) at++;
    reached[element] = <i32>(at < end && hasPartners(pairs, element));
  }
}

/** The least distance from a point of an element that is not reached to its partner. */
export function measureLeastGap(pairs: PointPairs, reached: Bytes, reachedLength: i32): f64 {
  let least: f64 = Infinity;
  for (let element = 0; element < reachedLength; element++) {
    if (reached[element] !== 0) continue;
    for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++) least = min(least, pairs.distance[at]);
  }
  return least;
}

/** The faces that may reach a point. */
@unmanaged
export class ReachingFaces {
  /** By face, unless the faces are the elements: its solid. */
  owner: Optional<Ints>;
  reach: OutReals;
  counts: OutBytes;
  countsLength: i32;
}

/** Stores how far each face reaches, sets the count of those that fall short of `gap` to 0, and returns the most. */
export function measureReach(source: Mesh, scale: f64, gap: f64, faces: ReachingFaces): f64 {
  let most: f64 = 0;
  for (let face = 0; face < faces.countsLength; face++) {
    faces.reach[face] = scale * longestEdge(source, isGiven(faces.owner) ? faces.owner[face] : face);
    if (faces.reach[face] < gap) faces.counts[face] = 0;
    if (faces.counts[face] !== 0) most = max(most, faces.reach[face]);
  }
  return most;
}

/**
 * Lists the points of the elements that are not reached, if their partners are no farther than `farthest`. With
 * MaxNormalAngle, `reversed` has 1 for the elements whose normals count reversed.
 */
export function listOutOfReach(
  search: FinishedSearch,
  reversed: Optional<Bytes>,
  farthest: f64,
  list: PointQueries,
): void {
  const pairs = search.pairs;
  for (; list.takesNext(); list.next++) {
    const element = list.next;
    if (search.reached[element] !== 0 || !hasPartners(pairs, element)) continue;
    for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++)
      if (pairs.distance[at] <= farthest) addQuery(list, at, isGiven(reversed) ? 1 - 2 * reversed[element] : 0);
  }
}

/** Flags the elements of the rising `points` that have found a face. */
export function markFound(start: Ints, points: Ints, feet: FaceFeet, firstElement: i32, reached: OutBytes): void {
  let element = firstElement;
  for (let query = 0; query < feet.faceLength; query++) {
    while (start[element + 1] <= points[query]) element++;
    if (feet.face[query] >= 0) reached[element] = 1;
  }
}
