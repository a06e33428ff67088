// Knots that move the same piece of the source are joined, the more firmly the more of its area they share.
import { OutInts, OutReals, Reals } from "../arrays";
import { PatchSlot } from "../fit/vectors";
import { findShares, SHARES } from "./graph";
import { NEAR, SiteGrid } from "./grid";

export const enum JointRoom {
  /** For each knot, on average. On a single sheet there are about eight. */
  perKnot = 40,
}

@unmanaged
export class Joints {
  count: i32;
  /** Two knots each. */
  knots: OutInts;
  areas: OutReals;
  areasLength: i32;
}

/** Joins the nearest knot of each site to the others that move it. `chains` has an entry a knot and a joint, all -1. */
export function joinKnots(joints: Joints, knots: SiteGrid, sites: Reals, sitesLength: i32, chains: OutInts): void {
  const earlier = chains.outFrom(knots.count);
  for (let site = 0; site < sitesLength; site += PatchSlot.count) {
    const count = findShares(knots, sites.at(site), false);
    let nearest = 0;
    for (let at = 1; at < count; at++) if (SHARES[at] > SHARES[nearest]) nearest = at;
    for (let at = 0; at < count; at++) {
      if (at === nearest) continue;
      const low = min(NEAR[at], NEAR[nearest]);
      const high = max(NEAR[at], NEAR[nearest]);
      let joint = chains[low];
      while (joint >= 0 && joints.knots[2 * joint + 1] !== high) joint = earlier[joint];
      if (joint < 0) {
        if (joints.count === joints.areasLength) continue;
        joint = joints.count++;
        joints.knots[2 * joint] = low;
        joints.knots[2 * joint + 1] = high;
        joints.areas[joint] = 0;
        earlier[joint] = chains[low];
        chains[low] = joint;
      }
      joints.areas.add(joint, sites[site + PatchSlot.weight] * SHARES[at]);
    }
  }
}
