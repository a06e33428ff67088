// The driver chooses the integration points once for each group of target elements that must get the same.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutInts } from "../arrays";
import { enterKey, GroupTable } from "../model/groups";
import { Mesh } from "../model/mesh";
import { ElementState, RecordSlot } from "../model/state";

/**
 * The key is the part, the kind, the number of corners and plies, the plies, and the in-plane points and each T
 * of the record.
 */
function enterPointRule(table: GroupTable, mesh: Mesh, stress: ElementState, element: i32): bool {
  const firstPly = mesh.hasLayUp(element) ? mesh.plies[2 * element] : 0;
  const plies = mesh.hasLayUp(element) ? mesh.plies[2 * element + 1] - firstPly : 0;
  const layers = stress.slotOf(element, RecordSlot.layers);
  const key = table.nextKey(3 + plies + layers);
  if (key.at(0) === 0) return false;
  let length = 0;
  key[length++] = mesh.partIds[element];
  key[length++] = 2 * (16 * plies + mesh.cellKinds[element]) + <i32>mesh.isTriangle(element);
  for (let ply = 0; ply < plies; ply++) key[length++] = mesh.plyThickness[firstPly + ply];
  if (stress.recordOf[element] >= 0) {
    const record = stress.records.from(stress.recordOf[element]);
    const values = stress.form.valuesOf(record, stress.pages).from(stress.form.position);
    const step = record[RecordSlot.planePoints] * stress.form.rowLength(record);
    key[length++] = record[RecordSlot.planePoints];
    for (let layer = 0; layer < layers; layer++) key[length++] = values[layer * step];
  }
  enterKey(table, element, length);
  return true;
}

/** An element that is `skipped` gets the group -1. */
export function groupByPointRule(table: GroupTable, mesh: Mesh, stress: ElementState, skipped: Optional<Bytes>): bool {
  const groupOf = table.groupOf;
  // The last element that was entered, if it has no more than a part and corners to compare.
  let last = -1;
  for (let element = 0; element < mesh.elementCount; element++) {
    const isPlain = stress.recordOf[element] < 0 && !mesh.hasLayUp(element);
    if (isGiven(skipped) && skipped[element] !== 0) groupOf[element] = -1;
    else if (
      isPlain &&
      last >= 0 &&
      mesh.partIds[element] === mesh.partIds[last] &&
      mesh.cellKinds[element] === mesh.cellKinds[last] &&
      mesh.isTriangle(element) === mesh.isTriangle(last)
    )
      groupOf[element] = groupOf[last];
    else if (!enterPointRule(table, mesh, stress, element)) return false;
    else last = isPlain ? element : -1;
  }
  return true;
}

/** Gives each element what the first of its group has. */
export function spreadPoints(
  groupOf: Ints,
  groupOfLength: i32,
  firsts: Ints,
  counts: OutBytes,
  positionsOf: OutInts,
): void {
  for (let element = 0; element < groupOfLength; element++) {
    if (groupOf[element] < 0) continue;
    const first = firsts[groupOf[element]];
    counts[element] = counts[first];
    positionsOf[element] = positionsOf[first];
  }
}
