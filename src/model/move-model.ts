// What a move or a change of units does to states and element cards.
import { rotateTensors } from "../kernels/tensors.ts";
import { RecordSlot, rowLength, type StateStore } from "./state.ts";

const TENSORS_PER_BATCH = 2048;

/** Turns and scales, in place, the tensors of the records from `first` on. Extra tensors turn but keep their size. */
export function turnRecords(
  store: StateStore,
  first: number,
  turn: readonly number[] | undefined,
  factor: number,
): void {
  const { records, form } = store;
  const batch = new Float64Array(6 * TENSORS_PER_BATCH);
  const homes = new Int32Array(TENSORS_PER_BATCH);
  let page: Float64Array = batch;
  let count = 0;
  const flush = (): void => {
    const filled = batch.subarray(0, 6 * count);
    if (turn) rotateTensors(filled, turn, filled);
    for (let tensor = 0; tensor < count; tensor++) {
      for (let k = 0; k < 6; k++) page[homes[tensor] + k] = batch[6 * tensor + k];
    }
    count = 0;
  };
  const add = (at: number, scale: number): void => {
    for (let k = 0; k < 6; k++) batch[6 * count + k] = page[at + k] * scale;
    homes[count++] = at;
    if (count === TENSORS_PER_BATCH) flush();
  };
  if (!turn && factor === 1) return;
  for (let record = first; record < records.length; record += RecordSlot.count) {
    if (page !== store.pages[records[record + RecordSlot.page]]) flush();
    page = store.pages[records[record + RecordSlot.page]];
    const length = rowLength(store, record);
    const start = records[record + RecordSlot.offset];
    const end = start + length * records[record + RecordSlot.planePoints] * records[record + RecordSlot.layers];
    for (let row = start; row < end; row += length) {
      add(row + form.tensor, factor);
      for (let at = row + length - records[record + RecordSlot.tensors]; at < row + length; at += 6) add(at, 1);
    }
  }
  flush();
}

/** Swaps top and bottom of a record. A mirrored shell that keeps its node order has its normal on the other side. */
export function flipRecord(store: StateStore, record: number): void {
  const { records } = store;
  const page = store.pages[records[record + RecordSlot.page]];
  const length = rowLength(store, record);
  const layerLength = length * records[record + RecordSlot.planePoints];
  const start = records[record + RecordSlot.offset];
  const end = start + layerLength * records[record + RecordSlot.layers];
  const before = page.slice(start, end);
  for (let at = 0; at < before.length; at += layerLength)
    page.set(before.subarray(at, at + layerLength), end - at - layerLength);
  for (let row = start; row < end; row += length) page[row + store.form.position] *= -1;
}
