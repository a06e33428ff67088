// The limits that a fit must meet.
import type { Agreement } from "../../kernels/fit-icp.ts";
import type { FitLimits } from "./fit-options.ts";

/** The lengths by which a fit is measured. */
export interface Scales {
  /** The smaller surface's length. */
  readonly length: number;
  readonly defaultDistance: number;
  readonly matchingDistance: number;
  /** RMS distances up to this say more about the meshing than about the pose. */
  readonly resolution: number;
  /** A pose that may be farther off than this is in doubt. */
  readonly tolerance: number;
}

export interface Limits extends FitLimits {
  /** `globalError` counts only where it is above the default. */
  readonly onlyWidens?: boolean;
}

export const DEFAULT_SHARE = 0.5;
/** An RMS distance, as a share of the matching distance. A rail on itself, the wrong way round, gives 0.2 to 0.4. */
const POOR = 0.15;

/** The RMS distance beyond which two shapes differ by more than their meshing explains. */
export const looseRms = (defaultDistance: number, resolution: number): number =>
  0.04 * defaultDistance + resolution / 2;

/** Whether the two surfaces agree as closely as their meshes allow. */
export function isTight({ resolution }: Scales, { rms, clash }: Agreement): boolean {
  return rms <= resolution && clash <= 0.01;
}

export function mostRms({ matchingDistance, defaultDistance }: Scales, { globalError, onlyWidens }: Limits): number {
  const usual = POOR * Math.max(matchingDistance, defaultDistance);
  return Math.max(globalError ?? usual, onlyWidens ? usual : 0);
}

export function missedLimit(
  scales: Scales,
  { overlap, rms }: Agreement,
  limits: Limits,
): "overlap" | "distance" | undefined {
  if (overlap < (limits.matchingShare ?? DEFAULT_SHARE) || overlap === 0) return "overlap";
  return rms > mostRms(scales, limits) ? "distance" : undefined;
}
