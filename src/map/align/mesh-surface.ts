import { PatchSlot } from "#kernel-layouts";
import { sampleOutline } from "../../kernels/fit-outline-matches.ts";
import { countOf, reservePatches } from "../../kernels/fit-patches.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { PatchedSurface } from "./patched-surface.ts";

/** Elements are cut into about this many patches, so that the nearest patch lies on the nearest element. */
const FEWEST_PATCHES = 20_000;

/** The mid-surface of a mesh. Patches weigh as their area, so that the fit does not depend on the meshing. */
export function meshSurface(space: Scratch, mesh: Mesh, smooth = true, fewest = FEWEST_PATCHES): PatchedSurface {
  return withScratch((scratch) => {
    const [{ wasm }, count] = [scratch, mesh.elementIds.length];
    const shapes = { normals: scratch.array(Float64Array, 3 * count), areas: scratch.array(Float64Array, count) };
    wasm.measureShapes(mesh, shapes.normals, shapes.areas);
    const surface = scratch.pin("Surface", { mesh, shapes });
    const nodeNormals = smooth ? scratch.array(Float64Array, mesh.xyz.length) : undefined;
    if (nodeNormals) wasm.averageNormals(surface, nodeNormals);

    const area = wasm.totalArea(surface);
    const size = Math.sqrt(area / fewest);
    const patches = reservePatches(space, wasm.countPatches(surface, size));
    const doubts = space.array(Float64Array, countOf(patches));
    const tally = wasm.cutIntoPatches(surface, nodeNormals, size, patches, doubts);
    return {
      patches: patches.subarray(0, PatchSlot.count * tally.count),
      area,
      spacing: Math.sqrt(area / count),
      bulge: Math.sqrt(tally.squaredHeights / area),
      doubts: doubts.subarray(0, tally.count),
      outline: (spacing) => sampleOutline(space, mesh, spacing),
      faceted: () => meshSurface(space, mesh, false),
    };
  });
}
