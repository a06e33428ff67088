// Batches of *NODE and *ELEMENT cards.
import { Ints, isGiven, Optional, OutInts, OutReals } from "../arrays";
import { isAtCard, Next, readCard, readIdAndReals, readIntegerCard, setAskDriver } from "../text/card-reader";
import { cursor } from "../text/cursor";
import { countOf, endsWindow, idOf } from "./batches";
import { ANGLE, dofStart, hasMidsideNodes, midsideStart, Option, offsetStart, pliesStart } from "./options";

const CARD = changetype<OutReals>(memory.data(16 * 8, 16));

/** Where the next nodes go. An optional array is absent while all its values are 0. */
@unmanaged
export class NodeBatch {
  widths: u32;
  idOffset: i32;
  /** The `NodeCode` that the block's keyword gives each node. */
  blockCode: i32;
  ids: OutInts;
  idsLength: i32;
  xyz: OutReals;
  constraints: Optional<OutInts>;
  lines: OutInts;
}

/** Any *NODE card. Returns its id; -1 if it is the driver's. */
function readAnyNode(batch: NodeBatch, node: i32): i32 {
  if (readCard(batch.widths, 6, CARD.at(0)) !== Next.card || endsWindow()) return -1;
  const id = countOf(CARD[0], i32.MAX_VALUE);
  if (idOf(id, batch.idOffset) === 0) return -1;
  if (CARD[4] !== 0 || CARD[5] !== 0) {
    const moves = countOf(CARD[4], 7);
    const turns = countOf(CARD[5], 7);
    if (moves < 0 || turns < 0 || !isGiven(batch.constraints)) return -1;
    batch.constraints[node] = batch.blockCode + moves + 8 * turns;
  }
  for (let axis = 0; axis < 3; axis++) batch.xyz[3 * node + axis] = CARD[1 + axis];
  return id;
}

function readNode(batch: NodeBatch, node: i32): bool {
  if (isGiven(batch.constraints)) batch.constraints[node] = batch.blockCode;
  const plainId = readIdAndReals(batch.widths, 3, batch.xyz.at(3 * node));
  const id = idOf(plainId >= 0 ? plainId : readAnyNode(batch, node), batch.idOffset);
  if (id === 0 || endsWindow()) return false;
  batch.ids[node] = id;
  batch.lines[node] = cursor.line;
  return true;
}

/** Returns how many it read. */
export function readNodes(batch: NodeBatch): i32 {
  setAskDriver(false);
  let count = 0;
  for (; count < batch.idsLength && inline.always(isAtCard()); count++) {
    const position = cursor.position;
    const line = cursor.line;
    if (readNode(batch, count)) continue;
    cursor.position = position;
    cursor.line = line;
    break;
  }
  setAskDriver(true);
  return count;
}

/** The cards of an element, by their place in `widths`. */
export const enum ElementCard {
  element,
  thickness,
  midsideThickness,
  offset,
  dof,
}

/** Likewise for elements without a lay-up. */
@unmanaged
export class ElementBatch {
  widths: Ints;
  /** Those in the block's keyword. */
  blockOptions: i32;
  idOffset: i32;
  partOffset: i32;
  nodeOffset: i32;
  defineOffset: f64;
  ids: OutInts;
  idsLength: i32;
  partIds: OutInts;
  corners: OutInts;
  upperNodes: Optional<OutInts>;
  options: Optional<OutInts>;
  /** Where each element's values end. They go into `optionValues`, which stands for the places from `valuesBefore` on. */
  optionEnd: Optional<OutInts>;
  optionValues: Optional<OutReals>;
  valuesBefore: i32;
  lines: OutInts;
}

/** The most values that an element without a lay-up has. */
export function mostOptionValues(blockOptions: i32): i32 {
  return pliesStart(blockOptions | Option.upperNodes);
}

/** The id, the part, and N1 to N8. */
const FIELDS = changetype<OutInts>(memory.data(12 * 4, 16));
const VALUES = changetype<OutReals>(memory.data(16 * 8, 16));

function readOptionCard(batch: ElementBatch, card: ElementCard, count: i32, into: OutReals): bool {
  return readCard(batch.widths[card], count, into.at(0)) === Next.card;
}

/** Leaves their values in VALUES. */
function readOptionCards(batch: ElementBatch, options: i32): bool {
  if (options & Option.thicknessCard) {
    if (!readOptionCard(batch, ElementCard.thickness, 5, VALUES)) return false;
    if (options & Option.mcid && VALUES[ANGLE] > 0) VALUES.add(ANGLE, batch.defineOffset);
    const midside = VALUES.outFrom(midsideStart(options));
    if (hasMidsideNodes(options) && !readOptionCard(batch, ElementCard.midsideThickness, 4, midside)) return false;
  }
  const offset = VALUES.outFrom(offsetStart(options));
  if (options & Option.offset && !readOptionCard(batch, ElementCard.offset, 1, offset)) return false;
  if (!(options & Option.dof)) return true;
  if (!readOptionCard(batch, ElementCard.dof, 6, CARD)) return false;
  for (let k = 0; k < 4; k++) {
    const node = idOf(countOf(CARD[2 + k], i32.MAX_VALUE), batch.nodeOffset);
    if (node === 0 && CARD[2 + k] !== 0) return false;
    VALUES[dofStart(options) + k] = node;
  }
  return true;
}

function storeOptions(batch: ElementBatch, element: i32, options: i32): void {
  batch.options[element] = options;
  const start = element === 0 ? batch.valuesBefore : batch.optionEnd[element - 1];
  const count = pliesStart(options);
  for (let at = 0; at < count; at++) batch.optionValues[start - batch.valuesBefore + at] = VALUES[at];
  batch.optionEnd[element] = start + count;
}

/** Four node ids with their offset, where 0 stays 0. A lane that is no id turns negative. */
function nodesAt(field: i32, offset: i32): v128 {
  const given = v128.load(FIELDS.at(field));
  const moved = v128.andnot(i32x4.add(given, i32x4.splat(offset)), i32x4.eq(given, i32x4.splat(0)));
  return v128.or(moved, i32x4.shr_s(given, 31));
}

function zerosOf(lanes: v128): i32 {
  return i32x4.bitmask(i32x4.eq(lanes, i32x4.splat(0)));
}

function readElement(batch: ElementBatch, element: i32): bool {
  if (!readIntegerCard(batch.widths[ElementCard.element], 10, FIELDS)) return false;
  const line = cursor.line;
  const id = idOf(FIELDS[0], batch.idOffset);
  const part = idOf(FIELDS[1], batch.partOffset);
  const offset = batch.nodeOffset;
  const lower = inline.always(nodesAt(2, offset));
  const upper = inline.always(nodesAt(6, offset));
  const leftOut = inline.always(zerosOf(lower) | (zerosOf(upper) << 4));
  const needed = batch.blockOptions & Option.thickShell ? 0xff : 0x07;
  if (id === 0 || part === 0 || (leftOut & needed) !== 0 || i32x4.bitmask(v128.or(lower, upper)) !== 0) return false;
  const options = batch.blockOptions | (leftOut >> 4 === 15 ? 0 : Option.upperNodes);
  if (options & Option.upperNodes && !isGiven(batch.upperNodes)) return false;
  v128.store(batch.corners.at(4 * element), lower);
  // A triangle may leave its fourth node out.
  if (leftOut & 8) batch.corners[4 * element + 3] = i32x4.extract_lane(lower, 2);
  if (isGiven(batch.upperNodes)) v128.store(batch.upperNodes.at(4 * element), upper);
  if ((batch.blockOptions > Option.thickShell && !readOptionCards(batch, options)) || endsWindow()) return false;
  batch.ids[element] = id;
  batch.partIds[element] = part;
  if (isGiven(batch.options)) storeOptions(batch, element, options);
  batch.lines[element] = line;
  return true;
}

export function readElements(batch: ElementBatch): i32 {
  setAskDriver(false);
  let count = 0;
  for (; count < batch.idsLength && inline.always(isAtCard()); count++) {
    const position = cursor.position;
    const line = cursor.line;
    if (readElement(batch, count)) continue;
    cursor.position = position;
    cursor.line = line;
    break;
  }
  setAskDriver(true);
  return count;
}

/** The entries so far, the last one's line, and the lines between it and the one before. */
export const enum LineSlot {
  entries,
  line,
  step,
  count,
}

/**
 * Notes the lines of entries, each plus `offset`, as stretches of evenly spaced ones: first entry, first line and step.
 * Returns how many i32 it wrote.
 */
export function noteLines(lines: Ints, linesLength: i32, offset: i32, state: OutInts, stretches: OutInts): i32 {
  const first = state[LineSlot.entries];
  let last = state[LineSlot.line];
  let step = state[LineSlot.step];
  let written = 0;
  for (let at = 0; at < linesLength; at++) {
    const line = lines[at] + offset;
    if (line - last !== step || first + at === 0) {
      step = line - last;
      stretches[written++] = first + at;
      stretches[written++] = line;
      stretches[written++] = step;
    }
    last = line;
  }
  state[LineSlot.entries] = first + linesLength;
  state[LineSlot.line] = last;
  state[LineSlot.step] = step;
  return written;
}
