// What *PART_MOVE, *NODE_TRANSFORM and *NODE_THICKNESS do to a mesh. `nodes` has four positions an element, and a
// negative one for a node that is not there.
import { Bytes, Ints, OutBytes, OutReals, Reals } from "../arrays";
import { movePoints } from "../geometry/points";
import { Mesh } from "../model/mesh";

export function markNodesOf(nodes: Ints, nodesLength: i32, isChosen: Bytes, marks: OutBytes): void {
  for (let at = 0; at < nodesLength; at++) if (isChosen[at >> 2] !== 0 && nodes[at] >= 0) marks[nodes[at]] = 1;
}

/** Marks each element that has a node whose mark is `wanted`. */
export function markElementsAt(nodes: Ints, nodesLength: i32, marks: Bytes, wanted: bool, found: OutBytes): void {
  for (let at = 0; at < nodesLength; at++)
    if (nodes[at] >= 0 && (marks[nodes[at]] !== 0) === wanted) found[at >> 2] = 1;
}

export function invertMarks(marks: OutBytes, marksLength: i32): void {
  for (let at = 0; at < marksLength; at++) marks[at] = <i32>(marks[at] === 0);
}

export function moveMarkedPoints(
  linear: Reals,
  translation: Reals,
  marks: Bytes,
  marksLength: i32,
  xyz: OutReals,
): void {
  for (let node = 0; node < marksLength; node++)
    if (marks[node] !== 0) movePoints(linear, translation, xyz.outFrom(3 * node), 3);
}

/** out = xyz - shifts, at the marked points. */
export function takeBackShifts(xyz: Reals, shifts: Reals, marks: Bytes, marksLength: i32, out: OutReals): void {
  for (let at = 0; at < 3 * marksLength; at++) if (marks[at / 3] !== 0) out[at] = xyz[at] - shifts[at];
}

/** Gives a shell without a lay-up the thickness of each corner that has one, and marks it. Returns how many it marked. */
export function overrideThickness(mesh: Mesh, ofNodes: Reals, thickness: OutReals, isOverridden: OutBytes): i32 {
  let count = 0;
  for (let element = 0; element < mesh.elementCount; element++) {
    if (mesh.isThickShell(element) || mesh.hasLayUp(element)) continue;
    for (let at = 4 * element; at < 4 * element + 4; at++) {
      if (ofNodes[mesh.corners[at]] === 0) continue;
      thickness[at] = ofNodes[mesh.corners[at]];
      isOverridden[element] = 1;
    }
    count += isOverridden[element];
  }
  return count;
}
