// The records of *INITIAL_STRESS_ and *INITIAL_STRAIN_, of shells, thick shells and solids.
import { Ints, isGiven } from "../arrays";
import { BlockSlot, StateBlock } from "../model/state";
import { endLine, printInteger } from "../text/print-integer";
import { printNumbers } from "../text/print-number";
import { CHUNK, fillSlots, LONG, Printout, placeSlot, SLOTS } from "./printout";

// The block's values from `slotsFirst` to before `slotsEnd` are in SLOTS. Each value is printed once and in order,
// even one that no card takes.
let slotsFirst = 0;
let slotsEnd = 0;
/** Runs that end by here are laid out 80 columns at a time. In the long format, none is. */
let quickEnd = 0;
// Of a value's field, how many of these a card has, and of a header's field.
let width = 0;
let perCard = 0;
let headerWidth = 0;
/** The first value that overflowed; -1 for none. */
let overflow = -1;
let areSolids = false;

function printOn(block: StateBlock, out: Printout): void {
  slotsFirst = slotsEnd;
  slotsEnd = min(slotsFirst + CHUNK, block.rowCount * block.stride);
  if (width !== LONG) quickEnd = slotsEnd;
  const unchanged = isGiven(block.unchanged) ? block.unchanged.at(slotsFirst) : 0;
  const wrong = fillSlots(out, block.values.at(slotsFirst), slotsEnd - slotsFirst, width, unchanged);
  if (wrong >= 0 && overflow < 0) overflow = slotsFirst + wrong;
}

/** Lays out slots as whole cards, but for the last one's end. `used` fields of the first card are filled already. */
function placeRun(start: usize, first: i32, count: i32, used: i32): usize {
  let at = start;
  for (let done = 0, field = used; done < count; done++, field++) {
    if (field === perCard) {
      at = endLine(at);
      field = 0;
    }
    at = placeSlot(at, first - slotsFirst + done, width);
  }
  return at;
}

/** Any run, even one that goes on past the slots. */
function printLongRun(block: StateBlock, out: Printout, start: usize, first: i32, count: i32): usize {
  let at = start;
  for (let done = 0; done < count; ) {
    while (first + done >= slotsEnd) printOn(block, out);
    const some = min(count - done, slotsEnd - first - done);
    at = placeRun(at, first + done, some, done === 0 ? 0 : ((done - 1) % perCard) + 1);
    done += some;
  }
  return endLine(at);
}

/** A run of values starts on a new card, and goes on over as many as it needs. */
function printRun(block: StateBlock, out: Printout, start: usize, first: i32, count: i32): usize {
  if (first + count > quickEnd) return count === 0 ? start : printLongRun(block, out, start, first, count);
  let at = start;
  let slot = SLOTS + 16 * (first - slotsFirst + 1) - width;
  const fieldWidth = <usize>width;
  // Five wide fields or eight narrow ones are 80 columns. What a short card copies too much is overwritten.
  for (let left = <usize>count * fieldWidth; left > 0; ) {
    const columns = min<usize>(left, 80);
    for (let column: usize = 0; column < 80; column += fieldWidth, slot += 16) v128.store(at + column, v128.load(slot));
    at = endLine(at + columns);
    left -= columns;
  }
  return at;
}

/** The header's fields after the id, for the counts in LAST_COUNTS, and their length with the line end. */
const HEADER = memory.data(8 * LONG + 16, 16);
const LAST_COUNTS = memory.data(32, 16);
let headerLength: usize = 0;

function printHeader(start: usize, block: StateBlock, record: Ints, large: i32): usize {
  const first = v128.load(record.at(BlockSlot.planePoints));
  const second = v128.load(record.at(BlockSlot.tensors));
  // Neighbours mostly differ in their ids alone.
  if (
    headerLength === 0 ||
    v128.any_true(v128.or(v128.xor(first, v128.load(LAST_COUNTS)), v128.xor(second, v128.load(LAST_COUNTS, 16))))
  ) {
    v128.store(LAST_COUNTS, first);
    v128.store(LAST_COUNTS, second, 16);
    headerLength = printCounts(HEADER, block, record, large) - HEADER;
  }
  const at = inline.always(printInteger(start, record[BlockSlot.id], headerWidth));
  for (let column: usize = 0; column < headerLength; column += 16) v128.store(at + column, v128.load(HEADER + column));
  return at + headerLength;
}

function printCounts(start: usize, block: StateBlock, record: Ints, large: i32): usize {
  let at = start;
  if (!block.form.isStress && (block.thickShells || areSolids)) return endLine(at);
  if (areSolids) {
    at = printInteger(at, record[BlockSlot.planePoints], headerWidth);
    at = printInteger(printInteger(at, record[BlockSlot.histories], headerWidth), large, headerWidth);
    at = printInteger(printInteger(at, 0, headerWidth), 0, headerWidth);
    at = printInteger(at, record[BlockSlot.thermalGroups], headerWidth);
    return endLine(printInteger(at, record[BlockSlot.thermalSize], headerWidth));
  }
  const isPair = record[BlockSlot.outerPair] !== 0;
  at = printInteger(at, isPair ? 0 : record[BlockSlot.planePoints], headerWidth);
  at = printInteger(at, isPair ? 0 : record[BlockSlot.layers], headerWidth);
  if (block.form.isStress) at = printInteger(at, record[BlockSlot.histories], headerWidth);
  if (!block.form.isStress || block.thickShells) return endLine(printInteger(at, large, headerWidth));
  at = printInteger(at, record[BlockSlot.tensors], headerWidth);
  at = printInteger(at, large, headerWidth);
  at = printInteger(at, record[BlockSlot.thermalGroups], headerWidth);
  return endLine(printInteger(at, record[BlockSlot.thermalSize], headerWidth));
}

const THERMAL = memory.data(8 * LONG, 16);
const UNCHANGED = memory.data<u8>([1, 1, 1, 1, 1, 1, 1, 1]);

/** Thermal values are passed on as they were read, and only in the large format. */
function printThermalValues(block: StateBlock, out: Printout, start: usize, record: Ints): usize {
  let at = start;
  const size = record[BlockSlot.thermalSize];
  for (let group = 0, first = record[BlockSlot.firstThermal]; group < record[BlockSlot.thermalGroups]; group++) {
    for (let left = size; left > 0; left -= 5) {
      const count = min(left, 5);
      const rounded = printNumbers(block.values.at(first), count, width, UNCHANGED, THERMAL);
      if (rounded >= 0) out.rounded += rounded;
      else if (overflow < 0) overflow = first;
      memory.copy(at, THERMAL, width * count);
      at = endLine(at + width * count);
      first += count;
    }
  }
  return at;
}

/** A solid's point has no T, and its histories go on in the card of its plastic strain. Its strain has one point. */
function printSolidRecord(block: StateBlock, out: Printout, start: usize, record: Ints): usize {
  let at = printHeader(start, block, record, 1);
  let row = record[BlockSlot.firstRow] * block.stride + block.form.tensor;
  if (!block.form.isStress) return printRun(block, out, at, row, 6);
  const count = 7 + record[BlockSlot.histories];
  for (let left = record[BlockSlot.planePoints]; left > 0; left--, row += block.stride)
    at = inline.always(printRun(block, out, at, row, count));
  return record[BlockSlot.thermalGroups] > 0 ? printThermalValues(block, out, at, record) : at;
}

function printRecord(block: StateBlock, out: Printout, start: usize, record: Ints, large: bool): usize {
  // Thick shells' strain cards have no T.
  const leading = !block.form.isStress && block.thickShells ? 6 : block.form.leading;
  const histories = record[BlockSlot.histories];
  const tensors = record[BlockSlot.tensors];
  const stride = block.stride;
  let at = printHeader(start, block, record, <i32>large);
  let row = record[BlockSlot.firstRow] * stride;
  for (let left = record[BlockSlot.planePoints] * record[BlockSlot.layers]; left > 0; left--, row += stride) {
    at = inline.always(printRun(block, out, at, row, leading));
    at = inline.always(printRun(block, out, at, row + leading, histories));
    for (let done = 0; done < tensors; done += 6) at = printRun(block, out, at, row + block.tensorColumn + done, 6);
  }
  return record[BlockSlot.thermalGroups] > 0 ? printThermalValues(block, out, at, record) : at;
}

/** The id of the first element with thermal values; 0 for none. */
export function findThermalValues(block: StateBlock): i32 {
  for (let index = 0; block.valueCount > block.rowCount * block.stride && index < block.recordCount; index++)
    if (block.record(index)[BlockSlot.thermalGroups] > 0) return block.record(index)[BlockSlot.id];
  return 0;
}

/**
 * Adds a block's records to the text, which needs a card a record, a field and a byte a value, and 128 more. Returns
 * the id of the first element with a value that overflowed; 0 for none.
 */
export function printStateBlock(block: StateBlock, large: bool, isLong: bool, solids: bool, out: Printout): i32 {
  // The strain cards of thick shells and solids have no large format.
  perCard = large && (block.form.isStress || !(block.thickShells || solids)) ? 5 : 8;
  areSolids = solids;
  width = isLong ? LONG : 80 / perCard;
  headerWidth = isLong ? LONG : 10;
  slotsFirst = slotsEnd = quickEnd = 0;
  overflow = -1;
  headerLength = 0;
  let at = out.text.at(out.length);
  for (let index = 0; index < block.recordCount; index++) {
    const record = block.record(index);
    at = solids ? printSolidRecord(block, out, at, record) : printRecord(block, out, at, record, large);
  }
  while (slotsEnd < block.rowCount * block.stride) printOn(block, out);
  out.length = <i32>(at - out.text.at(0));
  if (overflow < 0) return 0;
  let index = block.recordCount - 1;
  while (index > 0 && block.record(index)[BlockSlot.firstRow] * block.stride > overflow) index--;
  return block.record(index)[BlockSlot.id];
}
