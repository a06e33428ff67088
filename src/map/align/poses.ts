// Where the moving surface could lie: the search for poses, and the choice among them.
import type { Held } from "../../kernels/fit-icp.ts";
import { type Affine, followedBy, reflection } from "../../model/affine.ts";
import { isAsGood, liesAsClose } from "./ambiguity.ts";
import { carried, holding } from "./directions.ts";
import type { Candidate, Icp } from "./icp.ts";
import { isTight, type Limits, missedLimit } from "./limits.ts";
import { axisAlignments, finerSymmetries, halfTurns } from "./principal-axes.ts";
import type { Steering } from "./steering.ts";

const FINALISTS = 4;
/** Rough fits with less than this share of the best one's merit are not followed up. */
const LEAST_MERIT = 0.6;
/** How far off a start may be, as shares of the part's length. A short reach copes better with little overlap. */
const NEAR = 0.03;
const TURNED = 0.1;
const FAR = 0.25;
/** A fit with less overlap may have slid off. */
const WHOLE = 0.95;

/** Close fits from the best few rough ones that differ from each other and from those `known`. */
function finalists(
  icp: Icp,
  rough: readonly Candidate[],
  known: readonly Candidate[],
  heldAt?: (move: Affine) => Held,
): Candidate[] {
  const ranked = [...rough].sort((a, b) => b.merit - a.merit);
  const chosen: Candidate[] = [];
  for (const candidate of ranked) {
    if (chosen.length === FINALISTS || candidate.merit < LEAST_MERIT * ranked[0].merit) break;
    if ([...known, ...chosen].every(({ move }) => icp.areDistinct(move, candidate.move))) chosen.push(candidate);
  }
  return chosen.map(({ move }) => icp.close(move, heldAt?.(move)));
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

/**
 * Close fits from `given`, from the best `rough` ones, and from the best of these turned on itself. Its three half turns,
 * which reverse a part or turn it over, are followed up however many others look as good.
 */
export function closeFits(icp: Icp, given: Candidate, rough: readonly Candidate[]): Candidate[] {
  const all = [given, ...finalists(icp, rough, [])];
  const { move } = bestOf(all);
  const roughFrom = (start: Affine): Candidate => icp.rough(start, TURNED * icp.length);
  const least = LEAST_MERIT * roughFrom(move).merit;
  for (const half of halfTurns(icp.movingFrame).map((turn) => roughFrom(followedBy(turn, move))))
    if (half.merit >= least) all.push(...finalists(icp, [half], all));
  const turned = [
    ...finerSymmetries(icp.movingFrame).map((turn) => followedBy(turn, move)),
    ...[...halfTurns(icp.fixedFrame), ...finerSymmetries(icp.fixedFrame)].map((turn) => followedBy(move, turn)),
  ].map(roughFrom);
  const hopeful = turned.filter(({ merit }) => merit >= least);
  return [...all, ...finalists(icp, hopeful, all)];
}

/**
 * Where the shapes differ, a slide along a taper or off a bend lowers the distance, and drags every fit away. These
 * fits start from `starts` and keep to them in the weak directions. There are none if the `best` fit is good.
 */
export function anchoredFits(steering: Steering, best: Candidate, starts: readonly Affine[]): Candidate[] {
  const { icp } = steering;
  const isGood = best.rms <= icp.resolution + icp.tolerance / 4 && best.overlap > WHOLE;
  const weak = isGood ? [] : steering.ownWeak();
  if (weak.length === 0) return [];
  const heldAt = (move: Affine): Held => holding(weak.map((direction) => carried(direction, move)));
  const rough = starts.map((start) => icp.rough(start, FAR * icp.length, heldAt(start)));
  return finalists(icp, rough, [], heldAt);
}

/** The best fit of the moving surface's mirror image. `found` is where the surface itself fits best. */
function fitMirrored(icp: Icp, found: Affine): Candidate {
  const { axes, centre } = icp.movingFrame;
  const mirrors = axes.map((axis) => reflection(axis, centre));
  const starts = [
    ...mirrors.map((mirror) => followedBy(mirror, found)),
    ...axisAlignments(icp.movingFrame, icp.fixedFrame).map((move) => followedBy(mirrors[0], move)),
  ];
  const rough = starts.map((start) => icp.rough(start, FAR * icp.length));
  return bestOf(finalists(icp, rough, []));
}

/**
 * The fit of the mirror image, if that is clearly better than `found` and meets the limits. A part for the other side of
 * the car can be so nearly symmetric that it meets them in a wrong pose.
 */
export function betterMirrored(icp: Icp, found: Candidate, limits: Limits): Candidate | undefined {
  const passes = ({ move }: Candidate): boolean => !missedLimit(icp, icp.judge(move), limits);
  if (isTight(icp, found) && passes(found)) return undefined;
  const mirrored = fitMirrored(icp, found.move);
  // A little more overlap proves nothing: a trimmed piece of a symmetric part may find that too.
  const isBetter =
    mirrored.merit > found.merit && (found.overlap < mirrored.overlap / 2 || !liesAsClose(icp, found, mirrored));
  return isBetter && passes(mirrored) ? mirrored : undefined;
}
