// Finds the rigid move that lays the source on the target, and measures how far it can be trusted. It returns values
// only: verdict.ts words them.
import type { Agreement } from "../../kernels/fit-icp.ts";
import type { Scratch } from "../../kernels/scratch.ts";
import { type Affine, IDENTITY, invertedRigid } from "../../model/affine.ts";
import { isAsGood } from "./ambiguity.ts";
import { type Choice, chooseByPairs, chooseForClouds, chooseForMeshes, type Guide } from "./choose-pose.ts";
import { type Freedom, freedomOf, turnedBy } from "./directions.ts";
import type { PointFitOptions } from "./fit-options.ts";
import { searchFourPoint } from "./four-point.ts";
import { type Candidate, Icp } from "./icp.ts";
import { type Limits, missedLimit, type Scales } from "./limits.ts";
import { fitPairs, type NodalPair, rmsOfPairs } from "./nodal-pairs.ts";
import type { PatchedSurface } from "./patched-surface.ts";
import { anchoredFits, bestOf, betterMirrored, closeFits, fitFrom, searchAxes } from "./poses.ts";
import { axisAlignments } from "./principal-axes.ts";
import { Steering } from "./steering.ts";

export interface FitOptions extends PointFitOptions, Limits {
  readonly method: "ICP" | "4PCS";
  /** None, or 3 to 10. */
  readonly pairs: readonly NodalPair[];
  /** The source is yet to be bent onto the target: the shapes may differ widely, and the limits are applied later. */
  readonly beforeMorph?: boolean;
}

/** How two surfaces agree in a pose. `overlap` and `clash` are shares of the smaller one. */
export interface Measures extends Agreement {
  /** The share of each side that lies within the matching distance of the other. */
  readonly covered: { readonly source: number; readonly target: number };
  /** At the default matching distance, which no key changes. */
  readonly byDefault: Agreement;
  readonly scales: Scales;
}

export interface Rival {
  readonly move: Affine;
  /** From the pose that was taken: the RMS distance, and the angle. */
  readonly distance: number;
  readonly degrees: number;
}

export interface FoundPose extends Measures {
  /** Rigid, from the source to the target. */
  readonly move: Affine;
  /** Other poses that fit as well. With nodal pairs: where the shape alone would put the source. */
  readonly rivals: readonly Rival[];
  /** How far off the pose may be, in the directions of `freedoms`. These are in the target's frame. */
  readonly doubt: number;
  readonly freedoms: readonly Freedom[];
  /** RMS distances between the nodes of the pairs: in this pose, at their best, and the most that this explains. */
  readonly pairs?: {
    readonly apart: number;
    readonly own: number;
    readonly explained: number;
    readonly decide: boolean;
  };
  /** How the source's mirror image fits, and how the source does on the same sample, if the image is clearly better. */
  readonly mirrored?: { readonly image: Agreement; readonly own: Agreement };
  /** How far the last iteration moved the source. */
  readonly lastStep: number;
}

const DEFAULT_BASES = 100;
/** How far a fit may take the nodes of pairs from each other, as a share of the part's length. */
export const PAIR_SLACK = 0.1;

/** The smaller surface is the one that moves: most of it has a counterpart. */
class Sides {
  readonly icp: Icp;
  readonly swapped: boolean;

  constructor(
    space: Scratch,
    private readonly source: PatchedSurface,
    private readonly target: PatchedSurface,
    options: Partial<FitOptions>,
  ) {
    this.swapped = source.area > target.area;
    this.icp = new Icp(space, this.swapped ? target : source, this.swapped ? source : target, {
      maxIterations: options.method === "ICP" ? options.maxIterations : undefined,
      matchingDistance: options.matchingDistance,
      shapesDiffer: options.beforeMorph,
    });
  }

  /** Takes a move of the source to one of the moving surface, and back. */
  oriented(move: Affine): Affine {
    return this.swapped ? invertedRigid(move) : move;
  }

  measure({ move, rms, overlap, clash }: Candidate): Measures {
    const { length, defaultDistance, matchingDistance, resolution, tolerance, moving } = this.icp;
    const [source, target] = [this.source, this.target].map(({ area }) => overlap * (moving.area / area));
    return {
      ...{ rms, overlap, clash, covered: { source, target }, byDefault: this.icp.judge(move, defaultDistance) },
      scales: { length, defaultDistance, matchingDistance, resolution, tolerance },
    };
  }
}

function guideOf(sides: Sides, pairs: readonly NodalPair[]): Guide & { own: number; explained: number } {
  const { move, rms: own } = fitPairs(pairs);
  // Their best move hides six of their coordinates' errors.
  const error = own * Math.sqrt(pairs.length / (pairs.length - 2));
  const explained = 2 * error + sides.icp.tolerance;
  return {
    ...{ own, explained, move: sides.oriented(move), doubt: (1.5 * error) / Math.sqrt(pairs.length) },
    ends: pairs.map(({ value: [source, target] }) => (sides.swapped ? [target, source] : [source, target])),
    keeps: (other) => rmsOfPairs(pairs, sides.oriented(other)) <= explained,
  };
}

function choose(
  icp: Icp,
  guide: Guide | undefined,
  isNearPairs: (move: Affine) => boolean,
  options: FitOptions,
): Choice {
  const start = guide?.move ?? IDENTITY;
  const given = fitFrom(icp, start, isNearPairs);
  const isIcp = options.method === "ICP";
  const bases = options.maxIterations ?? DEFAULT_BASES;
  const search = (): Candidate[] =>
    closeFits(icp, given, isIcp ? searchAxes(icp) : searchFourPoint(icp, bases, options));
  if (!icp.doubted) return chooseForClouds(icp, start, search());
  const steering = new Steering(icp, icp.doubted);
  if (!guide) {
    const fits = search();
    const starts = [start, ...axisAlignments(icp.movingFrame, icp.fixedFrame)];
    return chooseForMeshes(steering, start, [...fits, ...anchoredFits(steering, bestOf(fits), starts)]);
  }
  const near = bestOf([given, ...anchoredFits(steering, given, [start])]);
  const best = isIcp || !missedLimit(icp, icp.judge(near.move), options) ? near : bestOf(search());
  return chooseByPairs(steering, guide, isAsGood(icp, near, best) ? near : best);
}

/** Both surfaces must have patches. Throws an InputError for nodal pairs that cannot be right. */
export function findPose(
  space: Scratch,
  source: PatchedSurface,
  target: PatchedSurface,
  options: FitOptions,
): FoundPose {
  const sides = new Sides(space, source, target, options);
  const { icp } = sides;
  const guide = options.pairs.length > 0 ? guideOf(sides, options.pairs) : undefined;
  const apart = (move: Affine): number => rmsOfPairs(options.pairs, sides.oriented(move));
  const isNearPairs = (move: Affine): boolean => !guide || apart(move) <= guide.own + PAIR_SLACK * icp.length;
  const isKept = guide && options.maxIterations === 0;
  const choice: Choice = isKept
    ? { pose: icp.judge(guide.move), held: [], doubt: guide.doubt, unsure: [], rivals: [], isLeftToPairs: true }
    : choose(icp, guide, isNearPairs, options);
  const polished = isKept ? { ...choice.pose, lastStep: 0 } : icp.polish(choice.pose, choice.held);
  const move = sides.oriented(polished.move);
  const checksMirror = !isKept && (!guide || missedLimit(icp, polished, options));
  const image = checksMirror ? betterMirrored(icp, choice.pose, options) : undefined;
  const toTarget = sides.swapped ? move : IDENTITY;
  return {
    ...sides.measure(polished),
    move,
    rivals: choice.rivals.map((other) => ({ move: sides.oriented(other), ...icp.difference(other, polished.move) })),
    doubt: choice.doubt,
    freedoms: choice.unsure
      .map(freedomOf)
      .map(({ turns, direction }) => ({ turns, direction: turnedBy(toTarget, direction) })),
    pairs: guide && {
      apart: apart(polished.move),
      own: guide.own,
      explained: guide.explained,
      decide: choice.isLeftToPairs ?? false,
    },
    mirrored: image && { image, own: choice.pose },
    // Left to itself, the steering may drift along a free direction, which is told otherwise.
    lastStep: Math.max(polished.lastStep, icp.maxIterations ? (choice.pose.lastStep ?? 0) : 0),
  };
}

/** How two surfaces agree where they lie. */
export function measureInPlace(
  space: Scratch,
  source: PatchedSurface,
  target: PatchedSurface,
  { matchingDistance }: PointFitOptions,
): Measures {
  const sides = new Sides(space, source, target, { matchingDistance });
  return sides.measure(sides.icp.judge(IDENTITY));
}
