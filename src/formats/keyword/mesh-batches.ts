// Stores batches of ordinary node and shell cards. Whatever is not ordinary is left to read-mesh.ts, which names it.
// The loops stand in functions of their own, which V8 then compiles in a fraction of the time.
import { LIMITS } from "../../base/limits.ts";
import type { Block } from "./block.ts";
import type { Origins } from "./origins.ts";

const ELEMENT_FIELDS = 10;

/** The id with its offset, or 0 if it is no id. */
function idOf(value: number, offset: number): number {
  const id = value + offset;
  return value > 0 && id > 0 && (id | 0) === id ? id | 0 : 0;
}

/** Copies the ids in a field of the rows to every `step`th place of `into`. Stops at the first that is none. */
function copyIds(
  rows: Float64Array,
  rowLength: number,
  count: number,
  field: number,
  offset: number,
  into: Int32Array,
  step: number,
): number {
  let row = 0;
  for (; row < count; row++) {
    const id = idOf(rows[row * rowLength + field], offset);
    if (id === 0) break;
    into[row * step] = id;
  }
  return row;
}

function copyReals(
  rows: Float64Array,
  rowLength: number,
  count: number,
  field: number,
  width: number,
  into: Float64Array,
): void {
  for (let row = 0, to = 0; row < count; row++)
    for (let k = 0; k < width; k++) into[to++] = rows[row * rowLength + field + k];
}

/** How many rows lie before the first whose fields from `first` to before `end` are not all 0. */
function countBlank(rows: Float64Array, rowLength: number, count: number, first: number, end: number): number {
  for (let row = 0; row < count; row++)
    for (let field = first; field < end; field++) if (rows[row * rowLength + field] !== 0) return row;
  return count;
}

function copyConstraints(rows: Float64Array, rowLength: number, count: number, into: Int32Array): number {
  for (let row = 0; row < count; row++) {
    const moves = rows[row * rowLength + 4];
    const turns = rows[row * rowLength + 5];
    if ((moves & 7) !== moves || (turns & 7) !== turns) return row;
    into[row] = moves + 8 * turns;
  }
  return count;
}

/** A triangle may leave its fourth node out. */
function closeTriangles(rows: Float64Array, rowLength: number): void {
  for (let at = 5; at < rows.length; at += rowLength) if (rows[at] === 0) rows[at] = rows[at - 1];
}

function addLines(rows: Float64Array, rowLength: number, count: number, origins: Origins): void {
  for (let row = 1; row <= count; row++) origins.add(rows[row * rowLength - 1] + 1);
}

export function takeNodes({ deck, offsets }: Block, rows: Float64Array, rowLength: number): number {
  const { ids, xyz, constraints, origins } = deck.nodes;
  let count = Math.min(rows.length / rowLength, LIMITS.nodes - ids.length);
  count = copyIds(rows, rowLength, count, 0, offsets.node, ids.spare(count), 1);
  // Zeros are there already, and memory that is never written costs nothing.
  if (countBlank(rows, rowLength, count, 4, 6) < count)
    count = copyConstraints(rows, rowLength, count, constraints.spare(count));
  copyReals(rows, rowLength, count, 1, 3, xyz.spare(3 * count));
  addLines(rows, rowLength, count, origins);
  ids.extend(count);
  xyz.extend(3 * count);
  constraints.extend(count);
  return count;
}

/** Thin shells without mid-side nodes. The values of a second card are stored as they stand. */
export function takeShells({ deck, offsets }: Block, options: number, rows: Float64Array, rowLength: number): number {
  const { ids, partIds, corners, optionEnd, optionValues, origins, options: optionColumn } = deck.elements;
  let count = Math.min(rows.length / rowLength, LIMITS.elements - ids.length);
  count = countBlank(rows, rowLength, count, 6, ELEMENT_FIELDS);
  count = copyIds(rows, rowLength, count, 0, offsets.element, ids.spare(count), 1);
  count = copyIds(rows, rowLength, count, 1, offsets.part, partIds.spare(count), 1);
  closeTriangles(rows, rowLength);
  for (let k = 0; k < 4; k++)
    count = copyIds(rows, rowLength, count, 2 + k, offsets.node, corners.spare(4 * count).subarray(k), 4);
  const [width, before] = [rowLength - 2 - ELEMENT_FIELDS, optionValues.length];
  copyReals(rows, rowLength, width && count, ELEMENT_FIELDS, width, optionValues.spare(width * count));
  if (options !== 0) optionColumn.spare(count).fill(options);
  const ends = optionEnd.spare(before + width > 0 ? count : 0);
  for (let row = 0; row < ends.length; row++) ends[row] = before + (row + 1) * width;
  addLines(rows, rowLength, count, origins);
  for (const column of [ids, partIds, optionColumn, optionEnd]) column.extend(count);
  corners.extend(4 * count);
  optionValues.extend(width * count);
  return count;
}
