// Some elements of a mesh as a small mesh of their own, in a time that does not grow with the rest.
import { Ints, OutInts, OutReals } from "../arrays";
import { midSurfaceCorner } from "../geometry/shapes";
import { Mesh } from "../model/mesh";
import { copyVector } from "./vectors";

@unmanaged
export class PickedShells {
  /** For each node of the whole mesh; -1 before and after. */
  positions: OutInts;
  corners: OutInts;
  /** Room for four nodes an element. */
  xyz: OutReals;
}

/** Stores the elements' mid-surface, and returns the number of its nodes. */
export function pickShells(mesh: Mesh, elements: Ints, elementsLength: i32, picked: PickedShells): i32 {
  const positions = picked.positions;
  let count = 0;
  for (let at = 0; at < 4 * elementsLength; at++) {
    const node = mesh.corners[4 * elements[at >> 2] + (at & 3)];
    if (positions[node] < 0) {
      copyVector(picked.xyz.at(3 * count), midSurfaceCorner(mesh, elements[at >> 2], at & 3).at(0));
      positions[node] = count++;
    }
    picked.corners[at] = positions[node];
  }
  for (let at = 0; at < 4 * elementsLength; at++) positions[mesh.corners[4 * elements[at >> 2] + (at & 3)]] = -1;
  return count;
}
