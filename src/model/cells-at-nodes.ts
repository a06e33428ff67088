import type { Structs } from "#kernel-layouts";
import type { Scratch } from "../kernels/scratch.ts";
import type { Mesh } from "./mesh.ts";

/** The solids at each node, and the most at one. They lie in scratch memory. */
export type CellsAtNodes = Structs["NodeCells"] & { readonly most: number };

/** Leaves out the cells whose count is 0. */
export function cellsAtNodes(scratch: Scratch, mesh: Mesh, counts?: Uint8Array): CellsAtNodes {
  const starts = scratch.array(Int32Array, mesh.nodeIds.length + 2).fill(0);
  const most = scratch.wasm.countCellsAtNodes({ mesh, counts, starts });
  const around = { mesh, counts, starts, cells: scratch.array(Int32Array, starts[starts.length - 1]), most };
  scratch.wasm.listCellsAtNodes(around);
  return around;
}
