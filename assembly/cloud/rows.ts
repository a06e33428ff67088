// From a table's rows to the arrays of a cloud.
import { Ints, OutInts, OutReals, Reals } from "../arrays";
import { RecordSlot } from "../model/state";

/** Stores, for each row of `width` values, those of the listed columns. A column of -1 gives 0. */
export function layOutColumns(
  table: Reals,
  tableLength: i32,
  width: i32,
  columns: Ints,
  columnsLength: i32,
  out: OutReals,
): void {
  for (let row = 0, to = 0; row < tableLength; row += width)
    for (let at = 0; at < columnsLength; at++) out[to++] = columns[at] < 0 ? 0 : table[row + columns[at]];
}

/** Each row is a cell on a node of its own. Their ids count from 1. */
export function numberRows(ids: OutInts, idsLength: i32, corners: OutInts): void {
  for (let row = 0; row < idsLength; row++) {
    ids[row] = row + 1;
    v128.store(corners.at(4 * row), i32x4.splat(row));
  }
}

/** How the rows' records lie in their pages. */
@unmanaged
export class RowRecords {
  rowLength: i32;
  histories: i32;
  rowsInPage: i32;
}

/** Gives each row a record of one point. `records` is all 0 at first. */
export function describeRows(layout: RowRecords, recordOf: OutInts, recordOfLength: i32, records: OutInts): void {
  for (let row = 0; row < recordOfLength; row++) {
    const record = records.outFrom(RecordSlot.count * row);
    recordOf[row] = RecordSlot.count * row;
    record[RecordSlot.planePoints] = record[RecordSlot.layers] = 1;
    record[RecordSlot.histories] = layout.histories;
    record[RecordSlot.page] = row / layout.rowsInPage;
    record[RecordSlot.offset] = (row % layout.rowsInPage) * layout.rowLength;
  }
}

/** The position of the first value that does not lie from `least` to `most`, or -1. */
export function findOutsideRange(values: Reals, valuesLength: i32, least: f64, most: f64): i32 {
  for (let at = 0; at < valuesLength; at++) if (!(values[at] >= least && values[at] <= most)) return at;
  return -1;
}

/** Lists the rows layer by layer, and stores where each layer's start and the last one's end. */
export function groupRowsByLayer(
  zeta: Reals,
  zetaLength: i32,
  positions: Reals,
  positionsLength: i32,
  rows: OutInts,
  firstRows: OutInts,
): void {
  let count = 0;
  for (let layer = 0; layer < positionsLength; layer++) {
    firstRows[layer] = count;
    for (let row = 0; row < zetaLength; row++) if (zeta[row] === positions[layer]) rows[count++] = row;
  }
  firstRows[positionsLength] = count;
}

/** Lists the distinct values until `found` is full, and returns their number. */
export function listDistinctValues(values: Reals, valuesLength: i32, found: OutReals, foundLength: i32): i32 {
  let count = 0;
  for (let at = 0; at < valuesLength && count < foundLength; at++) {
    let known = 0;
    while (known < count && found[known] !== values[at]) known++;
    if (known === count) found[count++] = values[at];
  }
  return count;
}
