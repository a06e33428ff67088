// What each source element gives to a search: the number of its in-plane points, or 0.
import { Bytes, Ints, isGiven, Optional, OutBytes, Reals } from "../arrays";
import { enterKey, GroupTable } from "../model/groups";
import { ElementState, RecordSlot } from "../model/state";
import { Oddity } from "./odd-elements";

/** Counts the points of a state's records, and returns the flags that it has set. */
export function countGivenPoints(state: ElementState, counts: OutBytes, flags: OutBytes): i32 {
  const recordOf = state.recordOf;
  const records = state.records;
  let all = 0;
  for (let element = 0; element < state.recordOfLength; element++) {
    let count = 0;
    let flag = 0;
    if (recordOf[element] >= 0) {
      const record = records.from(recordOf[element]);
      count = record[RecordSlot.planePoints];
      if (count > 1 && count !== 4) flag |= Oddity.unplacedPoints;
      if (record[RecordSlot.thermalGroups] > 0 && record[RecordSlot.thermalSize] > 0) flag |= Oddity.thermalValues;
    }
    if (count === 0) flag |= Oddity.givesNothing;
    counts[element] = count;
    flags[element] = flag;
    all |= flag;
  }
  return all;
}

/** Likewise, one point for each element that has a thickness at its corners. */
export function countThickness(thickness: Reals, counts: OutBytes, countsLength: i32, flags: OutBytes): i32 {
  let all = 0;
  for (let element = 0; element < countsLength; element++) {
    const isMissing = isNaN(thickness[4 * element]);
    counts[element] = isMissing ? 0 : 1;
    flags[element] = isMissing ? Oddity.givesNothing : 0;
    all |= flags[element];
  }
  return all;
}

/**
 * Sets the counts of elements without an area to 0, if `areas` are given. Returns how many distinct
 * points are left.
 */
export function keepSoundGivers(areas: Optional<Reals>, counts: OutBytes, countsLength: i32): i32 {
  let total = 0;
  for (let element = 0; element < countsLength; element++) {
    if (isGiven(areas) && !(areas[element] > 0)) counts[element] = 0;
    total += counts[element] === 4 ? 4 : min(counts[element], 1);
  }
  return total;
}

/** Groups the elements whose rows mean the same: of one part, with as many histories and tensors. */
export function groupByRowMeaning(table: GroupTable, partIds: Ints, state: ElementState): bool {
  const groupOf = table.groupOf;
  let part = 0;
  let histories = -1;
  let tensors = 0;
  for (let element = 0; element < state.recordOfLength; element++) {
    groupOf[element] = 0;
    if (state.recordOf[element] < 0) continue;
    const record = state.records.from(state.recordOf[element]);
    if (
      partIds[element] === part &&
      record[RecordSlot.histories] === histories &&
      record[RecordSlot.tensors] === tensors
    ) {
      groupOf[element] = table.latest;
      continue;
    }
    const key = table.nextKey(3);
    if (key.at(0) === 0) return false;
    part = partIds[element];
    histories = record[RecordSlot.histories];
    tensors = record[RecordSlot.tensors];
    key[0] = part;
    key[1] = histories;
    key[2] = tensors;
    enterKey(table, element, 3);
  }
  return true;
}

/** Whether the same elements give something. */
export function areSameGivers(a: Bytes, aLength: i32, b: Bytes): bool {
  let at = 0;
  while (at < aLength && (a[at] === 0) === (b[at] === 0)) at++;
  return at === aLength;
}

export function areSameBytes(a: Bytes, aLength: i32, b: Bytes): bool {
  let at = 0;
  while (at + 16 <= aLength && !v128.any_true(v128.xor(v128.load(a.at(at)), v128.load(b.at(at))))) at += 16;
  while (at < aLength && a[at] === b[at]) at++;
  return at === aLength;
}
