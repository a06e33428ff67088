import { withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import type { Mesh } from "../../model/mesh.ts";

/** By part, in the order of `groupByPart`: the sum of a count that each element has. With `flag`, the number of elements that have that bit. */
export function sumByPart(mesh: Mesh, counts: Uint8Array, flag?: number): Map<number, number> {
  return withScratch((scratch) => {
    const { groupOf, ids } = groupByPart(scratch, mesh);
    const sums = new Int32Array(ids.length);
    scratch.wasm.sumMaskedByPart(groupOf, counts, flag ?? 0xff, sums);
    return new Map(ids.map((id, part) => [id, sums[part] / (flag ?? 1)]));
  });
}
