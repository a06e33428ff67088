// Narrows a search from a few target elements to the source elements around them, with a hashed grid. Cells that share
// a slot only keep more elements.
import { Bytes, OutBytes, OutReals } from "../arrays";
import { longestEdge, placePlanePoints } from "../geometry/shapes";
import { Mesh } from "../model/mesh";
import { PointPairs } from "./pairs";

@unmanaged
export class VoterGrid {
  /** Zeros at first, and a power of two of them. */
  slots: OutBytes;
  slotsLength: i32;
  cellSize: f64;
  /** No partner counts that is farther than this. */
  farthest: f64;
  /** The source's longest edge. No place of a shell is farther than that from its centre. */
  edge: f64;
}

const CENTRE = changetype<OutReals>(memory.data(3 * 8, 16));

function cellOf(grid: VoterGrid, axis: i32, offset: f64): i64 {
  return <i64>floor((CENTRE[axis] + offset) / grid.cellSize);
}

function slotOf(grid: VoterGrid, x: i64, y: i64, z: i64): i32 {
  return <i32>((x * 73856093 + y * 19349663 + z * 83492791) & <i64>(grid.slotsLength - 1));
}

/** The nearest place to a voter's centre is no farther than the partner that `pairs` has found for one of its points. */
export function markAroundVoters(grid: VoterGrid, target: Mesh, pairs: PointPairs, voters: Bytes): void {
  for (let element = 0; element < target.elementCount; element++) {
    if (voters[element] === 0) continue;
    const first = pairs.start[element];
    const offCentre = pairs.start[element + 1] - first > 1 ? longestEdge(target, element) : 0;
    const reach = min(grid.farthest, pairs.distance[first] + offCentre) + grid.edge;
    placePlanePoints(target, element, 1, CENTRE);
    for (let x = cellOf(grid, 0, -reach); x <= cellOf(grid, 0, reach); x++)
      for (let y = cellOf(grid, 1, -reach); y <= cellOf(grid, 1, reach); y++)
        for (let z = cellOf(grid, 2, -reach); z <= cellOf(grid, 2, reach); z++) grid.slots[slotOf(grid, x, y, z)] = 1;
  }
}

/** Stores 1 for each source element whose centre lies in a marked cell, and 0 for the others. */
export function flagMarkedElements(grid: VoterGrid, source: Mesh, flags: OutBytes): void {
  for (let element = 0; element < source.elementCount; element++) {
    placePlanePoints(source, element, 1, CENTRE);
    flags[element] = grid.slots[slotOf(grid, cellOf(grid, 0, 0), cellOf(grid, 1, 0), cellOf(grid, 2, 0))];
  }
}
