// Work on stored records. What changes values takes a run: records that follow each other in one page.
import { Bytes, Ints, isGiven, Optional, OutInts, OutReals, Reals, structAt } from "../arrays";
import { hasGaussPoints } from "../geometry/solids";
import { DeclaredSlot, fitsInto, turnDeclared } from "../tensors/declared";
import { rotateTensors } from "../tensors/rotation";
import { Mesh } from "./mesh";
import { ElementState, RecordSlot, RowForm } from "./state";

/** Some records, and the stretch of their page from the first one's values to the end of the last one's. */
@unmanaged
export class RecordRun {
  form: RowForm;
  records: Ints;
  recordsLength: i32;
  values: OutReals;

  @inline
  valuesOf(record: Ints): OutReals {
    return this.values.outFrom(record[RecordSlot.offset] - this.records[RecordSlot.offset]);
  }
}

/** The length in `records` of the run that starts there, and that spans about `mostValues` at most. */
export function runLength(records: Ints, recordsLength: i32, mostValues: i32): i32 {
  let end = RecordSlot.count;
  for (; end < recordsLength && records[end + RecordSlot.page] === records[RecordSlot.page]; end += RecordSlot.count) {
    const offset = records[end + RecordSlot.offset];
    if (
      offset <= records[end - RecordSlot.count + RecordSlot.offset] ||
      offset - records[RecordSlot.offset] > mostValues
    )
      break;
  }
  return end;
}

/** Rotations, by rows: one for all records, or one for each element. None turns nothing. */
@unmanaged
export class RecordTurns {
  matrices: Reals;
  /** The element of each record of the run, if each has its own; -1 for a record that none uses. */
  owners: Optional<Ints>;

  @inline
  of(index: i32): Reals {
    return isGiven(this.owners) ? this.matrices.from(9 * max(0, this.owners[index])) : this.matrices;
  }
}

/** `owners` has an entry a record, and starts as -1. */
export function listOwners(recordOf: Ints, recordOfLength: i32, owners: OutInts): void {
  for (let element = 0; element < recordOfLength; element++)
    if (recordOf[element] >= 0) owners[recordOf[element] / RecordSlot.count] = element;
}

/** How many elements use a record that `owners` gives to another, and how many values those records hold. */
@unmanaged
export class Sharers {
  count: i32;
  values: f64;
}

export function countSharers(state: ElementState, owners: Ints): Sharers {
  const sharers = structAt<Sharers>(memory.data(offsetof<Sharers>(), 8));
  for (let element = 0; element < state.recordOfLength; element++) {
    const record = state.recordOf[element];
    if (record < 0 || owners[record / RecordSlot.count] === element) continue;
    sharers.count++;
    sharers.values += state.form.valueCount(state.records.from(record));
  }
  return sharers;
}

/** Copies of a state's tables, with room for more records, and a page for their values. */
@unmanaged
export class RecordCopies {
  records: OutInts;
  recordOf: OutInts;
  page: i32;
  values: OutReals;
}

/** Gives each of the sharers a copy of its record. */
export function copyForSharers(state: ElementState, owners: Ints, copies: RecordCopies): void {
  let next = state.recordsLength;
  let offset = 0;
  for (let element = 0; element < state.recordOfLength; element++) {
    const start = state.recordOf[element];
    if (start < 0 || owners[start / RecordSlot.count] === element) continue;
    const record = state.records.from(start);
    const count = state.form.valueCount(record);
    memory.copy(copies.values.at(offset), state.form.valuesOf(record, state.pages).at(0), 8 * <usize>count);
    memory.copy(copies.records.at(next), record.at(0), 4 * RecordSlot.count);
    copies.records[next + RecordSlot.page] = copies.page;
    copies.records[next + RecordSlot.offset] = offset;
    copies.recordOf[element] = next;
    next += RecordSlot.count;
    offset += count;
  }
}

function turnRecord(run: RecordRun, record: Ints, rotation: Reals, factor: f64): void {
  const values = run.valuesOf(record);
  const rows = record[RecordSlot.planePoints] * record[RecordSlot.layers];
  const length = run.form.rowLength(record);
  const tensor = run.form.tensor;
  for (let row = 0; factor !== 1 && row < rows; row++)
    for (let at = row * length + tensor; at < row * length + tensor + 6; at++) values[at] = values[at] * factor;
  if (!isGiven(rotation)) return;
  rotateTensors(rotation.at(0), values.at(tensor), rows, 8 * length);
  for (let at = length - record[RecordSlot.tensors]; at < length; at += 6)
    rotateTensors(rotation.at(0), values.at(at), rows, 8 * length);
}

/** Scales each row's tensor, and turns it and the extra tensors. */
export function turnRun(run: RecordRun, turns: RecordTurns, factor: f64): void {
  for (let index = 0; index * RecordSlot.count < run.recordsLength; index++)
    turnRecord(run, run.records.from(index * RecordSlot.count), turns.of(index), factor);
}

/** Turns the declared tensors and directions, in the records that hold them. */
export function turnHistoriesOfRun(run: RecordRun, turns: RecordTurns, declared: Ints, declaredLength: i32): void {
  for (let index = 0; index * RecordSlot.count < run.recordsLength; index++) {
    const record = run.records.from(index * RecordSlot.count);
    const histories = run.valuesOf(record).outFrom(run.form.leading);
    const length = run.form.rowLength(record);
    const end = record[RecordSlot.planePoints] * record[RecordSlot.layers] * length;
    for (let at = 0; at < declaredLength; at += DeclaredSlot.count) {
      const entry = declared.from(at);
      if (!fitsInto(entry, record[RecordSlot.histories])) continue;
      for (let row = 0; row < end; row += length) turnDeclared(entry, turns.of(index), histories.outFrom(row));
    }
  }
}

function flipRecord(run: RecordRun, record: Ints): void {
  const values = run.valuesOf(record);
  const length = run.form.rowLength(record);
  const layerLength = length * record[RecordSlot.planePoints];
  const end = layerLength * record[RecordSlot.layers];
  for (let lower = 0, upper = end - layerLength; lower < upper; lower += layerLength, upper -= layerLength) {
    for (let at = 0; at < layerLength; at++) {
      const value = values[lower + at];
      values[lower + at] = values[upper + at];
      values[upper + at] = value;
    }
  }
  for (let at = run.form.position; at < end; at += length) values[at] = -values[at];
}

/** Swaps top and bottom of each record, but for those whose byte in `kinds`, if given, has a bit of `spared`. */
export function flipRun(run: RecordRun, kinds: Bytes, spared: i32): void {
  for (let index = 0; index * RecordSlot.count < run.recordsLength; index++)
    if (!isGiven(kinds) || (kinds[index] & spared) === 0) flipRecord(run, run.records.from(index * RecordSlot.count));
}

/** Swaps the first four points of each record that has eight with the last four, as a hexahedron's faces swap. */
export function swapHalvesOfRun(run: RecordRun): void {
  for (let at = 0; at < run.recordsLength; at += RecordSlot.count) {
    const record = run.records.from(at);
    if (record[RecordSlot.planePoints] !== 8) continue;
    const values = run.valuesOf(record);
    const half = 4 * run.form.rowLength(record);
    for (let column = 0; column < half; column++) {
      const value = values[column];
      values[column] = values[half + column];
      values[half + column] = value;
    }
  }
}

/** The first solid with several points whose places are not known, or -1. */
export function findUnplacedPoints(mesh: Mesh, state: ElementState): i32 {
  for (let element = 0; element < state.recordOfLength; element++) {
    const count = state.slotOf(element, RecordSlot.planePoints);
    if (count > 1 && !hasGaussPoints(mesh, element, count)) return element;
  }
  return -1;
}

/** The most histories of any of these records; -1 if there are none. */
export function mostHistoriesOf(records: Ints, recordsLength: i32): i32 {
  let most = -1;
  for (let at = RecordSlot.histories; at < recordsLength; at += RecordSlot.count) most = max(most, records[at]);
  return most;
}

/** The most histories of any element; -1 if none has a record. */
export function mostHistoriesInUse(state: ElementState): i32 {
  let most = -1;
  for (let element = 0; element < state.recordOfLength; element++)
    if (state.recordOf[element] >= 0) most = max(most, state.slotOf(element, RecordSlot.histories));
  return most;
}

/** The first element with at least `least` histories and fewer than `end`; -1 for none. */
export function findHistoryCount(state: ElementState, least: i32, end: i32): i32 {
  for (let element = 0; element < state.recordOfLength; element++) {
    const count = state.slotOf(element, RecordSlot.histories);
    if (count >= least && count < end) return element;
  }
  return -1;
}
