// The source part that most of each target part's area finds.
import { Ints, isGiven, Optional, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { GroupMembers } from "../model/groups";
import { FinishedSearch } from "./pairs";

/** A sheet that is farther by less than this share of the target element's size is as near as the nearest. */
const AS_NEAR: f64 = 1e-3;

/** Gives 1 to `wanted[part]` elements of each part, or to all that it has, and 0 to the others. */
export function chooseVoters(parts: GroupMembers, wanted: Ints, counts: OutBytes): void {
  for (let part = 0; part < parts.count; part++) {
    const size = parts.sizeOf(part);
    // Steps of the golden ratio fall in with no mesh's rows.
    for (let voter = 0; voter < min(size, wanted[part]); voter++)
      counts[parts.of(part)[size <= wanted[part] ? voter : <i32>((<u64>(<u32>voter * 0x9e3779b1) * <u64>size) >> 32)]] =
        1;
  }
}

@unmanaged
export class PartVote {
  /** Searches for the target's centres: on all parts, and on the part of each element's own id. */
  nearest: FinishedSearch;
  namesake: Optional<FinishedSearch>;
  areas: Reals;
  /** The group of each source element's part, and the id of each group. */
  partOf: Ints;
  ids: Ints;
  /** By source part, all 0 at first and again at the end. */
  sums: OutReals;
}

/** -1 for none. */
function partFoundBy(vote: PartVote, element: i32): i32 {
  if (vote.nearest.reached[element] === 0) return -1;
  const nearest = vote.nearest.pairs;
  const at = nearest.start[element];
  if (!isGiven(vote.namesake)) return vote.partOf[nearest.donor[at]];
  const namesake = vote.namesake.pairs;
  const isAsNear = namesake.distance[at] <= nearest.distance[at] + AS_NEAR * sqrt(vote.areas[element]);
  return vote.partOf[(isAsNear ? namesake : nearest).donor[at]];
}

/** Stores the source part's group for each target part, or -1. Of parts with equal areas, the lowest id wins. */
export function findBestParts(vote: PartVote, parts: GroupMembers, best: OutInts): void {
  for (let part = 0; part < parts.count; part++) {
    const elements = parts.of(part);
    let most: f64 = 0;
    for (let rank = 0; rank < parts.sizeOf(part); rank++) {
      const found = partFoundBy(vote, elements[rank]);
      if (found < 0) continue;
      vote.sums.add(found, vote.areas[elements[rank]]);
      most = max(most, vote.sums[found]);
    }
    best[part] = -1;
    for (let rank = 0; rank < parts.sizeOf(part); rank++) {
      const found = partFoundBy(vote, elements[rank]);
      if (found < 0) continue;
      if (vote.sums[found] >= (1 - 1e-6) * most && (best[part] < 0 || vote.ids[found] < vote.ids[best[part]]))
        best[part] = found;
      vote.sums[found] = 0;
    }
  }
}
