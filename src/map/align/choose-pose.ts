// From the search's close fits to one pose and its rivals: for clouds, for meshes, and for meshes with nodal pairs.
import type { Held } from "../../kernels/fit-icp.ts";
import type { Affine, Vector } from "../../model/affine.ts";
import { findFreedoms, isAsGood, liesAsClose } from "./ambiguity.ts";
import { holding } from "./directions.ts";
import type { Candidate, Icp } from "./icp.ts";
import { FREE, LEAST_OVERLAP, type Placing, placingsAround } from "./placings.ts";
import { bestOf, fitFrom } from "./poses.ts";
import { MUCH_MORE_OVERLAP, unbeaten } from "./rivals.ts";
import type { Steering } from "./steering.ts";

export interface Choice {
  readonly pose: Candidate & { readonly lastStep?: number };
  /** The directions that the final fit must not change. */
  readonly held: Held;
  /** How far off the pose may be, in the `unsure` directions. */
  readonly doubt: number;
  /** Turns and slides, as in ICP's Hessian. */
  readonly unsure: readonly (readonly number[])[];
  readonly rivals: readonly Affine[];
  /** Whether the nodal pairs decided the `unsure` directions. */
  readonly isLeftToPairs?: boolean;
}

/** Nodal pairs, seen from the moving surface. */
export interface Guide {
  readonly move: Affine;
  readonly ends: readonly (readonly [Vector, Vector])[];
  /** How far off their move may be. */
  readonly doubt: number;
  /** Whether a move leaves their nodes no farther apart than their own error explains. */
  readonly keeps: (move: Affine) => boolean;
}

export function chooseForClouds(icp: Icp, start: Affine, fits: readonly Candidate[]): Choice {
  const best = bestOf(fits);
  const away = ({ move }: Candidate): number => icp.difference(move, start).distance;
  const [chosen, ...others] = fits.filter((other) => isAsGood(icp, other, best)).sort((a, b) => away(a) - away(b));
  const held = findFreedoms(icp, chosen);
  // Along free directions only noise steers ICP, so there the present position decides.
  const fromStart = held.length > 0 ? fitFrom(icp, start, () => true, held) : chosen;
  return {
    pose: isAsGood(icp, fromStart, chosen) ? fromStart : chosen,
    ...{ held, unsure: held, doubt: held.length > 0 ? Infinity : 0 },
    rivals: others.map(({ move }) => move).filter((move) => icp.areDistinct(move, chosen.move)),
  };
}

function choiceOf(pose: Placing, rivals: readonly Affine[]): Choice {
  const { held, doubt, unsure, contrary } = pose;
  const vectors = unsure.map(({ vector }) => vector);
  return { pose, held, doubt, unsure: vectors, rivals: contrary ? [...rivals, contrary] : rivals };
}

/** The close fits that lie as close as the best, one of each set that a slide or a turn in a plane connects. */
function contenders(steering: Steering, fits: readonly Candidate[]): Candidate[] {
  const { icp } = steering;
  const ranked = fits.toSorted((a, b) => b.merit - a.merit);
  const chosen: Candidate[] = [];
  for (const fit of ranked) {
    if (!liesAsClose(icp, fit, ranked[0]) || fit.overlap < LEAST_OVERLAP * ranked[0].overlap) continue;
    if (chosen.every(({ move }) => icp.areDistinct(move, fit.move) && !steering.connects(move, fit.move)))
      chosen.push(fit);
  }
  return chosen;
}

export function chooseForMeshes(steering: Steering, start: Affine, fits: readonly Candidate[]): Choice {
  const { icp } = steering;
  const placings = contenders(steering, fits).flatMap((fit) => placingsAround(steering, fit));
  const [chosen, ...others] = unbeaten(steering, placings, start);
  const apart = (move: Affine): number => icp.difference(move, chosen.move).distance;
  const rivals = others.map(({ move }) => move).filter((move) => apart(move) > icp.tolerance);
  // Holes can meet by chance, so they alone do not justify a pose that sticks out far.
  const fullest = bestOf(fits);
  if (chosen.unsure.length > 0 && fullest.overlap > chosen.overlap + MUCH_MORE_OVERLAP) rivals.push(fullest.move);
  const choice = choiceOf(chosen, rivals);
  if (chosen.isProved || icp.difference(start, chosen.move).degrees > 45) return choice;
  // Where nothing proves a pose, a part that already lies on the other stays where it is.
  const held = holding(steering.weakAt(chosen.move, chosen.held.length));
  const stayed = fitFrom(icp, start, () => true, held);
  const stays = icp.difference(stayed.move, start).distance < 2 * icp.defaultDistance;
  const isAllowed = chosen.doubt > FREE * icp.length || apart(stayed.move) < chosen.doubt;
  return stays && isAllowed && isAsGood(icp, stayed, chosen) ? { ...choice, pose: stayed } : choice;
}

/** The pairs hold the weak directions, unless the shape is more exact and within their reach, or rules their pose out. */
export function chooseByPairs(steering: Steering, guide: Guide, close: Candidate): Choice {
  const { icp } = steering;
  const away = ({ move }: Candidate): number => icp.difference(move, guide.move).distance;
  const placings = placingsAround(steering, close).sort((a, b) => away(a) - away(b));
  const nearest = placings.find(({ isProved }) => isProved) ?? placings[0];
  const byShape = { ...choiceOf(nearest, []), rivals: [] };
  if (nearest.held.length === 0) return byShape;
  if (nearest.doubt < guide.doubt && guide.keeps(nearest.move)) return byShape;

  const weak = steering.weakAt(close.move, nearest.held.length);
  const pose = steering.byPairs(guide.move, weak, guide.ends);
  const apart = icp.difference(pose.move, nearest.move).distance;
  const isExact = nearest.doubt <= icp.tolerance;
  // Nodes of two meshes can be paired no better than to an element, however well the pairs agree with each other.
  const isRounding = nearest.doubt < guide.doubt && apart < Math.max(icp.moving.spacing, icp.fixed.spacing);
  if (isExact && (isRounding || !liesAsClose(icp, pose, nearest))) return byShape;
  const isConfirmed = isExact && apart <= icp.tolerance;
  return {
    pose,
    held: holding(weak),
    doubt: isConfirmed ? 0 : guide.doubt,
    unsure: isConfirmed ? [] : byShape.unsure.length > 0 ? byShape.unsure : weak.map(({ vector }) => vector),
    rivals: nearest.isProved && apart > 2 * Math.max(icp.tolerance, nearest.doubt) ? [nearest.move] : [],
    isLeftToPairs: !isConfirmed,
  };
}
