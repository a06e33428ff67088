// How well the searches reach the target. An element is mapped if all of them reach it.
import { Bytes, OutInts, structAt } from "../arrays";
import { Mesh } from "../model/mesh";
import { SearchList } from "./searches";

@unmanaged
export class CoverageCounts {
  targetPoints: f64;
  mappedPoints: f64;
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

/** `counts` has each element's in-plane points. */
export function countCoverage(searches: SearchList, target: Mesh, counts: Bytes, unmappedIds: OutInts): CoverageCounts {
  const total = structAt<CoverageCounts>(memory.data(offsetof<CoverageCounts>()));
  total.nearest = Infinity;
  for (let element = 0; element < target.elementCount; element++) {
    const id = target.elementIds[element];
    total.targetPoints += counts[element];
    if (isMapped(searches, element, id, total)) total.mappedPoints += counts[element];
    else unmappedIds[total.unmappedElements++] = id;
  }
  return total;
}
