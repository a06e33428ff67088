// Carries out the orders of `planRecords`, a block at a time.
import { isGiven, Optional, Reals } from "../arrays";
import { Pages } from "../model/pages";
import { BlockSlot, RecordSlot, StateBlock } from "../model/state";
import { gatherRecord } from "./gather";
import { Gatherer } from "./gatherer";
import { Origin, RecordOrder, UNCOVERED } from "./orders";
import { clearValues, copyValues } from "./rows";
import { ROWS, startChanges, TallyList, tallyChanges, tallyRows } from "./tallies";

@unmanaged
export class BlockMaker {
  gatherer: Optional<Gatherer>;
  ownPages: Pages;
  /** T of the target's layers. */
  positions: Reals;
  /** A block ends before the record that would give it more values. */
  mostValues: i32;
  /** Each row has columns for at least this many histories. */
  highestHistory: i32;
  clearsHistories: bool;
  /** The history variable that takes the hardening degree, from 1. */
  degreeHistory: i32;
}

/** Sets the block's counts for the first of these records. */
function layOutBlock(maker: BlockMaker, first: RecordOrder, count: i32, block: StateBlock): void {
  const leading = block.form.leading;
  let rows = 0;
  let thermalValues = 0;
  let histories = maker.highestHistory;
  let tensors = 0;
  let taken = 0;
  for (let record = first; taken < count; taken++, record = record.next) {
    const moreRows = rows + record.planePoints * record.layers;
    const stride = leading + max(histories, record.histories) + max(tensors, record.tensors);
    if (taken > 0 && <f64>moreRows * stride + thermalValues + record.thermalValues > maker.mostValues) break;
    rows = moreRows;
    thermalValues += record.thermalValues;
    histories = max(histories, record.histories);
    tensors = max(tensors, record.tensors);
  }
  block.recordCount = taken;
  block.rowCount = rows;
  block.tensorColumn = leading + histories;
  block.stride = block.tensorColumn + tensors;
  block.valueCount = rows * block.stride + thermalValues;
}

function copyOwnRows(maker: BlockMaker, record: RecordOrder, block: StateBlock, first: i32): void {
  const main = block.form.leading + record.histories;
  let from = block.form.valuesOf(record.own, maker.ownPages);
  for (let left = record.planePoints * record.layers, to = first; left > 0; left--, to += block.stride) {
    copyValues(from.at(0), block.values.at(to), main);
    clearValues(block.values.at(to + main), block.values.at(to + block.stride));
    if (record.tensors > 0) copyValues(from.at(main), block.values.at(to + block.tensorColumn), record.tensors);
    from = from.from(main + record.tensors);
  }
}

/** Puts the target's own values back into the columns that the source lacks. Such a record has its own points. */
function keepOwnColumns(maker: BlockMaker, record: RecordOrder, block: StateBlock, first: i32): void {
  const given = maker.gatherer.givenColumns;
  const main = block.form.leading + record.own[RecordSlot.histories];
  let from = block.form.valuesOf(record.own, maker.ownPages);
  for (let left = record.planePoints * record.layers, to = first; left > 0; left--, to += block.stride) {
    for (let column = 0; column < main + record.tensors; column++) {
      if (column < min(main, maker.gatherer.givenColumnsLength) && given[column]) continue;
      const at = to + (column < main ? column : block.tensorColumn + column - main);
      block.values[at] = from[column];
      if (isGiven(block.unchanged)) block.unchanged[at] = 1;
    }
    from = from.from(main + record.tensors);
  }
}

function setPositions(positions: Reals, record: RecordOrder, block: StateBlock, first: i32): void {
  const values = block.values;
  const stride = block.stride;
  const planePoints = record.planePoints;
  const marks = isGiven(block.unchanged);
  for (let layer = 0, at = first + block.form.position; layer < record.layers; layer++) {
    const position = positions[record.firstPosition + layer];
    for (let point = 0; point < planePoints; point++, at += stride) {
      values[at] = position;
      if (marks) block.unchanged[at] = 0;
    }
  }
}

/** CLEAR, and then the hardening degree. Returns the number of histories that the record has after them. */
function editHistories(maker: BlockMaker, record: RecordOrder, block: StateBlock, first: i32): i32 {
  const clears = maker.clearsHistories && record.editable;
  const histories = clears ? 0 : record.histories;
  if (!clears && !record.hasDegrees) return histories;
  const leading = block.form.leading;
  for (let row = 0, at = first; row < record.planePoints * record.layers; row++, at += block.stride) {
    if (clears) clearValues(block.values.at(at + leading), block.values.at(at + block.tensorColumn));
    if (!record.hasDegrees) continue;
    block.values[at + leading + maker.degreeHistory - 1] = record.degrees[row % record.planePoints];
    if (isGiven(block.unchanged)) block.unchanged[at + leading + maker.degreeHistory - 1] = 0;
  }
  return record.hasDegrees ? max(histories, maker.degreeHistory) : histories;
}

/** Its first row and its first thermal value are in the block's slots already. */
function makeRecord(maker: BlockMaker, record: RecordOrder, block: StateBlock, index: i32, tallies: TallyList): void {
  const slots = block.record(index);
  const first = slots[BlockSlot.firstRow] * block.stride;
  const rows = record.planePoints * record.layers;
  if (record.origin === Origin.own) copyOwnRows(maker, record, block, first);
  else {
    if (record.origin === Origin.mapped) gatherRecord(maker.gatherer, block, record, first);
    else clearValues(block.values.at(first), block.values.at(first + rows * block.stride));
    if (record.keepsColumns) keepOwnColumns(maker, record, block, first);
    setPositions(maker.positions, record, block, first);
  }
  if (record.origin === Origin.mapped && isGiven(tallies)) {
    ROWS.values = block.values.from(first);
    ROWS.count = rows;
    ROWS.stride = block.stride;
    ROWS.histories = record.histories;
    ROWS.part = record.part;
    ROWS.under = UNCOVERED;
    ROWS.area = record.area;
    tallyRows(tallies, block.form);
    tallyChanges(tallies, record.area / record.planePoints);
  }
  const thermalValues = record.thermalValues;
  if (thermalValues > 0) {
    const own = block.form.valuesOf(record.own, maker.ownPages).at(block.form.valueCount(record.own) - thermalValues);
    memory.copy(block.values.at(slots[BlockSlot.firstThermal]), own, 8 * thermalValues);
  }
  slots[BlockSlot.planePoints] = record.planePoints;
  slots[BlockSlot.layers] = record.layers;
  slots[BlockSlot.histories] = inline.always(editHistories(maker, record, block, first));
  slots[BlockSlot.tensors] = record.tensors;
  slots[BlockSlot.thermalGroups] = thermalValues > 0 ? record.own[RecordSlot.thermalGroups] : 0;
  slots[BlockSlot.thermalSize] = thermalValues > 0 ? record.own[RecordSlot.thermalSize] : 0;
  slots[BlockSlot.outerPair] = <i32>record.outerPair;
  slots[BlockSlot.element] = record.element;
  slots[BlockSlot.id] = record.id;
  slots[BlockSlot.editable] = <i32>record.editable;
}

/**
 * Makes a block of the first of `count` records, whose orders start at an address, and returns the address of the
 * next one's. Mapped values are tallied before anything changes them. The block needs space for three times the larger
 * of `mostValues` and the largest record.
 */
export function makeBlock(
  maker: BlockMaker,
  orders: usize,
  count: i32,
  block: StateBlock,
  tallies: Optional<TallyList>,
): usize {
  let record = changetype<RecordOrder>(orders);
  layOutBlock(maker, record, count, block);
  startChanges();
  if (isGiven(block.unchanged)) memory.fill(block.unchanged.at(0), 1, block.valueCount);
  for (let index = 0, row = 0, thermal = block.rowCount * block.stride; index < block.recordCount; index++) {
    block.record(index)[BlockSlot.firstRow] = row;
    block.record(index)[BlockSlot.firstThermal] = thermal;
    makeRecord(maker, record, block, index, tallies);
    row += record.planePoints * record.layers;
    thermal += record.thermalValues;
    record = record.next;
  }
  return changetype<usize>(record);
}

/** MAX_NUM_HISV. The rows have columns for so many, with zeros in those that a record lacks. */
export function setHistoryCount(block: StateBlock, count: i32): void {
  for (let index = 0; index < block.recordCount; index++) {
    const slots = block.record(index);
    if (slots[BlockSlot.editable]) slots[BlockSlot.histories] = count;
  }
}
