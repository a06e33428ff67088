// Whether a fit may be used, and what is doubtful in it, in words for the user.
import { rounded } from "../../base/wording.ts";
import type { Agreement } from "../../kernels/fit-icp.ts";
import type { Freedom } from "./directions.ts";
import { type FitOptions, type FoundPose, type Measures, PAIR_SLACK, type Rival } from "./find-pose.ts";
import { DEFAULT_SHARE, type Limits, looseRms, missedLimit, mostRms } from "./limits.ts";
import { FREE } from "./placings.ts";

/** Why a fit must not be used. */
export interface Fault {
  readonly cause: "surface" | "overlap" | "distance" | "mirror" | "pairs";
  readonly problem: string;
}

export interface Verdict {
  readonly poor?: Fault;
  /** What the shape leaves open, if there are no nodal pairs. */
  readonly open?: string;
  /** What only the nodal pairs decide, and so no more exactly than they are chosen. */
  readonly leftToPairs?: string;
  /** How the nodal pairs fall short: they are too rough for what they decide, or the shape contradicts them. */
  readonly doubtfulPairs?: string;
  /** How the surfaces differ beyond their meshing. */
  readonly loose?: string;
  /** How the fit misses a `globalError` that only warns. */
  readonly beyondLimit?: string;
  /** How far ICP still moved the part when its iterations ran out, if that matters. */
  readonly unsettled?: number;
}

/** A step, as a share of the part's length. */
const SETTLED = 1e-4;

function limitFault(found: Measures, limits: Limits): Fault | undefined {
  const { scales, overlap, rms } = found;
  const cause = missedLimit(scales, found, limits);
  if (!cause) return undefined;
  if (cause === "distance") {
    const limit = rounded(mostRms(scales, limits), 3);
    return {
      cause,
      problem: `the surfaces stay an RMS distance of ${rounded(rms, 3)} apart, and ${limit} is the limit`,
    };
  }
  const share = `${Math.floor(1000 * overlap) / 10}% of the smaller surface`;
  const least = rounded(100 * (limits.matchingShare ?? DEFAULT_SHARE));
  return {
    cause,
    problem: `only ${share} lies within ${rounded(scales.matchingDistance, 3)} of the other, and ${least}% must`,
  };
}

function describeLooseness({ byDefault: { rms, clash, overlap }, scales }: Measures): string | undefined {
  if (clash > 0.05 * overlap)
    return `${Math.round(100 * clash)}% of the smaller surface stands off the other by more than ${rounded(scales.defaultDistance, 3)}`;
  if (rms <= looseRms(scales.defaultDistance, scales.resolution)) return undefined;
  return `the surfaces differ by an RMS distance of ${rounded(rms, 3)}, which is more than their meshing explains`;
}

/** By the distances alone. */
export function judgeMeasures(found: Measures, limits: Limits): Verdict {
  const poor = limitFault(found, limits);
  if (poor) return { poor };
  const { globalError = Infinity } = limits;
  const beyond = `the fit's RMS distance of ${rounded(found.rms, 3)} is more than GLOBAL_ERR`;
  return { loose: describeLooseness(found), beyondLimit: found.rms > globalError ? beyond : undefined };
}

function describeMove({ turns, direction }: Freedom): string {
  const sign = Math.sign(direction.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
  const text = direction.map((value) => Number((sign * value).toFixed(2)) + 0).join(", ");
  return turns ? `turn about an axis along (${text})` : `slide along (${text})`;
}

function describeFreedoms(freedoms: readonly Freedom[]): string {
  if (freedoms.length === 3)
    return "the source can slide and turn within the target's surface, as on a flat plate or a sphere";
  if (freedoms.length === 2) return "the source can move two ways within the target's surface, as on a cylinder";
  const example = freedoms[0].turns ? "" : ", as on a straight profile";
  return `the source can ${describeMove(freedoms[0])} and still lie on the target${example}`;
}

function describeGap({ distance, degrees }: Rival): string {
  return degrees > 5 ? `turned by ${Math.round(degrees)} degrees` : `shifted by ${rounded(distance, 3)}`;
}

function describeOpenness({ doubt, freedoms, rivals, scales, byDefault }: FoundPose): string | undefined {
  if (doubt > FREE * scales.length) return describeFreedoms(freedoms);
  // The pose that differs most does the most harm.
  const [rival] = rivals.toSorted((a, b) => b.distance - a.distance);
  if (rival) return `a second pose, ${describeGap(rival)}, fits as well`;
  // Shapes that differ have no exact pose.
  if (doubt <= Math.max(scales.tolerance, byDefault.rms)) return undefined;
  const how = freedoms.length === 1 ? describeMove(freedoms[0]) : "move";
  return `the source can ${how} by about ${rounded(doubt, 2)} and fit as well`;
}

function judgePairs(found: FoundPose, { beforeMorph }: FitOptions): Verdict {
  const { pairs, doubt, freedoms, rivals, scales } = found;
  if (!pairs) return { open: describeOpenness(found) };
  const apart = `where the surfaces meet, the nodes of the pairs lie an RMS distance of ${rounded(pairs.apart, 3)} apart`;
  if (pairs.apart > pairs.own + PAIR_SLACK * scales.length) return { poor: { cause: "pairs", problem: apart } };
  // A morph closes the gaps that the difference of the shapes leaves.
  if (pairs.apart > pairs.explained + (beforeMorph ? scales.defaultDistance : 0))
    return { doubtfulPairs: `${apart}, but their own best move leaves only ${rounded(pairs.own, 3)}` };
  if (rivals.length > 0)
    return { doubtfulPairs: `the nodal pairs hold the source, but its shape fits a pose ${describeGap(rivals[0])}` };
  // Where the shapes differ, even exact pairs miss each other.
  if (doubt > Math.max(scales.tolerance, 2 * found.byDefault.rms))
    return {
      doubtfulPairs: `the pose rests on nodal pairs that are rough, and may be off by about ${rounded(doubt, 2)}`,
    };
  return { leftToPairs: pairs.decide && freedoms.length > 0 ? describeFreedoms(freedoms) : undefined };
}

export function judgePose(found: FoundPose, options: FitOptions): Verdict {
  const { mirrored, lastStep, scales } = found;
  const unsettled = lastStep > SETTLED * scales.length ? lastStep : undefined;
  if (mirrored) {
    const figures = ({ rms, overlap }: Agreement): string =>
      `RMS distance ${rounded(rms, 3)}, overlap ${Math.round(100 * overlap)}%`;
    const problem = `the source's mirror image fits better (${figures(mirrored.image)}) than the source (${figures(mirrored.own)})`;
    return { poor: { cause: "mirror", problem }, unsettled };
  }
  const byDistance = options.beforeMorph ? {} : judgeMeasures(found, options);
  if (byDistance.poor) return { ...byDistance, unsettled };
  return { ...byDistance, ...judgePairs(found, options), unsettled: options.beforeMorph ? undefined : unsettled };
}
