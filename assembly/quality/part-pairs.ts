// The figures of the pairs of one target part, over several searches.
import { Bytes, Ints, isGiven, OutInts, OutReals, Reals, structAt } from "../arrays";
import { inPieces } from "../model/pieces";
import { SearchList } from "./searches";

@unmanaged
export class PairSurvey {
  searches: SearchList;
  /** By target element. */
  normals: Reals;
  areas: Reals;
  counts: Bytes;
  /** These get a value for each pair of a reached element. A slant is 1 - |cos| of the angle between the normals. */
  distances: OutReals;
  slants: OutReals;
}

@unmanaged
export class PartCounts {
  unmappedElements: i32;
  points: i32;
  mappedPoints: i32;
  flippedElements: i32;
  redirectedElements: i32;
  distances: i32;
  slants: i32;
}

function measureElement(survey: PairSurvey, element: i32, total: PartCounts): void {
  const searches = survey.searches;
  const normal = survey.normals.from(3 * element);
  let mapped = 1;
  let flipped = 0;
  let redirected = 0;
  for (let index = 0; index < searches.addressesLength; index++) {
    const search = searches.at(index);
    const pairs = search.pairs;
    mapped &= search.reached[element];
    if (search.reached[element] === 0) continue;
    if (isGiven(search.redirected)) redirected |= search.redirected[element];
    for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++) {
      const cosine = pairs.cosineAt(at, normal);
      flipped |= <i32>(cosine < 0);
      survey.distances[total.distances++] = pairs.distance[at];
      if (survey.areas[element] > 0) survey.slants[total.slants++] = 1 - abs(cosine);
    }
  }
  total.unmappedElements += 1 - mapped;
  total.points += survey.counts[element];
  total.mappedPoints += mapped * survey.counts[element];
  total.flippedElements += flipped;
  total.redirectedElements += redirected;
}

export function measurePartPairs(survey: PairSurvey, elements: Ints, elementsLength: i32): PartCounts {
  const total = structAt<PartCounts>(memory.data(offsetof<PartCounts>()));
  for (let rank = 0; rank < elementsLength; rank++) measureElement(survey, elements[rank], total);
  return total;
}

/** The searches share one source, whose parts are numbered. */
@unmanaged
export class DrawnParts {
  searches: SearchList;
  partOf: Ints;
  /** By part: how many elements draw on it, 0 at first, and the last one that did, -1 at first. */
  elements: OutInts;
  lastElement: OutInts;
  /** The parts that are drawn on, as they come up. */
  drawn: OutInts;
  count: i32;
}

function drawElements(parts: DrawnParts, elements: Ints, first: i32, end: i32): void {
  const searches = parts.searches;
  for (let rank = first; rank < end; rank++) {
    const element = elements[rank];
    for (let index = 0; index < searches.addressesLength; index++) {
      if (searches.at(index).reached[element] === 0) continue;
      const pairs = searches.at(index).pairs;
      for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++) {
        const part = parts.partOf[pairs.donor[at]];
        if (parts.lastElement[part] === element) continue;
        if (parts.elements[part] === 0) parts.drawn[parts.count++] = part;
        parts.elements.add(part, 1);
        parts.lastElement[part] = element;
      }
    }
  }
}

/** Returns the number of parts that the elements draw on. */
export function countDrawnParts(parts: DrawnParts, elements: Ints, elementsLength: i32): i32 {
  parts.count = 0;
  inPieces(parts, elements, elementsLength, drawElements);
  return parts.count;
}
