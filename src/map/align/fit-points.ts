// The automatic fit for bare point clouds.
import { withScratch } from "../../kernels/scratch.ts";
import { matrixRows } from "../../model/affine.ts";
import { cloudSurface } from "./cloud-surface.ts";
import { fit } from "./fit.ts";
import type { PointFit, PointFitOptions } from "./fit-options.ts";

/** Fits one cloud of x y z triples onto another that samples the same surface; by ICP unless told otherwise. */
export function fitPoints(sourceXyz: Float64Array, targetXyz: Float64Array, options: PointFitOptions = {}): PointFit {
  const { move, rms, overlap, poor, open, loose, unsettled } = withScratch((space) => {
    const [source, target] = [sourceXyz, targetXyz].map((xyz) => cloudSurface(space, xyz));
    return fit(space, source, target, { ...options, method: options.method ?? "ICP", pairs: [] });
  });
  const restless = unsettled === undefined ? undefined : "the iterations ran out before the fit came to rest";
  return { transform: matrixRows(move).flat(), rms, overlap, poor: poor?.problem, warning: open ?? loose ?? restless };
}
