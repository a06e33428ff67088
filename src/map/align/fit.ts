// The automatic fit: the pose that find-pose.ts finds, with the verdict on it.
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { IDENTITY } from "../../model/affine.ts";
import type { Mesh } from "../../model/mesh.ts";
import { type FitOptions, type FoundPose, findPose, measureInPlace } from "./find-pose.ts";
import type { PointFitOptions } from "./fit-options.ts";
import { meshSurface } from "./mesh-surface.ts";
import type { PatchedSurface } from "./patched-surface.ts";
import { judgeMeasures, judgePose, type Verdict } from "./verdict.ts";

export type Fit = Pick<FoundPose, "move" | "rms" | "overlap"> & Verdict;

function withoutSurface(source: PatchedSurface, target: PatchedSurface): Fit | undefined {
  if (source.patches.length > 0 && target.patches.length > 0) return undefined;
  const problem = `the ${source.patches.length === 0 ? "source" : "target"} spans no surface`;
  return { move: IDENTITY, rms: 0, overlap: 0, poor: { cause: "surface", problem } };
}

export function fit(space: Scratch, source: PatchedSurface, target: PatchedSurface, options: FitOptions): Fit {
  const empty = withoutSurface(source, target);
  if (empty) return empty;
  const found = findPose(space, source, target, options);
  return { move: found.move, rms: found.rms, overlap: found.overlap, ...judgePose(found, options) };
}

/** Envyo reads GLOBAL_ERR for 4PCS alone, so a value left over from that must not stop a job with ICP. */
const asInJobs = <Options extends PointFitOptions>(options: Options) => ({
  ...options,
  onlyWidens: options.method === "ICP",
});

/** Fits the mid-surface of one mesh onto another's. Throws an InputError for nodal pairs that cannot be right. */
export function fitSurfaces(source: Mesh, target: Mesh, options: FitOptions): Fit {
  return withScratch((space) => fit(space, meshSurface(space, source), meshSurface(space, target), asInJobs(options)));
}

/** The same for two meshes that stay where they lie. */
export function judgeInPlace(source: Mesh, target: Mesh, options: PointFitOptions): Fit {
  return withScratch((space) => {
    const [from, to] = [meshSurface(space, source), meshSurface(space, target)];
    const empty = withoutSurface(from, to);
    if (empty) return empty;
    const found = measureInPlace(space, from, to, options);
    return { move: IDENTITY, rms: found.rms, overlap: found.overlap, ...judgeMeasures(found, asInJobs(options)) };
  });
}
