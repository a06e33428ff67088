// What a move does to the elements of a mesh. Its nodes are moved by `movePoints`.
import { Bytes, Ints, isGiven, OutInts, OutReals } from "../arrays";
import { CellKind } from "./mesh";

@unmanaged
export class MovedCells {
  cellKinds: Bytes;
  cellKindsLength: i32;
  corners: OutInts;
  upperNodes: OutInts;
  thickness: OutReals;
  thicknessLength: i32;
  plies: Ints;
  plyThickness: OutReals;
  plyThicknessLength: i32;
}

export function scaleCells(cells: MovedCells, factor: f64): void {
  for (let at = 0; at < cells.thicknessLength; at++) cells.thickness[at] = cells.thickness[at] * factor;
  for (let at = 0; at < cells.plyThicknessLength; at++) cells.plyThickness[at] = cells.plyThickness[at] * factor;
}

/**
 * A mirrored shell that keeps its node order has its normal on the other side, so its plies are reversed. A mirrored
 * thick shell would be inside out; with top and bottom swapped it is sound, and turned over like a shell.
 */
export function turnOverCells(cells: MovedCells): void {
  const plyThickness = cells.plyThickness;
  for (let element = 0; element < cells.cellKindsLength; element++) {
    if (cells.cellKinds[element] === CellKind.thickShell) {
      const lower = v128.load(cells.corners.at(4 * element));
      v128.store(cells.corners.at(4 * element), v128.load(cells.upperNodes.at(4 * element)));
      v128.store(cells.upperNodes.at(4 * element), lower);
    } else if (isGiven(cells.plies)) {
      for (let low = cells.plies[2 * element], high = cells.plies[2 * element + 1] - 1; low < high; low++, high--) {
        const ply = plyThickness[low];
        plyThickness[low] = plyThickness[high];
        plyThickness[high] = ply;
      }
    }
  }
}
