// MaxNormalAngle: finds the points whose partner faces another way, and gives them new ones.
import { Bytes, Ints, isGiven, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { placePlanePoints } from "../geometry/shapes";
import { Surface } from "../model/mesh";
import { FaceFeet, Filter } from "../projection/face-search";
import { PointPairs, pointNear } from "./pairs";
import { copyVector } from "./points";

/** Space for as many points as an element can have. */
const PLACES = changetype<OutReals>(memory.data(256 * 24, 16));

@unmanaged
export class NormalRule {
  target: Surface;
  partOf: Ints;
  /** By part: 1, -1 if its normals count reversed, or 0 to leave it alone. */
  facing: Ints;
  leastCosine: f64;
}

/** Points that need another partner, with the query and the filter for each. */
@unmanaged
export class OpposedPoints {
  points: OutInts;
  pointsLength: i32;
  queries: OutReals;
  filters: OutReals;
  /** The element to go on with. */
  next: i32;
}

/** Fills the list as far as whole elements fit, flags those as redirected, and returns the number of points. */
export function listOpposed(pairs: PointPairs, rule: NormalRule, list: OpposedPoints, redirected: OutBytes): i32 {
  const target = rule.target;
  const start = pairs.start;
  let count = 0;
  let element = list.next;
  for (; element < target.mesh.elementCount; element++) {
    const facing = <f64>rule.facing[rule.partOf[element]];
    const first = start[element];
    const end = start[element + 1];
    if (count + end - first > list.pointsLength) break;
    if (facing === 0 || target.shapes.areas[element] === 0) continue;
    const normal = target.shapes.normals.from(3 * element);
    for (let at = first; at < end; at++) {
      if (pairs.distance[at] === Infinity || facing * pairs.cosineAt(at, normal) >= rule.leastCosine) continue;
      redirected[element] = 1;
      placePlanePoints(target.mesh, element, end - first, PLACES);
      copyVector(PLACES.from(3 * (at - first)), list.queries.outFrom(3 * count));
      const filter = list.filters.outFrom(Filter.count * count);
      for (let axis = 0; axis < 3; axis++) filter[Filter.normal + axis] = facing * normal[axis];
      filter[Filter.knownFace] = -1;
      list.points[count++] = at;
    }
  }
  list.next = element;
  return count;
}

function copyPlace(from: Reals, to: OutReals): void {
  v128.store(to.at(0), v128.load(from.at(0)));
}

export function redirectPoints(
  pairs: PointPairs,
  sourceCounts: Bytes,
  points: Ints,
  pointsLength: i32,
  feet: FaceFeet,
): void {
  for (let query = 0; query < pointsLength; query++) {
    const at = points[query];
    const face = feet.face[query];
    pairs.distance[at] = feet.distance[query];
    if (face < 0) continue;
    pairs.donor[at] = face;
    pairs.donorPoint[at] = pointNear(sourceCounts[face], feet.uv[2 * query], feet.uv[2 * query + 1]);
    if (isGiven(pairs.uv)) copyPlace(feet.uv.from(2 * query), pairs.uv.outFrom(2 * at));
  }
}

/**
 * Adds, by part, minus the cosine to the first partner of each element that is `near`. A right angle
 * does not oppose.
 */
export function sumOpposition(pairs: PointPairs, target: Surface, partOf: Ints, near: Bytes, sums: OutReals): void {
  for (let element = 0; element < target.mesh.elementCount; element++) {
    if (near[element] === 0) continue;
    sums.add(partOf[element], -pairs.cosineAt(pairs.start[element], target.shapes.normals.from(3 * element)) - 1e-9);
  }
}

/** Adds, by part, how many more elements are reached `after` than `before`. */
export function sumGains(partOf: Ints, partOfLength: i32, before: Bytes, after: Bytes, sums: OutInts): void {
  for (let element = 0; element < partOfLength; element++) sums.add(partOf[element], after[element] - before[element]);
}

/** The partners that a rule leaves, and 1 for each element that got a new one. */
@unmanaged
export class Redirection {
  pairs: PointPairs;
  redirected: OutBytes;
}

/** Copies the elements of the parts that count reversed from a trial, and flags them. */
export function adoptReversed(rule: NormalRule, trial: Redirection, kept: Redirection, reversed: OutBytes): void {
  const from = trial.pairs;
  const to = kept.pairs;
  for (let element = 0; element < rule.target.mesh.elementCount; element++) {
    if (rule.facing[rule.partOf[element]] > 0) continue;
    reversed[element] = 1;
    kept.redirected[element] = trial.redirected[element];
    for (let at = to.start[element]; at < to.start[element + 1]; at++) {
      to.donor[at] = from.donor[at];
      to.donorPoint[at] = from.donorPoint[at];
      to.distance[at] = from.distance[at];
      if (isGiven(to.uv)) copyPlace(from.uv.from(2 * at), to.uv.outFrom(2 * at));
    }
  }
}
