// Batches of *NODE and *ELEMENT cards.
import { Ints, isGiven, Optional, OutInts, OutReals } from "../arrays";
import { Next, peekLine, readCard, readIdAndReals, readIntegerCard, setAskDriver } from "../text/card-reader";
import { cursor } from "../text/cursor";
import { countOf, endsWindow, idOf } from "./batches";
import { ANGLE, dofStart, hasMidsideNodes, midsideStart, Option, offsetStart, pliesStart } from "./options";

const CARD = changetype<OutReals>(memory.data(16 * 8, 16));

/** Where the next nodes go. An optional array is absent while all its values are 0. */
@unmanaged
export class NodeBatch {
  widths: u32;
  idOffset: f64;
  ids: OutInts;
  idsLength: i32;
  xyz: OutReals;
  constraints: Optional<OutInts>;
  lines: OutInts;
}

function readNode(batch: NodeBatch, node: i32): bool {
  if (readIdAndReals(batch.widths, 6, 3, CARD.at(0)) !== Next.card || endsWindow()) return false;
  const id = idOf(CARD[0], batch.idOffset);
  if (id === 0) return false;
  if (CARD[4] !== 0 || CARD[5] !== 0) {
    const moves = countOf(CARD[4], 7);
    const turns = countOf(CARD[5], 7);
    if (moves < 0 || turns < 0 || !isGiven(batch.constraints)) return false;
    batch.constraints[node] = moves + 8 * turns;
  }
  batch.ids[node] = id;
  v128.store(batch.xyz.at(3 * node), f64x2(CARD[1], CARD[2]));
  batch.xyz[3 * node + 2] = CARD[3];
  batch.lines[node] = cursor.line;
  return true;
}

/** Returns how many it read. */
export function readNodes(batch: NodeBatch): i32 {
  setAskDriver(false);
  let count = 0;
  for (; count < batch.idsLength && peekLine() === Next.card; count++) {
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
  idOffset: f64;
  partOffset: f64;
  nodeOffset: f64;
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

const NODES = changetype<OutInts>(memory.data(8 * 4, 16));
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
    const node = idOf(CARD[2 + k], batch.nodeOffset);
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

function readElement(batch: ElementBatch, element: i32): bool {
  if (readIntegerCard(batch.widths[ElementCard.element], 10, CARD.at(0)) !== Next.card) return false;
  const line = cursor.line;
  const id = idOf(CARD[0], batch.idOffset);
  const part = idOf(CARD[1], batch.partOffset);
  if (id === 0 || part === 0) return false;
  let options = batch.blockOptions;
  const needed = options & Option.thickShell ? 8 : 3;
  const nodeOffset = batch.nodeOffset;
  for (let k = 0; k < 8; k++) {
    const value = CARD[2 + k];
    const isLeftOut = k >= needed && value === 0;
    const node = isLeftOut ? 0 : inline.always(idOf(value, nodeOffset));
    if (node === 0 && !isLeftOut) return false;
    if (node !== 0 && k >= 4) options |= Option.upperNodes;
    NODES[k] = node;
  }
  if (options & Option.upperNodes && !isGiven(batch.upperNodes)) return false;
  if ((batch.blockOptions > Option.thickShell && !readOptionCards(batch, options)) || endsWindow()) return false;

  batch.ids[element] = id;
  batch.partIds[element] = part;
  const corners = batch.corners.outFrom(4 * element);
  corners[0] = NODES[0];
  corners[1] = NODES[1];
  corners[2] = NODES[2];
  // A triangle may leave its fourth node out.
  corners[3] = NODES[3] === 0 ? NODES[2] : NODES[3];
  if (options & Option.upperNodes) v128.store(batch.upperNodes.at(4 * element), v128.load(NODES.at(4)));
  if (isGiven(batch.options)) storeOptions(batch, element, options);
  batch.lines[element] = line;
  return true;
}

export function readElements(batch: ElementBatch): i32 {
  setAskDriver(false);
  let count = 0;
  for (; count < batch.idsLength && peekLine() === Next.card; count++) {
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
