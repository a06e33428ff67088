// Look-ups in tables. A table has an `AxisSlot` record for each argument, then its results, then its coordinates.
// An argument that is not finite gives NaN.
import { Ints, OutInts, OutReals, Reals } from "../arrays";
import { findNearest } from "../search/bucket-search";
import { EquationProgram, StepSlot, Strip } from "./steps";

export const enum TableLimit {
  axes = 12,
  /** With no more axes than a point has, rows are found in a search tree. */
  axesOfTree = 3,
}

export const enum AxisSlot {
  /** The column of its argument. */
  column,
  /** Of a grid: the number of its rising values, which follow those of the axis before. */
  length,
  /** Of scattered rows, whose coordinates are (value - low) / span, at least three a row. */
  low,
  span,
  count,
}

const SHARES = changetype<OutReals>(memory.data(8 * TableLimit.axes));
const STRIDES = changetype<OutInts>(memory.data(4 * TableLimit.axes));
const QUERIES = changetype<OutReals>(memory.data(8 * TableLimit.axes * Strip.rows, 16));
const FOUND = changetype<OutInts>(memory.data(4 * Strip.rows, 16));
/** Far outside a table, rounding would make all rows equally near. */
const FARTHEST: f64 = 1e5;

function argumentOf(program: EquationProgram, table: Reals, axis: i32): Reals {
  return program.column(<i32>table[AxisSlot.count * axis + AxisSlot.column]);
}

/** The last position, but not the very last, whose value is at most `value`; else 0. */
function cellOf(values: Reals, length: i32, value: f64): i32 {
  let low = 0;
  for (let left = length - 1; left > 1; left -= left >> 1)
    low += (left >> 1) & -i32(values[low + (left >> 1)] <= value);
  return low;
}

/** Multilinear: lower + share (upper - lower) along each axis up to this one. */
function blendCell(cell: Reals, axis: i32): f64 {
  if (axis < 0) return cell[0];
  const share = SHARES[axis];
  if (share === 1) return blendCell(cell.from(STRIDES[axis]), axis - 1);
  const lower = blendCell(cell, axis - 1);
  return share === 0 ? lower : lower + share * (blendCell(cell.from(STRIDES[axis]), axis - 1) - lower);
}

/** The first axis runs fastest. Results are held beyond the grid's edges. */
export function lookUpOnGrid(program: EquationProgram, step: Ints, count: i32): void {
  const table = program.tables.from(step[StepSlot.first]);
  const axes = step[StepSlot.second];
  const results = table.from(AxisSlot.count * axes);
  for (let row = 0; row < count; row++) {
    let values = results.from(step[StepSlot.third]);
    let cell = results;
    let areFinite = true;
    for (let axis = 0, stride = 1; axis < axes; axis++) {
      const length = <i32>table[AxisSlot.count * axis + AxisSlot.length];
      const value = argumentOf(program, table, axis)[row];
      const low = cellOf(values, length, value);
      if (!isFinite(value)) areFinite = false;
      SHARES[axis] = length === 1 ? 0 : min(1, max(0, (value - values[low]) / (values[low + 1] - values[low])));
      STRIDES[axis] = stride;
      cell = cell.from(low * stride);
      stride *= length;
      values = values.from(length);
    }
    program.column(step[StepSlot.result])[row] = areFinite ? blendCell(cell, axes - 1) : NaN;
  }
}

function nearestOfAll(rows: Reals, rowCount: i32, query: Reals, width: i32): i32 {
  let best = 0;
  let least: f64 = Infinity;
  for (let row = 0; row < rowCount; row++) {
    let squared: f64 = 0;
    for (let axis = 0; axis < width; axis++) {
      const gap = rows[row * width + axis] - query[axis];
      squared += gap * gap;
    }
    if (squared >= least) continue;
    best = row;
    least = squared;
  }
  return best;
}

/** Of equally near rows, the first counts. */
export function lookUpNearestRow(program: EquationProgram, step: Ints, tree: usize, count: i32): void {
  const table = program.tables.from(step[StepSlot.first]);
  const axes = step[StepSlot.second];
  const width = max<i32>(axes, TableLimit.axesOfTree);
  const results = table.from(AxisSlot.count * axes);
  memory.fill(QUERIES.at(0), 0, 8 * width * count);
  for (let axis = 0; axis < axes; axis++) {
    const own = table.from(AxisSlot.count * axis);
    for (let row = 0; row < count; row++) {
      const scaled = (argumentOf(program, table, axis)[row] - own[AxisSlot.low]) / own[AxisSlot.span];
      if (!isNaN(scaled)) QUERIES[width * row + axis] = max(-FARTHEST, min(FARTHEST, scaled));
    }
  }
  const rowCount = step[StepSlot.third];
  if (tree !== 0) findNearest(tree, QUERIES.at(0), count, FOUND.at(0), memory.data(8 * Strip.rows));
  for (let row = 0; row < count; row++) {
    const found =
      tree !== 0 ? FOUND[row] : nearestOfAll(results.from(rowCount), rowCount, QUERIES.from(width * row), width);
    let result = results[found];
    for (let axis = 0; axis < axes; axis++) if (!isFinite(argumentOf(program, table, axis)[row])) result = NaN;
    program.column(step[StepSlot.result])[row] = result;
  }
}
