// The automatic fit: finds the rigid move that lays the source on the target, and says how far it can be trusted.
import { rounded } from "../../base/wording.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { type Affine, apply, IDENTITY, invertedRigid, type Vector } from "../../model/affine.ts";
import type { Mesh } from "../../model/mesh.ts";
import { describeFreedoms, describeRival, findFreedoms, isAsGood } from "./ambiguity.ts";
import type { PointFitOptions } from "./fit-options.ts";
import { searchFourPoint } from "./four-point.ts";
import { type Candidate, Icp } from "./icp.ts";
import { meshSurface } from "./mesh-surface.ts";
import { fitPairs, type NodalPair, rmsOfPairs } from "./nodal-pairs.ts";
import type { PatchedSurface } from "./patched-surface.ts";
import { equalBest, fitFrom, searchAxes } from "./poses.ts";
import { describeLooseness, type Fault, mirrorFault, missedLimit } from "./verdict.ts";

export interface FitOptions extends PointFitOptions {
  readonly method: "ICP" | "4PCS";
  /** None, or 3 to 10. */
  readonly pairs: readonly NodalPair[];
  /** The source is yet to be bent onto the target: the shapes may differ widely, and the limits are applied later. */
  readonly beforeMorph?: boolean;
}

export interface Fit {
  /** Rigid, from the source to the target. */
  readonly move: Affine;
  /** The RMS distance between the surfaces where they overlap. */
  readonly rms: number;
  /** The share of the smaller surface within the matching distance of the other, 0 to 1. */
  readonly overlap: number;
  /** Why the move must not be used. */
  readonly poor?: Fault;
  /** What the shape leaves open, in words for the user. Nodal pairs leave nothing open. */
  readonly open?: string;
  /** What only the nodal pairs decide, and so no more exactly than they are chosen. */
  readonly leftToPairs?: string;
  /** How the surfaces differ, if a wrong pose could do as well. Nodal pairs or a `globalError` settle that. */
  readonly loose?: string;
  /** How far ICP still moved the part when its iterations ran out, if that matters. */
  readonly unsettled?: number;
}

const DEFAULT_BASES = 100;
/** How far the fit may take the nodes of pairs from each other, as a share of the part's length. */
const PAIR_SLACK = 0.1;
const SETTLED = 1e-4;

function searchEverywhere(icp: Icp, options: FitOptions): Candidate[] {
  if (options.method === "ICP") return searchAxes(icp);
  return searchFourPoint(icp, options.maxIterations ?? DEFAULT_BASES, options);
}

/** The equally good poses. The first is the one nearest to where the user put the part, which is the likeliest. */
function rankPoses(icp: Icp, start: Affine, given: Candidate, options: FitOptions): Candidate[] {
  const hasSettled = options.method === "ICP" || !missedLimit(icp, icp.judge(given.move), options);
  if (options.pairs.length > 0 && hasSettled) return [given];
  const away = ({ move }: Candidate): number => icp.difference(move, start).distance;
  return equalBest(icp, given, searchEverywhere(icp, options)).sort((a, b) => away(a) - away(b));
}

export function fit(space: Scratch, source: PatchedSurface, target: PatchedSurface, options: FitOptions): Fit {
  const { pairs, maxIterations, matchingDistance } = options;
  const byPairs = pairs.length > 0 ? fitPairs(pairs) : undefined;
  if (source.patches.length === 0 || target.patches.length === 0) {
    const problem = `the ${source.patches.length === 0 ? "source" : "target"} spans no surface`;
    return { move: IDENTITY, rms: 0, overlap: 0, poor: { cause: "surface", problem } };
  }
  // The smaller surface is the one that moves: most of it has a counterpart.
  const swapped = source.area > target.area;
  const oriented = (move: Affine): Affine => (swapped ? invertedRigid(move) : move);
  const icp = new Icp(space, swapped ? target : source, swapped ? source : target, {
    maxIterations: options.method === "ICP" ? maxIterations : undefined,
    matchingDistance,
    shapesDiffer: options.beforeMorph,
  });
  const keepsPairs = (move: Affine): boolean =>
    !byPairs || rmsOfPairs(pairs, oriented(move)) <= byPairs.rms + PAIR_SLACK * icp.length;

  const start = oriented(byPairs?.move ?? IDENTITY);
  const given = fitFrom(icp, start, keepsPairs);
  const [chosen, ...others] = rankPoses(icp, start, given, options);
  const freedoms = findFreedoms(icp, chosen);
  const rival = others.find(({ move }) => icp.areDistinct(move, chosen.move));
  // Along free directions only noise steers ICP, so there the pairs or the present position decide.
  const held = freedoms.map(({ vector }) => vector);
  const fromStart = held.length > 0 ? fitFrom(icp, start, keepsPairs, held) : undefined;
  const polished = icp.polish(fromStart && isAsGood(icp, fromStart, chosen) ? fromStart : chosen, held);
  const unsettled = polished.lastStep > SETTLED * icp.length ? polished.lastStep : undefined;
  const found = { move: oriented(polished.move), rms: polished.rms, overlap: polished.overlap, unsettled };

  const missed = missedLimit(icp, polished, options);
  const mirrored = missed || !byPairs ? mirrorFault(icp, chosen, options) : undefined;
  const poor = mirrored ?? (options.beforeMorph ? undefined : missed);
  if (poor) return { ...found, poor };
  if (!keepsPairs(polished.move)) {
    const problem = `where the surfaces meet, the nodes of the pairs lie an RMS distance of ${rounded(rmsOfPairs(pairs, found.move), 3)} apart`;
    return { ...found, poor: { cause: "pairs", problem } };
  }

  const toTarget = (direction: Vector): Vector =>
    swapped ? apply({ ...found.move, translation: IDENTITY.translation }, direction) : direction;
  const free = freedoms.length > 0 ? describeFreedoms(freedoms, toTarget) : undefined;
  if (byPairs) return { ...found, leftToPairs: free };
  return {
    ...found,
    open: free ?? (rival && describeRival(icp, rival, chosen)),
    loose:
      options.globalError === undefined && !options.beforeMorph ? describeLooseness(icp, polished.move) : undefined,
  };
}

/** Fits the mid-surface of one mesh onto another's. Throws an InputError for nodal pairs that cannot be right. */
export function fitSurfaces(source: Mesh, target: Mesh, options: FitOptions): Fit {
  return withScratch((space) => fit(space, meshSurface(space, source), meshSurface(space, target), options));
}

/** How well two meshes agree where they lie. */
export function judgeInPlace(
  source: Mesh,
  target: Mesh,
  options: PointFitOptions,
): Pick<Fit, "rms" | "overlap" | "poor" | "loose"> {
  return withScratch((space) => {
    const [moving, fixed] = [source, target].map((mesh) => meshSurface(space, mesh)).sort((a, b) => a.area - b.area);
    const icp = new Icp(space, moving, fixed, { matchingDistance: options.matchingDistance });
    const found = icp.judge(IDENTITY);
    const { rms, overlap } = found;
    return { rms, overlap, poor: missedLimit(icp, found, options), loose: describeLooseness(icp, IDENTITY) };
  });
}
