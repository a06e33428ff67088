// What a move does to the elements of a mesh. Its nodes are moved by `movePoints`.
import { Bytes, Ints, isGiven, OutInts, OutReals, Reals } from "../arrays";
import { dot, rotate } from "../fit/vectors";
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
  scaleValues(cells.thickness, cells.thicknessLength, factor);
  scaleValues(cells.plyThickness, cells.plyThicknessLength, factor);
}

function swapFaces(cells: MovedCells, element: i32): void {
  const lower = v128.load(cells.corners.at(4 * element));
  v128.store(cells.corners.at(4 * element), v128.load(cells.upperNodes.at(4 * element)));
  v128.store(cells.upperNodes.at(4 * element), lower);
}

/**
 * A mirrored shell that keeps its node order has its normal on the other side, so its plies are reversed. A mirrored
 * thick shell would be inside out; with top and bottom swapped it is sound, and turned over like a shell.
 */
export function turnOverCells(cells: MovedCells): void {
  const plyThickness = cells.plyThickness;
  for (let element = 0; element < cells.cellKindsLength; element++) {
    if (cells.cellKinds[element] === CellKind.thickShell) swapFaces(cells, element);
    else if (isGiven(cells.plies)) {
      for (let low = cells.plies[2 * element], high = cells.plies[2 * element + 1] - 1; low < high; low++, high--) {
        const ply = plyThickness[low];
        plyThickness[low] = plyThickness[high];
        plyThickness[high] = ply;
      }
    }
  }
}

function swapCorners(corners: OutInts, a: i32, b: i32): void {
  const node = corners[a];
  corners[a] = corners[b];
  corners[b] = node;
}

/** A mirrored solid is inside out. This numbers its corners so that its volume has the sign that it had. */
export function turnOutSolids(cells: MovedCells): void {
  for (let element = 0; element < cells.cellKindsLength; element++) {
    const kind = cells.cellKinds[element];
    if (kind === CellKind.tetrahedron) swapCorners(cells.corners, 4 * element, 4 * element + 1);
    else if (kind === CellKind.pyramid) swapCorners(cells.corners, 4 * element + 1, 4 * element + 3);
    else if (kind !== CellKind.oddSolid) swapFaces(cells, element);
  }
}

/** Turns the material axes a and d of each cell. Without a d, a solid has an angle in the place of a, which stays. */
export function turnAxes(axes: OutReals, axesLength: i32, rotation: Reals, areOfSolids: bool): void {
  for (let at = 0; at < axesLength; at += 6) {
    if (areOfSolids && dot(axes.at(at + 3), axes.at(at + 3)) === 0) continue;
    rotate(axes.at(at), rotation.at(0), axes.at(at));
    rotate(axes.at(at + 3), rotation.at(0), axes.at(at + 3));
  }
}

export function scaleValues(values: OutReals, valuesLength: i32, factor: f64): void {
  for (let at = 0; at < valuesLength; at++) values[at] = values[at] * factor;
}
