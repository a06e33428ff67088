// Holds target points to lists of source parts. Parts are numbered as groups; list k < their count is part k alone.
import { Ints, OutInts } from "../arrays";
import { GroupMembers } from "../model/groups";
import { FinishedSearch, PointPairs } from "./pairs";
import { addQuery, PointQueries } from "./second-search";

/** Gives each point the list of its element's part. */
export function spreadLists(
  start: Ints,
  partOf: Ints,
  partOfLength: i32,
  listOfPart: Ints,
  listOfPoint: OutInts,
): void {
  for (let element = 0; element < partOfLength; element++)
    for (let at = start[element]; at < start[element + 1]; at++) listOfPoint[at] = listOfPart[partOf[element]];
}

@unmanaged
export class LeadingSearch {
  search: FinishedSearch;
  /** By source element. */
  partOf: Ints;
  /** Whether it also leads the points that may draw on any part. */
  leadsAll: bool;
}

/** Narrows the list of each point that an earlier search has reached to the part that it found there. */
export function followLead(lead: LeadingSearch, start: Ints, startLength: i32, listOfPoint: OutInts): void {
  const pairs = lead.search.pairs;
  for (let element = 0; element < startLength - 1; element++) {
    if (lead.search.reached[element] === 0) continue;
    for (let at = start[element]; at < start[element + 1]; at++) {
      const leading = min(pairs.start[element] + at - start[element], pairs.start[element + 1] - 1);
      if (lead.leadsAll || listOfPoint[at] >= 0) listOfPoint[at] = lead.partOf[pairs.donor[leading]];
    }
  }
}

function holds(lists: GroupMembers, list: i32, part: i32): bool {
  for (let rank = 0; rank < lists.sizeOf(list); rank++) if (lists.of(list)[rank] === part) return true;
  return false;
}

/** Lists the points whose partners are of none of their parts. */
export function listStrays(pairs: PointPairs, partOf: Ints, lists: GroupMembers, list: PointQueries): void {
  for (; list.takesNext(); list.next++) {
    for (let at = pairs.start[list.next]; at < pairs.start[list.next + 1]; at++) {
      const own = list.listOfPoint[at];
      if (own >= 0 && pairs.distance[at] < Infinity && !holds(lists, own, partOf[pairs.donor[at]]))
        addQuery(list, at, 0);
    }
  }
}
