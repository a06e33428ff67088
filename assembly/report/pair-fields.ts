// What a search found, as one value for each target element.
import { Ints, OutInts, OutReals } from "../arrays";
import { cosineBetween } from "../geometry/shapes";
import { Surface } from "../model/mesh";
import { FinishedSearch, PointPairs } from "../pairing/pairs";

/** The largest of `known`, which may be NaN, and the distances of an element's points. */
function largestDistance(pairs: PointPairs, element: i32, known: f64): f64 {
  let largest = known;
  for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++)
    if (!(largest >= pairs.distance[at])) largest = pairs.distance[at];
  return largest;
}

/** Adds one search: raises the distance of each element that it reaches, and marks the others with 1. */
export function markReach(search: FinishedSearch, distances: OutReals, distancesLength: i32, unmapped: OutReals): void {
  for (let element = 0; element < distancesLength; element++) {
    if (search.reached[element]) distances[element] = largestDistance(search.pairs, element, distances[element]);
    else unmapped[element] = 1;
  }
}

function nearestPartner(pairs: PointPairs, element: i32): i32 {
  let nearest = pairs.start[element];
  for (let at = nearest + 1; at < pairs.start[element + 1]; at++)
    if (pairs.distance[at] < pairs.distance[nearest]) nearest = at;
  return pairs.donor[nearest];
}

/** For each element, the source element of its nearest pair, the first of equals; -1 if it is not reached. */
export function findNearestPartners(search: FinishedSearch, partners: OutInts, partnersLength: i32): void {
  for (let element = 0; element < partnersLength; element++)
    partners[element] = search.reached[element] ? nearestPartner(search.pairs, element) : -1;
}

/** Each partner's id, and 1 where n_source . n_target < 0. Without a partner these are 0 and -1. */
export function comparePartners(
  source: Surface,
  target: Surface,
  partners: Ints,
  ids: OutReals,
  opposed: OutReals,
): void {
  for (let element = 0; element < target.mesh.elementCount; element++) {
    const partner = partners[element];
    ids[element] = partner < 0 ? 0 : source.mesh.elementIds[partner];
    if (partner < 0) opposed[element] = -1;
    else {
      const cosine = cosineBetween(source.shapes.normals.from(3 * partner), target.shapes.normals.from(3 * element));
      opposed[element] = cosine < 0 ? 1 : 0;
    }
  }
}
