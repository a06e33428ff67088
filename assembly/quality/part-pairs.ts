// The figures of each target part's pairs, over several searches.
import { Bytes, isGiven, OutInts, OutReals, Reals } from "../arrays";
import { GroupMembers } from "../model/groups";
import { findPercentiles, Percentile } from "./percentiles";
import { SearchList } from "./searches";

/** The i32 that are kept for one part. */
export const enum PartSlot {
  unmappedElements,
  points,
  mappedPoints,
  flippedElements,
  redirectedElements,
  distances,
  slants,
  count,
}

@unmanaged
export class PairSurvey {
  searches: SearchList;
  /** Whether both sides are shells, which have normals. */
  hasPlanes: bool;
  /** By target element. */
  normals: Reals;
  areas: Reals;
  counts: Bytes;
  /** Space for a value of each pair. A slant is 1 - |cos| of the angle between the normals. */
  distances: OutReals;
  slants: OutReals;
}

/** A row for each part: of `PartSlot`, all 0 at first, and twice of `Percentile`. */
@unmanaged
export class PartFigures {
  counts: OutInts;
  distances: OutReals;
  slants: OutReals;
}

function measureElement(survey: PairSurvey, element: i32, total: OutInts): void {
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
      survey.distances[total[PartSlot.distances]] = pairs.distance[at];
      survey.slants[total[PartSlot.slants]] = 1 - abs(cosine);
      total.add(PartSlot.distances, 1);
      total.add(PartSlot.slants, <i32>(survey.hasPlanes && survey.areas[element] > 0));
    }
  }
  total.add(PartSlot.unmappedElements, 1 - mapped);
  total.add(PartSlot.points, survey.counts[element]);
  total.add(PartSlot.mappedPoints, mapped * survey.counts[element]);
  total.add(PartSlot.flippedElements, flipped);
  total.add(PartSlot.redirectedElements, redirected);
}

export function measurePartPairs(survey: PairSurvey, parts: GroupMembers, figures: PartFigures): void {
  for (let part = 0; part < parts.count; part++) {
    const total = figures.counts.outFrom(PartSlot.count * part);
    const elements = parts.of(part);
    for (let rank = 0, count = parts.sizeOf(part); rank < count; rank++) measureElement(survey, elements[rank], total);
    findPercentiles(survey.distances, total[PartSlot.distances], figures.distances.outFrom(Percentile.count * part));
    findPercentiles(survey.slants, total[PartSlot.slants], figures.slants.outFrom(Percentile.count * part));
  }
}
