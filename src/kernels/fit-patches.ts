import { buildTree } from "./nearest.ts";
import type { Scratch } from "./scratch.ts";

/** A patch is a small flat disc of a surface: x y z of its centre, its radius, its unit normal and its weight. */
export const Patch = { radius: 3, normal: 4, weight: 7, values: 8, bytes: 64 } as const;
/** How many points, itself included, give a point of a cloud its plane. */
export const NEIGHBOURS = 13;

export const ENTRY_BYTES = 32;

/** Patches in scratch memory. */
export interface Placed {
  readonly at: number;
  readonly count: number;
}

export interface Indexed extends Placed {
  readonly tree: number;
}

export function placePatches(space: Scratch, patches: Float64Array): Placed {
  return { at: space.copyIn(patches), count: patches.length / Patch.values };
}

function copyPoints(from: Float64Array, fromStep: number, to: Float64Array, toStep: number): void {
  for (let source = 0, target = 0; source < from.length; source += fromStep, target += toStep) {
    to[target] = from[source];
    to[target + 1] = from[source + 1];
    to[target + 2] = from[source + 2];
  }
}

export function indexPatches(space: Scratch, patches: Float64Array): Indexed {
  const { at, count } = placePatches(space, patches);
  const centres = space.reserve(24 * count);
  copyPoints(patches, Patch.values, space.realsAt(centres, 3 * count), 3);
  const tree = buildTree(space, centres, count);
  space.free(centres);
  return { at, count, tree };
}

/** Places patches in the order, and with the radii, that the pair search needs. */
export function placeSites(space: Scratch, patches: Float64Array): Placed {
  const { at, count } = placePatches(space, patches);
  const entries = space.reserve(ENTRY_BYTES * count);
  const tagOf = (entry: number): number => (entries + ENTRY_BYTES * entry + 24) / 4;
  copyPoints(patches, Patch.values, space.realsAt(entries, 4 * count), 4);
  for (let site = 0; site < count; site++) space.integers[tagOf(site)] = site * Patch.values;
  space.wasm.orderEntries(entries, entries + ENTRY_BYTES * count);
  for (let site = 0; site < count; site++) {
    const first = space.integers[tagOf(site)];
    space.reals.set(patches.subarray(first, first + Patch.values), at / 8 + site * Patch.values);
  }
  space.wasm.encloseSites(at, at + count * Patch.bytes);
  return { at, count };
}

/** The points of a cloud in scratch memory, each of which knows its patch. */
export interface Cloud {
  readonly points: Placed;
  readonly patches: Placed;
}

/**
 * Covers at least NEIGHBOURS finite points with patches: one each, unless neighbours have `shared` ones. A patch weighs
 * as the area of its points, and nothing if they span no plane.
 */
export function coverCloud(space: Scratch, xyz: Float64Array, shared: boolean): Cloud {
  const count = xyz.length / 3;
  const first = space.reserve(ENTRY_BYTES * count);
  const end = first + ENTRY_BYTES * count;
  const at = space.reserve(Patch.bytes * count);
  copyPoints(xyz, 3, space.realsAt(first, 4 * count).fill(0), 4);
  space.wasm.orderEntries(first, end);
  const patchesEnd = space.wasm.coverCloud(first, end, shared, at);
  return { points: { at: first, count }, patches: { at, count: (patchesEnd - at) / Patch.bytes } };
}

/** Gives each point of a covered cloud a patch of its own, but for those on weightless ones: strays stay strays. */
export function unshareCloud(space: Scratch, { at, count }: Placed): void {
  space.wasm.coverCloud(at, at + ENTRY_BYTES * count, false, space.reserve(Patch.bytes * count));
}
