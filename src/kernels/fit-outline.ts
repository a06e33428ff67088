import { EdgeSlot, type Structs } from "#kernel-layouts";
import { type Scratch, withScratch } from "./scratch.ts";

/** Enough for the rim of most meshes, so that one pass lists it. */
const USUAL_EDGES = 16_384;

/**
 * The free edges of a mesh, its holes' too, each as 4 x element + k: from corner k to the next. Seams at hanging nodes
 * and between parts that touch are left out. The list lies in `space`.
 */
export function findOutline(space: Scratch, mesh: Structs["Mesh"]): Int32Array {
  return withScratch((scratch) => {
    const { wasm } = scratch;
    const filled = (length: number, value: number): Int32Array => scratch.array(Int32Array, length).fill(value);
    const marks = filled(mesh.nodeIds.length, 0);
    wasm.markRimNodes(mesh, marks);
    let edges = space.array(Int32Array, USUAL_EDGES);
    const count = wasm.listRimEdges(mesh, marks, edges);
    if (count > edges.length) {
      edges = space.array(Int32Array, count);
      wasm.listRimEdges(mesh, marks, edges);
    }
    edges = edges.subarray(0, count);
    const rows = scratch.array(Float64Array, EdgeSlot.count * count);
    const length = wasm.measureEdges(mesh, edges, rows);
    if (length === 0) return edges.subarray(0, 0);
    const heads = filled(2 ** Math.ceil(Math.log2(4 * count)), -1);
    const grid = { mesh, edges, rows, cellSize: (2 * length) / count, heads, next: filled(count, -1) };
    return edges.subarray(0, wasm.dropSeams({ ...grid, seams: filled(count, 0) }));
  });
}
