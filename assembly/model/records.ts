// Work on stored records. What changes values takes a run: records that follow each other in one page.
import { Bytes, Ints, isGiven, Optional, OutInts, OutReals, Reals } from "../arrays";
import { rotate } from "../fit/vectors";
import { rotateTensors } from "../tensors/rotation";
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

const WHOLE_TENSOR = changetype<OutReals>(memory.data(6 * 8, 16));

/** xx yy xy yz zx, of a tensor without a trace. */
function turnDeviator(rotation: Reals, values: OutReals): void {
  for (let at = 0; at < 5; at++) WHOLE_TENSOR[at < 2 ? at : at + 1] = values[at];
  WHOLE_TENSOR[2] = -values[0] - values[1];
  rotateTensors(rotation.at(0), WHOLE_TENSOR.at(0), 1, 0);
  for (let at = 0; at < 5; at++) values[at] = WHOLE_TENSOR[at < 2 ? at : at + 1];
}

/**
 * Turns the `size` history variables from `history` (from 1) on, in the records that have them all. Six are a tensor,
 * five a deviator, and three a vector.
 */
export function turnHistoriesOfRun(run: RecordRun, turns: RecordTurns, history: i32, size: i32): void {
  for (let index = 0; index * RecordSlot.count < run.recordsLength; index++) {
    const record = run.records.from(index * RecordSlot.count);
    if (record[RecordSlot.histories] < history + size - 1) continue;
    const first = run.valuesOf(record).outFrom(run.form.leading + history - 1);
    const rows = record[RecordSlot.planePoints] * record[RecordSlot.layers];
    const length = run.form.rowLength(record);
    const rotation = turns.of(index);
    if (size === 6) rotateTensors(rotation.at(0), first.at(0), rows, 8 * length);
    for (let at = 0; size !== 6 && at < rows * length; at += length) {
      if (size === 5) turnDeviator(rotation, first.outFrom(at));
      else rotate(first.at(at), rotation.at(0), first.at(at));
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
