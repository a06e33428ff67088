// The part of the source that lies under the target. A trimmed addendum does not.
import { inPieces } from "../../kernels/face-index.ts";
import { allocate } from "../../kernels/memory.ts";
import { withScratch } from "../../kernels/scratch.ts";
import type { SearchOptions } from "../job/job.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Surface } from "../pairing/surface.ts";
import { pinHostSearch } from "./host-search.ts";

/**
 * For each source element, a target element that it lies under, or -1. That holds for the partners of mapped points,
 * and for elements whose nodes all belong to those. Any other lies under the target if its centre is neither beyond
 * the radius nor beyond a free edge of the mapped elements that draw on its part.
 */
export function findCovered(pairing: Pairing, target: Surface, options: SearchOptions): Int32Array {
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
    const search =
      cover.openCount > 0 && pinHostSearch(scratch, { pairing, target, options }, { keepsToPartners: true });
    if (search) inPieces(cover.openCount, (first, end) => wasm.coverOpen(cover, search, first, end));
  });
  return over;
}
