// Lays out fixed-width cards from integers and from the 16-byte slots that print-number.ts filled.
// The output needs 16 spare bytes.
import { LINE_FEED } from "./scan";

// A step is two i32, the first one of these or an integer's width. src/kernels/card-printer.ts has the same list.
const CHARACTER = 0;
const REAL = 1;

function writeInteger(at: usize, value: i32, width: i32): usize {
  v128.store(at, i8x16.splat(32));
  let to = at + width;
  let rest = <u32>abs(value);
  do {
    store<u8>(--to, 48 + (rest % 10));
    rest /= 10;
  } while (rest !== 0);
  if (value < 0) store<u8>(to - 1, 45);
  return at + width;
}

function endLine(at: usize): usize {
  store<u8>(at, LINE_FEED);
  return at + 1;
}

/** Runs (kind, argument) steps: a character, the next slot at a width, or an integer. Returns the text's end. */
export function layOutSteps(steps: usize, count: i32, slots: usize, out: usize): usize {
  let at = out;
  let slot = slots;
  for (let step = steps; step < steps + <usize>count * 8; step += 8) {
    const kind = load<i32>(step);
    const argument = load<i32>(step, 4);
    if (kind === CHARACTER) store<u8>(at++, <u8>argument);
    else if (kind === REAL) {
      slot += 16;
      v128.store(at, v128.load(slot - argument));
      at += argument;
    } else at = inline.always(writeInteger(at, argument, kind));
  }
  return at;
}

function writeRun(start: usize, slots: usize, count: i32, width: i32): usize {
  const perCard = width === 16 ? 5 : 8;
  let at = start;
  let slot = slots + 16 - width;
  for (let left = count; left > 0; left -= perCard) {
    for (let field = min(left, perCard); field > 0; field--) {
      v128.store(at, v128.load(slot));
      at += width;
      slot += 16;
    }
    at = inline.always(endLine(at));
  }
  return at;
}

/**
 * Writes initial-state records. Each is described by 16 i32: eight header fields, how many of them to write, its
 * rows, the histories and the tensor values in a row, then groups of further values, their size and their first slot.
 * A row has `stride` slots: `leading` values, the histories, and from `tensorColumn` the tensors.
 */
export function layOutRecords(
  records: usize,
  count: i32,
  slots: usize,
  stride: i32,
  leading: i32,
  tensorColumn: i32,
  width: i32,
  out: usize,
): usize {
  let at = out;
  let row = slots;
  for (let record = records; record < records + <usize>count * 64; record += 64) {
    for (let field = 0; field < load<i32>(record, 32); field++) {
      at = inline.always(writeInteger(at, load<i32>(record + <usize>field * 4), 10));
    }
    at = endLine(at);
    for (let left = load<i32>(record, 36); left > 0; left--) {
      at = inline.always(writeRun(at, row, leading, width));
      at = inline.always(writeRun(at, row + <usize>leading * 16, load<i32>(record, 40), width));
      for (let done = 0; done < load<i32>(record, 44); done += 6) {
        at = writeRun(at, row + <usize>(tensorColumn + done) * 16, min(6, load<i32>(record, 44) - done), width);
      }
      row += <usize>stride * 16;
    }
    const groupSize = load<i32>(record, 52);
    for (let group = 0; group < load<i32>(record, 48); group++) {
      at = writeRun(at, slots + <usize>(load<i32>(record, 56) + group * groupSize) * 16, groupSize, width);
    }
  }
  return at;
}
