// Springback bends a sheet and hardly stretches it. So a source that differs from a part is that part's only if the
// morph of its job would lay it there closely, and with little stretch.
import { withScratch } from "../kernels/scratch.ts";
import { measureInPlace } from "../map/align/find-pose.ts";
import { looseRms } from "../map/align/limits.ts";
import { meshSurface } from "../map/align/mesh-surface.ts";
import { findBend } from "../map/morph/find-bend.ts";
import type { Mesh } from "../model/mesh.ts";

export type Bending = "springback" | "doubtful" | "another shape";

/** The largest change of a length, and the RMS distance that is left over the most that the meshing explains. */
const SPRINGBACK = { stretch: 0.01, looseness: 1 };
const ANOTHER_SHAPE = { stretch: 0.01, looseness: 2.5 };
const PATCHES = 5000;

/** `source` lies roughly on `part`. */
export function tryBending(source: Mesh, part: Mesh): Bending {
  return withScratch((space) => {
    const after = { ...source, xyz: source.xyz.slice() };
    findBend(space, source, part, [])?.apply(after.xyz);
    const turns = space.array(Float64Array, 9 * source.elementIds.length);
    const { stretch } = space.wasm.measureDistortion({ before: source, after, turns });
    const [bent, target] = [after, part].map((mesh) => meshSurface(space, mesh, true, PATCHES));
    const { rms, scales } = measureInPlace(space, bent, target, {});
    const looseness = rms / looseRms(scales.defaultDistance, scales.resolution);
    if (stretch <= SPRINGBACK.stretch && looseness <= SPRINGBACK.looseness) return "springback";
    return stretch > ANOTHER_SHAPE.stretch && looseness > ANOTHER_SHAPE.looseness ? "another shape" : "doubtful";
  });
}
