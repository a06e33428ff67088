// Whether a fit may be used.

import { rounded } from "../../base/wording.ts";
import type { Affine } from "../../model/affine.ts";
import { liesAsClose } from "./ambiguity.ts";
import type { FitLimits } from "./fit-options.ts";
import type { Candidate, Icp } from "./icp.ts";
import { fitMirrored } from "./poses.ts";

/** Why a fit must not be used. */
export interface Fault {
  readonly cause: "surface" | "overlap" | "distance" | "mirror" | "pairs";
  readonly problem: string;
}

export const DEFAULT_SHARE = 0.5;
/** RMS distances, as shares of the matching distance. A rail on itself, the wrong way round, gives 0.2 to 0.4. */
const POOR = 0.15;
const LOOSE = 0.04;

/** Whether the two surfaces agree as closely as their meshes allow. */
export function isTight(icp: Icp, { rms, clash }: Candidate): boolean {
  return rms <= icp.resolution && clash <= 0.01;
}

export function missedLimit(icp: Icp, { overlap, rms }: Candidate, limits: FitLimits): Fault | undefined {
  const { matchingDistance, defaultDistance } = icp;
  const { matchingShare = DEFAULT_SHARE, globalError = POOR * Math.max(matchingDistance, defaultDistance) } = limits;
  if (overlap < matchingShare || overlap === 0) {
    const share = `${Math.floor(1000 * overlap) / 10}% of the smaller surface`;
    const problem = `only ${share} lies within ${rounded(matchingDistance, 3)} of the other, and ${rounded(100 * matchingShare)}% must`;
    return { cause: "overlap", problem };
  }
  if (rms <= globalError) return undefined;
  const problem = `the surfaces stay an RMS distance of ${rounded(rms, 3)} apart, and ${rounded(globalError, 3)} is the limit`;
  return { cause: "distance", problem };
}

/** A part for the other side of the car can be so nearly symmetric that it meets the limits in a wrong pose. */
export function mirrorFault(icp: Icp, found: Candidate, limits: FitLimits): Fault | undefined {
  const passes = ({ move }: Candidate): boolean => !missedLimit(icp, icp.judge(move), limits);
  if (isTight(icp, found) && passes(found)) return undefined;
  const mirrored = fitMirrored(icp, found.move);
  // A little more overlap proves nothing: a trimmed piece of a symmetric part may find that too.
  const isBetter =
    mirrored.merit > found.merit && (found.overlap < mirrored.overlap / 2 || !liesAsClose(icp, found, mirrored));
  if (!isBetter || !passes(mirrored)) return undefined;
  const [own, image] = [found, mirrored].map(
    ({ rms, overlap }) => `RMS distance ${rounded(rms, 3)}, overlap ${Math.round(100 * overlap)}%`,
  );
  return { cause: "mirror", problem: `the source's mirror image fits better (${image}) than the source (${own})` };
}

/** Words for a fit that meets the default limits but could still be a wrong one. */
export function describeLooseness(icp: Icp, move: Affine): string | undefined {
  const { rms, clash, overlap } = icp.judge(move);
  if (clash > 0.05 * overlap)
    return `${Math.round(100 * clash)}% of the smaller surface stands off the other by more than ${rounded(icp.matchingDistance, 3)}`;
  if (rms <= LOOSE * icp.defaultDistance + icp.resolution / 2) return undefined;
  return `the surfaces differ by an RMS distance of ${rounded(rms, 3)}, which is more than their meshing explains`;
}
