// Turns what a search has found into partners, and tests them against the search radius.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutInts, Reals } from "../arrays";
import { longestEdge } from "../geometry/shapes";
import { Surface } from "../model/mesh";
import { PointPairs, pointNear } from "./pairs";

/** u or v of a Gauss point lies this far from the middle. */
const GAUSS_OFFSET: f64 = 1 / sqrt<f64>(12);

/** Replaces each nearest point by its owner: an element, with the point's number in `points`, or else a node. */
export function adoptNearest(nearest: OutInts, nearestLength: i32, owners: Ints, points: Optional<OutBytes>): void {
  for (let at = 0; at < nearestLength; at++) {
    const owner = owners[nearest[at]];
    nearest[at] = isGiven(points) ? owner >> 2 : owner;
    if (isGiven(points)) points[at] = owner & 3;
  }
}

/**
 * Gives each foot its nearest in-plane point, and one without a face any element that gives. Returns
 * how many have one.
 */
export function adoptFeet(sourceCounts: Bytes, faces: OutInts, facesLength: i32, uv: Reals, points: OutBytes): i32 {
  let anyGiver = 0;
  while (sourceCounts[anyGiver] === 0) anyGiver++;
  let found = 0;
  for (let at = 0; at < facesLength; at++) {
    if (faces[at] < 0) faces[at] = anyGiver;
    else found++;
    points[at] = pointNear(sourceCounts[faces[at]], uv[2 * at], uv[2 * at + 1]);
  }
  return found;
}

export function pairWithItself(pairs: PointPairs, sourceCounts: Bytes, reached: OutBytes): void {
  const mesh = pairs.source.mesh;
  for (let element = 0; element < mesh.elementCount; element++) {
    const count = pairs.start[element + 1] - pairs.start[element];
    reached[element] = min(sourceCounts[element], 1);
    for (let point = 0, at = pairs.start[element]; point < count; point++, at++) {
      pairs.donor[at] = element;
      pairs.donorPoint[at] = sourceCounts[element] === count ? point : 0;
      if (!isGiven(pairs.uv)) continue;
      const middle = mesh.isTriangle(element) ? 1.0 / 3 : 0.5;
      pairs.uv[2 * at] = count !== 4 ? 0.5 : point === 1 || point === 2 ? 0.5 + GAUSS_OFFSET : 0.5 - GAUSS_OFFSET;
      pairs.uv[2 * at + 1] = count !== 4 ? middle : point > 1 ? 0.5 + GAUSS_OFFSET : 0.5 - GAUSS_OFFSET;
    }
  }
}

export const enum RadiusKind {
  /** Any partner will do. */
  none,
  fixed,
  /** A multiple of the longest edge of the source's element, or of the target's. */
  sourceEdge,
  targetEdge,
}

@unmanaged
export class SearchRadius {
  kind: RadiusKind;
  /** The length, or the multiple. */
  size: f64;
}

function isWithinEdge(surface: Surface, element: i32, distance: f64, scale: f64): bool {
  // The longest edge is no shorter than the root of the area, which mostly settles it.
  return (
    distance < 0.99 * scale * sqrt(surface.shapes.areas[element]) ||
    distance <= scale * longestEdge(surface.mesh, element)
  );
}

function isReached(pairs: PointPairs, target: Surface, radius: SearchRadius, element: i32): bool {
  const kind = radius.kind;
  for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++) {
    const distance = pairs.distance[at];
    let isWithin: bool;
    if (kind === RadiusKind.sourceEdge) isWithin = isWithinEdge(pairs.source, pairs.donor[at], distance, radius.size);
    else if (kind === RadiusKind.targetEdge) isWithin = isWithinEdge(target, element, distance, radius.size);
    else isWithin = kind === RadiusKind.fixed ? distance <= radius.size : distance < Infinity;
    if (isWithin) return true;
  }
  return false;
}

/** Stores 1 for each target element of which a point has its partner within the radius, and 0 for the others. */
export function findReached(pairs: PointPairs, target: Surface, radius: SearchRadius, reached: OutBytes): void {
  const count = target.mesh.elementCount;
  for (let element = 0; element < count; element++) reached[element] = <i32>isReached(pairs, target, radius, element);
}
