// Where the moving surface could lie: the search for poses, and the choice among them.
import type { Held } from "../../kernels/fit-icp.ts";
import { type Affine, followedBy, reflection } from "../../model/affine.ts";
import { isAsGood } from "./ambiguity.ts";
import type { Candidate, Icp } from "./icp.ts";
import { axisAlignments, likelySymmetries } from "./principal-axes.ts";

const FINALISTS = 4;
/** Rough fits with less than this share of the best one's merit are not followed up. */
const LEAST_MERIT = 0.6;
/** How far off a start may be, as shares of the part's length. A short reach copes better with little overlap. */
const NEAR = 0.03;
const TURNED = 0.1;
const FAR = 0.25;

/** Close fits from the best few rough ones that differ from each other and from those `known`. */
function finalists(icp: Icp, rough: readonly Candidate[], known: readonly Candidate[]): Candidate[] {
  const ranked = [...rough].sort((a, b) => b.merit - a.merit);
  const chosen: Candidate[] = [];
  for (const candidate of ranked) {
    if (chosen.length === FINALISTS || candidate.merit < LEAST_MERIT * ranked[0].merit) break;
    if ([...known, ...chosen].every(({ move }) => icp.areDistinct(move, candidate.move))) chosen.push(candidate);
  }
  return chosen.map(({ move }) => icp.close(move));
}

export function bestOf(candidates: readonly Candidate[]): Candidate {
  return candidates.reduce((best, other) => (other.merit > best.merit ? other : best));
}

/** The close fit from one start. It goes far only for a clearly better pose that `isAllowed`. */
export function fitFrom(icp: Icp, start: Affine, isAllowed: (move: Affine) => boolean, held: Held = []): Candidate {
  const [near, far] = [NEAR, FAR].map((reach) => icp.close(icp.rough(start, reach * icp.length, held).move, held));
  return isAllowed(far.move) && !isAsGood(icp, near, bestOf([near, far])) ? far : near;
}

export function searchAxes(icp: Icp): Candidate[] {
  return axisAlignments(icp.movingFrame, icp.fixedFrame).map((start) => icp.rough(start, FAR * icp.length));
}

/** The close fits that are as good as the best, out of `given`, the `rough` ones and the best one turned on itself. */
export function equalBest(icp: Icp, given: Candidate, rough: readonly Candidate[]): Candidate[] {
  const all = [given, ...finalists(icp, rough, [])];
  const leader = bestOf(all);
  const turned = [
    ...likelySymmetries(icp.movingFrame).map((turn) => followedBy(turn, leader.move)),
    ...likelySymmetries(icp.fixedFrame).map((turn) => followedBy(leader.move, turn)),
  ].map((move) => icp.rough(move, TURNED * icp.length));
  all.push(...finalists(icp, turned, all));
  const best = bestOf(all);
  return all.filter((other) => isAsGood(icp, other, best));
}

/** The best fit of the moving surface's mirror image. `found` is where the surface itself fits best. */
export function fitMirrored(icp: Icp, found: Affine): Candidate {
  const { axes, centre } = icp.movingFrame;
  const mirrors = axes.map((axis) => reflection(axis, centre));
  const starts = [
    ...mirrors.map((mirror) => followedBy(mirror, found)),
    ...axisAlignments(icp.movingFrame, icp.fixedFrame).map((move) => followedBy(mirrors[0], move)),
  ];
  const rough = starts.map((start) => icp.rough(start, FAR * icp.length));
  return bestOf(finalists(icp, rough, []));
}
