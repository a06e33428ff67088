// For each node of a solid mesh, the cells that have it as a corner.
import { Bytes, isGiven, Optional, OutInts } from "../arrays";
import { distinctCorners } from "../geometry/solids";
import { Mesh } from "../model/mesh";
import { inPieces } from "../model/pieces";

@unmanaged
export class NodeCells {
  mesh: Mesh;
  /** A cell with 0 is left out. */
  counts: Optional<Bytes>;
  /** Where each node's cells start in `cells`. It has two entries more than nodes, all 0 at first. */
  starts: OutInts;
  cells: Optional<OutInts>;
}

/** Without `cells`, it only counts. */
function visitCorners(list: NodeCells, mesh: Mesh, first: i32, end: i32): void {
  const starts = list.starts;
  const cells = list.cells;
  for (let cell = first; cell < end; cell++) {
    if (isGiven(list.counts) && list.counts[cell] === 0) continue;
    for (let corners = distinctCorners(mesh.cellKinds[cell]); corners !== 0; corners &= corners - 1) {
      const slot = mesh.solidNode(cell, ctz(corners)) + (isGiven(cells) ? 1 : 2);
      if (isGiven(cells)) cells[starts[slot]] = cell;
      starts.add(slot, 1);
    }
  }
}

/** The first step, without `cells`. Returns the most cells at one node; the last of `starts` is how many in all. */
export function countCellsAtNodes(list: NodeCells): i32 {
  inPieces(list, list.mesh, list.mesh.elementCount, visitCorners);
  let most = 0;
  for (let slot = 2; slot < list.mesh.nodeCount + 2; slot++) {
    most = max(most, list.starts[slot]);
    list.starts.add(slot, list.starts[slot - 1]);
  }
  return most;
}

export function listCellsAtNodes(list: NodeCells): void {
  inPieces(list, list.mesh, list.mesh.elementCount, visitCorners);
}
