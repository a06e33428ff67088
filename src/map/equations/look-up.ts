import { InputError, type Place } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { PointIndex } from "../../kernels/nearest.ts";
import type { LookUp } from "../job/equation.ts";

export interface Table {
  readonly file: string;
  /** The i of each column's &COL#i. */
  readonly names: readonly number[];
  readonly columns: readonly Float64Array[];
  /** Each row's line in the file. */
  readonly lines: Int32Array;
}

/** A table made ready for one look-up. */
export interface Interpolator {
  /** The result replaces the first of `inputs`. */
  apply(count: number, inputs: readonly Float64Array[]): void;
  close(): void;
}

const MOST_AXES = 12;

/** The last position, but not the very last, whose value is at most `value`; else 0. */
function cellOf(axis: Float64Array, value: number): number {
  let low = 0;
  for (let high = axis.length - 1; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (axis[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

function onGrid({ file, lines }: Table, inputs: readonly Float64Array[], results: Float64Array): Interpolator {
  const axes = inputs.map((column) => Float64Array.from(new Set(column)).sort());
  const strides = axes.map((_, axis) => axes.slice(0, axis).reduce((product, { length }) => product * length, 1));
  const size = axes.reduce((product, { length }) => product * length, 1);
  const places = axes.map((axis) => new Map(Array.from(axis, (value, place) => [value + 0, place])));
  const rowOf = new Map<number, number>();
  for (let row = 0; row < results.length; row++) {
    const cell = inputs.reduce(
      (sum, column, axis) => sum + strides[axis] * (places[axis].get(column[row] + 0) ?? 0),
      0,
    );
    if (rowOf.has(cell))
      throw new InputError(
        { file, line: lines[row] },
        `this row has the arguments of line ${lines[rowOf.get(cell) ?? 0]}`,
        "Remove one",
      );
    rowOf.set(cell, row);
  }
  if (rowOf.size < size) {
    let cell = 0;
    while (rowOf.has(cell)) cell++;
    const missing = axes.map((axis, k) => axis[Math.floor(cell / strides[k]) % axis.length]).join(", ");
    throw new InputError(
      { file },
      `the table is not a full grid: there is no row for ${missing}`,
      "Add the missing rows, or use nextNeighbour",
    );
  }
  const grid = Float64Array.from({ length: size }, (_, cell) => results[rowOf.get(cell) ?? 0]);
  const shares = new Float64Array(axes.length);
  const blend = (axis: number, cell: number): number => {
    if (axis < 0) return grid[cell];
    const share = shares[axis];
    if (share === 0 || share === 1) return blend(axis - 1, cell + share * strides[axis]);
    const lower = blend(axis - 1, cell);
    return lower + share * (blend(axis - 1, cell + strides[axis]) - lower);
  };
  return {
    close() {},
    apply(count, columns) {
      for (let i = 0; i < count; i++) {
        let cell = 0;
        let finite = true;
        for (let k = 0; k < axes.length; k++) {
          const axis = axes[k];
          const low = cellOf(axis, columns[k][i]);
          finite &&= Number.isFinite(columns[k][i]);
          shares[k] =
            axis.length === 1 ? 0 : Math.min(1, Math.max(0, (columns[k][i] - axis[low]) / (axis[low + 1] - axis[low])));
          cell += low * strides[k];
        }
        columns[0][i] = finite ? blend(axes.length - 1, cell) : Number.NaN;
      }
    },
  };
}

function nearestRows(rows: Float64Array, queries: Float64Array, width: number): Int32Array {
  return Int32Array.from({ length: queries.length / width }, (_, query) => {
    let [best, least] = [0, Infinity];
    for (let at = 0; at < rows.length; at += width) {
      let squared = 0;
      for (let k = 0; k < width; k++) squared += (rows[at + k] - queries[query * width + k]) ** 2;
      if (squared < least) [best, least] = [at / width, squared];
    }
    return best;
  });
}

/** Each axis is scaled to its range. Of equally near rows, the first counts. */
function atNearestRow(inputs: readonly Float64Array[], results: Float64Array): Interpolator {
  const lows = inputs.map((column) => column.reduce((a, b) => Math.min(a, b)));
  const spans = inputs.map((column, k) => column.reduce((a, b) => Math.max(a, b)) - lows[k] || Infinity);
  const width = Math.max(3, inputs.length);
  const scaled = (count: number, columns: readonly Float64Array[]): Float64Array => {
    const points = new Float64Array(width * count);
    for (let k = 0; k < inputs.length; k++) {
      // Far outside, rounding would make all rows equally near.
      for (let i = 0; i < count; i++)
        points[width * i + k] = Math.max(-1e5, Math.min(1e5, (columns[k][i] - lows[k]) / spans[k])) || 0;
    }
    return points;
  };
  const rows = scaled(results.length, inputs);
  const index = width === 3 ? new PointIndex(rows) : undefined;
  return {
    close: () => index?.close(),
    apply(count, columns) {
      const queries = scaled(count, columns);
      const found = index?.find(queries).index ?? nearestRows(rows, queries, width);
      for (let i = 0; i < count; i++) {
        let finite = true;
        for (let k = 0; k < inputs.length; k++) finite &&= Number.isFinite(columns[k][i]);
        columns[0][i] = finite ? results[found[i]] : Number.NaN;
      }
    },
  };
}

/** `at` is the equation. */
export function prepareLookUp(
  tables: ReadonlyMap<number, Table>,
  { table: number, linear, argumentCount, resultColumn }: LookUp,
  at: Place,
): Interpolator {
  const table = tables.get(number);
  if (!table)
    throw new InputError(
      at,
      `there is no LookupTable#${number}`,
      `Add a line LookupTable#${number} = file,&COL#1,&COL#2`,
    );
  const result = table.names.indexOf(resultColumn);
  if (result < argumentCount || argumentCount > MOST_AXES) {
    const problem = `&COL#${resultColumn} is not among the columns of ${table.file} after the ${counted(argumentCount, "argument")}`;
    throw new InputError(
      at,
      problem,
      `Give at most ${MOST_AXES} arguments for its leading columns, and name a later one`,
    );
  }
  const inputs = table.columns.slice(0, argumentCount);
  return linear ? onGrid(table, inputs, table.columns[result]) : atNearestRow(inputs, table.columns[result]);
}
