// The automatic fit for bare point clouds.
import { withScratch } from "../../kernels/scratch.ts";
import { matrixRows } from "../../model/affine.ts";
import { cloudSurface } from "./cloud-surface.ts";
import { type FitOptions, fit } from "./fit.ts";

export type PointFitOptions = Partial<Omit<FitOptions, "pairs">>;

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

/** Fits one cloud of x y z triples onto another that samples the same surface; by ICP unless told otherwise. */
export function fitPoints(sourceXyz: Float64Array, targetXyz: Float64Array, options: PointFitOptions = {}): PointFit {
  const { move, rms, overlap, poor, open, loose, unsettled } = withScratch((space) => {
    const [source, target] = [sourceXyz, targetXyz].map((xyz) => cloudSurface(space, xyz));
    return fit(space, source, target, { ...options, method: options.method ?? "ICP", pairs: [] });
  });
  const restless = unsettled === undefined ? undefined : "the iterations ran out before the fit came to rest";
  return { transform: matrixRows(move).flat(), rms, overlap, poor: poor?.problem, warning: open ?? loose ?? restless };
}
