// The fit's options and its result for points. They are part of the package's declarations, so this file imports nothing.

export interface FitLimits {
  /** The greatest RMS distance of a good fit. */
  readonly globalError?: number;
  /** The least overlap of a good fit, 0 to 1. */
  readonly matchingShare?: number;
}

export interface PointFitOptions extends FitLimits {
  readonly method?: "ICP" | "4PCS";
  /** ICP: the most iterations at each level of detail. 4PCS: the most bases. */
  readonly maxIterations?: number;
  /** How near the other surface a point must lie to count as matched. */
  readonly matchingDistance?: number;
}

export interface PointFit {
  /** 4 x 4, by rows: the rigid move that takes a source point (x, y, z, 1) onto the target. */
  readonly transform: number[];
  /** The RMS distance between the surfaces where they overlap. */
  readonly rms: number;
  /** The share of the smaller surface within the matching distance of the other, 0 to 1. */
  readonly overlap: number;
  /** Why the transform must not be used, if so. */
  readonly poor: string | undefined;
  /** Why the transform may be a wrong one although it fits, if so. */
  readonly warning: string | undefined;
}
