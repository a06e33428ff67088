import { coverCloud, NEIGHBOURS, Patch } from "../../kernels/fit-patches.ts";
import type { Scratch } from "../../kernels/scratch.ts";
import { NO_SURFACE, type Surface } from "./surface.ts";

/** A cloud this dense bends so little between neighbours that they can share a patch. */
const DENSE_CLOUD = 30_000;
/** A patch whose points lie this many times as far apart as usual is made of strays. */
const STRAY = 5;

function medianRadius(patches: Float64Array): number {
  const stride = Patch.values * Math.ceil(patches.length / Patch.values / 1000);
  const radii: number[] = [];
  for (let at = 0; at < patches.length; at += stride)
    if (patches[at + Patch.weight] > 0) radii.push(patches[at + Patch.radius]);
  return radii.sort((a, b) => a - b)[radii.length >> 1] ?? 0;
}

/** The surface that a cloud samples. Strays, and points with no plane around them, are left out. */
export function cloudSurface(space: Scratch, xyz: Float64Array): Surface {
  const count = xyz.length / 3;
  if (count < NEIGHBOURS) return NO_SURFACE;
  const cloud = coverCloud(space, xyz, count >= DENSE_CLOUD);
  const all = space.realsAt(cloud.patches.at, Patch.values * cloud.patches.count);
  const usual = medianRadius(all);
  const patches = new Float64Array(all.length);
  let end = 0;
  let area = 0;
  for (let at = 0; at < all.length; at += Patch.values) {
    const excess = all[at + Patch.radius] / usual;
    // Strays close to the surface pass, but must not outweigh it.
    if (excess > 1.5) all[at + Patch.weight] *= excess > STRAY ? 0 : (1.5 / excess) ** 2;
    if (!(all[at + Patch.weight] > 0)) continue;
    for (let value = 0; value < Patch.values; value++) patches[end++] = all[at + value];
    area += all[at + Patch.weight];
  }
  return { patches: patches.subarray(0, end), area, spacing: Math.sqrt(area / count), bulge: 0, points: cloud.points };
}
