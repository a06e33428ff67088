// The part of the source that lies under the target. A trimmed addendum does not.
import { inPieces } from "../../kernels/face-index.ts";
import { allocate } from "../../kernels/memory.ts";
import { type Scratch, type Struct, withScratch } from "../../kernels/scratch.ts";
import type { SearchOptions } from "../job/job.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Surface } from "../pairing/surface.ts";
import { pinHostSearch } from "./host-search.ts";

/** Settles the open elements of a `Cover`: see assembly/average/covered.ts. */
export type CoverSearch = (scratch: Scratch, cover: Struct<"Cover">, partners: Struct<"FinishedSearch">) => void;

/**
 * For each source element, a target element that it lies under, or -1. That holds for the partners of mapped points,
 * and for elements whose nodes all belong to those. `search` is called if there are others.
 */
export function coverFromDonors(pairing: Pairing, target: Surface, search: CoverSearch): Int32Array {
  const { source, reached } = pairing;
  const count = source.mesh.elementIds.length;
  const over = allocate(Int32Array, count).fill(-1);
  withScratch((scratch) => {
    const { wasm } = scratch;
    const overNode = scratch.array(Int32Array, source.mesh.nodeIds.length).fill(-1);
    const open = scratch.array(Int32Array, count);
    const cover = scratch.pin("Cover", { source, target: target.mesh, over, overNode, open, openCount: 0 });
    const partners = scratch.pin("FinishedSearch", { pairs: pairing, reached });
    inPieces(reached.length, (first, end) => wasm.coverDonors(cover, partners, first, end));
    if (source === target) return;
    inPieces(count, (first, end) => wasm.coverEnclosed(cover, first, end));
    if (cover.openCount > 0) search(scratch, cover, partners);
  });
  return over;
}

/**
 * For a target of shells. A source element lies under it too if its centre is neither beyond the radius, plus the
 * `allowance`, nor beyond a free edge of the mapped elements that draw on its part.
 */
export function findCovered(pairing: Pairing, target: Surface, options: SearchOptions, allowance = 0): Int32Array {
  return coverFromDonors(pairing, target, (scratch, cover) => {
    const search = pinHostSearch(scratch, { pairing, target, options, allowance }, { keepsToPartners: true });
    if (search) inPieces(cover.openCount, (first, end) => scratch.wasm.coverOpen(cover, search, first, end));
  });
}
