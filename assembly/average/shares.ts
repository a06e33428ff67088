// What the samples leave, for elements of any kind. A share sums the samples of one source point that went to one
// target point. Shares are made in the order of the source's elements, and all sums keep that order.
import { OutBytes, OutInts, OutReals } from "../arrays";
import { GroupMembers } from "../model/groups";
import { Vote } from "./vote";

@unmanaged
export class Shares {
  /** The source element, shifted by `pointBits`, plus its point. */
  donors: OutInts;
  /** The target element, and its point. */
  hosts: OutInts;
  hostPoints: OutBytes;
  /** The samples' area or volume, which decides between parts. */
  sizes: OutReals;
  /** NaN without a thickness. */
  volumes: OutReals;
  count: i32;
  capacity: i32;
}

export const enum Sampled {
  /** Some of the element's samples have no thickness, so all count by their area. */
  lacksThickness = 1,
  /** It has more samples than one sheet can send. */
  crowded = 2,
  /** It has too few, and a radius so small that it may be the cause. */
  starved = 4,
}

/** What each target element got. */
@unmanaged
export class SampledElements {
  shares: Shares;
  /** 2 for shells, and 3 for solids. */
  pointBits: i32;
  /** Its shares. */
  members: GroupMembers;
  /** The source part that it uses, the size of that part's samples, and their volume over their size, or NaN. */
  parts: OutInts;
  sizes: OutReals;
  means: OutReals;
  flags: OutBytes;
  vote: Vote;
}

/** Returns the share of two points, which is empty if it is new. The donor's element has those from `first` on. */
export function shareOf(shares: Shares, first: i32, donor: i32, host: i32, hostPoint: i32): i32 {
  for (let at = shares.count - 1; at >= first; at--)
    if (shares.hosts[at] === host && shares.donors[at] === donor && shares.hostPoints[at] === hostPoint) return at;
  const at = shares.count++;
  shares.donors[at] = donor;
  shares.hosts[at] = host;
  shares.hostPoints[at] = hostPoint;
  shares.sizes[at] = 0;
  shares.volumes[at] = 0;
  return at;
}
