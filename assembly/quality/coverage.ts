// How well the searches reach the target. An element is mapped if all of them reach it.
import { Bytes, Ints, OutInts, structAt } from "../arrays";
import { inPieces } from "../model/pieces";
import { SearchList } from "./searches";

@unmanaged
export class CoverageSurvey {
  searches: SearchList;
  /** Of each target element: its id and its in-plane points. */
  ids: Ints;
  idsLength: i32;
  counts: Bytes;
  unmappedIds: OutInts;
}

@unmanaged
export class CoverageCounts {
  targetPoints: i32;
  mappedPoints: i32;
  unmappedElements: i32;
  anyReached: bool;
  /** The shortest distance of all, the longest of a reached element, and that element's id. */
  nearest: f64;
  maxDistance: f64;
  farthestId: i32;
}

function isMapped(searches: SearchList, element: i32, id: i32, total: CoverageCounts): bool {
  let mapped = true;
  for (let index = 0; index < searches.addressesLength; index++) {
    const pairs = searches.at(index).pairs;
    const isReached = searches.at(index).reached[element] !== 0;
    if (isReached) total.anyReached = true;
    else mapped = false;
    for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++) {
      const distance = pairs.distance[at];
      if (distance < total.nearest) total.nearest = distance;
      if (!isReached || distance <= total.maxDistance) continue;
      total.maxDistance = distance;
      total.farthestId = id;
    }
  }
  return mapped;
}

function countElements(survey: CoverageSurvey, total: CoverageCounts, first: i32, end: i32): void {
  for (let element = first; element < end; element++) {
    const id = survey.ids[element];
    total.targetPoints += survey.counts[element];
    if (isMapped(survey.searches, element, id, total)) total.mappedPoints += survey.counts[element];
    else survey.unmappedIds[total.unmappedElements++] = id;
  }
}

export function countCoverage(survey: CoverageSurvey): CoverageCounts {
  const total = structAt<CoverageCounts>(memory.data(offsetof<CoverageCounts>()));
  total.nearest = Infinity;
  inPieces(survey, total, survey.idsLength, countElements);
  return total;
}
