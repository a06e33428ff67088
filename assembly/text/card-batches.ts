// Reads many like records in one call. A batch ends before the first record that needs the driver's care.
// One that ends the window does: the file may be cut off in it.

import { CARD, peekLine, readCard, readRows, setAskDriver } from "./card-reader";
import { cursor } from "./cursor";

function endsWindow(): bool {
  return cursor.position >= cursor.end;
}

function rewind(before: v128): void {
  v128.store(changetype<usize>(cursor), before);
}

/**
 * Reads up to `most` records of one card, or of two if `secondCount` is not 0. Each gives a row of f64: its values,
 * then its position and the count of lines before it. Returns the number of rows.
 */
export function readCardBatch(
  widths: u32,
  count: i32,
  secondWidths: u32,
  secondCount: i32,
  most: i32,
  out: usize,
): i32 {
  setAskDriver(false);
  let rows = 0;
  for (let row = out; rows < most && inline.always(peekLine()) === CARD; rows++) {
    const before = v128.load(changetype<usize>(cursor));
    const second = row + <usize>count * 8;
    if (
      readCard(widths, count, row) !== CARD ||
      (secondCount > 0 && readCard(secondWidths, secondCount, second) !== CARD) ||
      inline.always(endsWindow())
    ) {
      rewind(before);
      break;
    }
    row = second + <usize>secondCount * 8 + 16;
    store<f64>(row - 16, <u32>i32x4.extract_lane(before, 0));
    store<f64>(row - 8, i32x4.extract_lane(before, 2));
  }
  setAskDriver(true);
  return rows;
}

const HEADER = memory.data(16 * 8, 16);

// What the records of a batch have in common, by byte offset. src/kernels/card-scanner.ts fills it.
const HEADER_WIDTHS = 0;
const HEADER_COUNT = 4;
const ROWS = 8;
const ROW_LENGTH = 12;
const WIDTHS = 16;
const PER_CARD = 20;
const RUN_COUNT = 24;
const ID_OFFSET = 28;
const HEADER_VALUES = 32; // Eight f64.
const RUNS = 96;

/** The id on the next card if all its other fields are those of the model; else 0. */
function readLikeHeader(model: usize): i32 {
  const count = load<i32>(model, HEADER_COUNT);
  if (readCard(load<u32>(model, HEADER_WIDTHS), count, HEADER) !== CARD) return 0;
  for (let at: usize = 8; at < <usize>count * 8; at += 8) {
    if (load<f64>(HEADER + at) !== load<f64>(model + at, HEADER_VALUES)) return 0;
  }
  const id = load<f64>(HEADER) + load<i32>(model, ID_OFFSET);
  return load<f64>(HEADER) > 0 && id > 0 && id <= i32.MAX_VALUE && id === floor(id) ? <i32>id : 0;
}

/**
 * Reads up to `most` initial-state records that are like `model` and start within `bytes` of the position. Each gives
 * its id and line (two i32) to `heads`, and its values to `out`.
 */
export function readLikeRecords(model: usize, most: i32, bytes: u32, heads: usize, out: usize): i32 {
  const rows = load<i32>(model, ROWS);
  const start = cursor.position;
  setAskDriver(false);
  let count = 0;
  for (; count < most && peekLine() === CARD && cursor.position - start < bytes; count++) {
    const before = v128.load(changetype<usize>(cursor));
    const id = readLikeHeader(model);
    const to = out + <usize>(count * rows * load<i32>(model, ROW_LENGTH)) * 8;
    if (
      id === 0 ||
      readRows(
        rows,
        model + RUNS,
        load<i32>(model, RUN_COUNT),
        load<u32>(model, WIDTHS),
        load<i32>(model, PER_CARD),
        to,
      ) !== CARD ||
      inline.always(endsWindow())
    ) {
      rewind(before);
      break;
    }
    store<i32>(heads + <usize>count * 8, id);
    store<i32>(heads + <usize>count * 8, i32x4.extract_lane(before, 2) + 1, 4);
  }
  setAskDriver(true);
  return count;
}
