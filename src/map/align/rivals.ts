// The choice among poses: by distance, by how much of the surfaces they cover, and by the edges that meet.
import type { Affine } from "../../model/affine.ts";
import { liesAsClose } from "./ambiguity.ts";
import { LEAST_SUPPORT, type Placing } from "./placings.ts";
import type { Steering } from "./steering.ts";

/** The least length of outline, as a share of the part's, that tells two poses apart: half of a small hole. */
const TELLING = 0.012;
/** Where each pose has edges of its own, one must have this many times the other's. */
const CLEARLY = 4;
/** A support below this share of the part's length may have come about by chance. */
const FLIMSY = 0.004;
/** How many times its length a support counts in the order of poses that remain alike. */
const SUPPORT_WORTH = 20;
const MORE_OVERLAP = 0.02;
export const MUCH_MORE_OVERLAP = 0.1;
/** A pose this near the present position, as a share of the part's length, is where the user put the part. */
const IN_PLACE = 0.1;

function beats({ icp, outlines }: Steering, a: Placing, b: Placing): boolean {
  const isSupported = (pose: Placing): boolean => pose.meeting().support >= LEAST_SUPPORT * icp.length;
  if (!b.isProved && isSupported(a)) return true;
  if (!a.isProved && isSupported(b)) return false;
  if (!liesAsClose(icp, b, a) && a.overlap >= b.overlap - MORE_OVERLAP) return true;
  // Less of a shape lies closer more easily.
  if (!liesAsClose(icp, a, b) && b.overlap >= a.overlap - MORE_OVERLAP) return false;
  // Poses that nothing proves could slide to where other edges meet.
  if (!a.isProved || !b.isProved) return false;
  const onlyIn = (one: Placing, other: Placing): number =>
    outlines?.lengthOnlyIn(one.meeting().samples, other.meeting().samples) ?? 0;
  const [own, other] = [onlyIn(a, b), onlyIn(b, a)];
  const telling = TELLING * icp.length;
  // It takes more than a few edges to outweigh a greater overlap.
  const least = a.overlap < b.overlap - MORE_OVERLAP ? 10 * telling : telling;
  const [support, against] = [a, b].map((pose) => pose.meeting().support);
  // Long edges of shapes that differ may meet better in a wrong pose, but holes do not.
  if (own >= Math.max(least, CLEARLY * other)) return against <= support + FLIMSY * icp.length;
  if (own >= least && against < FLIMSY * icp.length && support > FLIMSY * icp.length + CLEARLY * against) return true;
  if (a.overlap > b.overlap + MUCH_MORE_OVERLAP && support > against) return true;
  return other < telling && a.overlap > b.overlap + MORE_OVERLAP;
}

/** The poses that no other beats, the likeliest first. */
export function unbeaten(steering: Steering, all: readonly Placing[], start: Affine): Placing[] {
  if (all.length === 1) return [...all];
  const { icp } = steering;
  const standing = all.filter((pose) => !all.some((other) => other !== pose && beats(steering, other, pose)));
  // Poses that beat each other in a circle are alike.
  const left = standing.length > 0 ? standing : all;
  const away = ({ move }: Placing): number => icp.difference(move, start).distance;
  const worth = ({ merit, meeting }: Placing): number =>
    merit * (1 + (meeting().length + SUPPORT_WORTH * meeting().support) / (3 * icp.length));
  const most = Math.max(...left.map(worth));
  const isLikely = (pose: Placing): boolean => away(pose) < IN_PLACE * icp.length || worth(pose) >= 0.96 * most;
  return left.toSorted((a, b) => Number(isLikely(b)) - Number(isLikely(a)) || away(a) - away(b));
}
