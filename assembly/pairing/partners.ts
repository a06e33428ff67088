// Turns what a search has found into partners.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { placePlanePoints } from "../geometry/shapes";
import { Mesh } from "../model/mesh";
import { Faces, pointCount, useFaces } from "../projection/faces";
import { footSquare, nearestOnSurface } from "../projection/nearest-on-face";
import { PointPairs, pointNear } from "./pairs";

const PLACES = changetype<OutReals>(memory.data(4 * 24, 16));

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

/** For each of four in-plane points whose partner has only one: the distance to that element as a whole. */
export function measureToElements(pairs: PointPairs, faces: Faces, target: Mesh): void {
  useFaces(faces);
  for (let element = 0; element < target.elementCount; element++) {
    const first = pairs.start[element];
    if (pairs.start[element + 1] - first !== 4) continue;
    placePlanePoints(target, element, 4, PLACES);
    for (let at = first; at < first + 4; at++) {
      if (pairs.distance[at] === Infinity || pointCount(pairs.donor[at]) === 4) continue;
      nearestOnSurface(PLACES.at(3 * (at - first)), pairs.donor[at]);
      pairs.distance[at] = sqrt(footSquare);
    }
  }
}
