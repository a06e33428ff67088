// MaxNormalAngle: finds the points whose partner faces another way, and gives them new ones.
import { Bytes, Ints, isGiven, OutBytes, OutInts, OutReals } from "../arrays";
import { Surface } from "../model/mesh";
import { PointPairs } from "./pairs";
import { addQuery, copyPlace, PointQueries } from "./second-search";

@unmanaged
export class NormalRule {
  target: Surface;
  partOf: Ints;
  /** By part: 1, -1 if its normals count reversed, or 0 to leave it alone. */
  facing: Ints;
  leastCosine: f64;
}

/** Lists the points whose partners break the rule, and flags their elements as redirected. */
export function listOpposed(pairs: PointPairs, rule: NormalRule, list: PointQueries, redirected: OutBytes): void {
  const shapes = rule.target.shapes;
  for (; list.takesNext(); list.next++) {
    const element = list.next;
    const facing = <f64>rule.facing[rule.partOf[element]];
    if (facing === 0 || shapes.areas[element] === 0) continue;
    const normal = shapes.normals.from(3 * element);
    for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++) {
      if (pairs.distance[at] === Infinity || facing * pairs.cosineAt(at, normal) >= rule.leastCosine) continue;
      redirected[element] = 1;
      addQuery(list, at, facing);
    }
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
