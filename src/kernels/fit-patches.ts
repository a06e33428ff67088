// Patches are small flat discs of a surface, laid out as `PatchSlot` says.
import { PatchSlot } from "#kernel-layouts";
import { buildTree } from "./nearest.ts";
import type { Scratch } from "./scratch.ts";

/** Patches in scratch memory, and the address of the search tree over their centres. */
export interface Indexed {
  readonly patches: Float64Array;
  readonly tree: number;
}

export const countOf = (patches: Float64Array): number => patches.length / PatchSlot.count;

export function reservePatches(space: Scratch, count: number): Float64Array {
  return space.array(Float64Array, PatchSlot.count * count);
}

export function indexPatches(space: Scratch, patches: Float64Array): Indexed {
  const centres = space.array(Float64Array, 3 * countOf(patches));
  space.wasm.listCentres(patches, centres);
  const tree = buildTree(space, centres.byteOffset, countOf(patches));
  space.free(centres.byteOffset);
  return { patches, tree };
}
