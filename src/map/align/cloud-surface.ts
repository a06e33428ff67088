import { KdEntrySlot, Neighbours, PatchSlot } from "#kernel-layouts";
import { countOf, reservePatches } from "../../kernels/fit-patches.ts";
import type { Scratch } from "../../kernels/scratch.ts";
import { NO_SURFACE, type PatchedSurface } from "./patched-surface.ts";

/** A cloud this dense bends so little between neighbours that they can share a patch. */
const DENSE_CLOUD = 30_000;
const RADII_SAMPLED = 1000;

function medianRadius(patches: Float64Array): number {
  const stride = PatchSlot.count * Math.ceil(countOf(patches) / RADII_SAMPLED);
  const radii: number[] = [];
  for (let at = 0; at < patches.length; at += stride)
    if (patches[at + PatchSlot.weight] > 0) radii.push(patches[at + PatchSlot.radius]);
  return radii.sort((a, b) => a - b)[radii.length >> 1] ?? 0;
}

/** The surface that a cloud of finite points samples. Strays, and points with no plane around them, are left out. */
export function cloudSurface(space: Scratch, xyz: Float64Array): PatchedSurface {
  const [{ wasm }, count] = [space, xyz.length / 3];
  if (count < Neighbours.count) return NO_SURFACE;
  const filled = (most: number, fill: (out: Float64Array) => number): Float64Array => {
    const out = reservePatches(space, most);
    return out.subarray(0, PatchSlot.count * fill(out));
  };
  const points = space.array(Float64Array, KdEntrySlot.count * count);
  const all = filled(count, (out) => wasm.coverCloud(xyz, count >= DENSE_CLOUD, points, out));
  const patches = filled(countOf(all), (out) => wasm.dropStrays(all, medianRadius(all), out));
  const area = wasm.totalWeight(patches);
  return { patches, area, spacing: Math.sqrt(area / count), bulge: 0, points };
}

/** Gives each of a cloud's `points` a patch of its own. */
export function unshareCloud(space: Scratch, points: Float64Array): void {
  space.wasm.unshareCloud(points, reservePatches(space, points.length / KdEntrySlot.count));
}
