// Checks tables, and lays them out for assembly/equations/look-up.ts.
import { AxisSlot, TableLimit } from "#kernel-layouts";
import { InputError, type Place } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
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
interface Layout {
  readonly axes: Partial<Record<keyof typeof AxisSlot, number>>[];
  readonly results: Float64Array;
  readonly coordinates: number[];
}

function asGrid({ file, lines }: Table, inputs: readonly Float64Array[], results: Float64Array): Layout {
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
  return {
    axes: axes.map(({ length }) => ({ length })),
    results: Float64Array.from({ length: size }, (_, cell) => results[rowOf.get(cell) ?? 0]),
    coordinates: axes.flatMap((axis) => [...axis]),
  };
}

/** Each axis is scaled to its range. */
function asScatteredRows(inputs: readonly Float64Array[], results: Float64Array): Layout {
  const axes = inputs.map((column) => {
    const low = column.reduce((a, b) => Math.min(a, b));
    return { low, span: column.reduce((a, b) => Math.max(a, b)) - low || Infinity };
  });
  const width = Math.max(TableLimit.axesOfTree, inputs.length);
  const coordinates = Array.from({ length: width * results.length }, (_, at) => {
    const [row, k] = [Math.floor(at / width), at % width];
    return (k < axes.length && (inputs[k][row] - axes[k].low) / axes[k].span) || 0;
  });
  return { axes, results, coordinates };
}

/** `columns` are those of the arguments, and `at` is the equation. */
export function layOutLookUp(
  tables: ReadonlyMap<number, Table>,
  { table: number, linear, argumentCount, resultColumn }: LookUp,
  columns: readonly number[],
  at: Place,
): { values: number[]; rowCount: number } {
  const table = tables.get(number);
  if (!table)
    throw new InputError(
      at,
      `there is no LookupTable#${number}`,
      `Add a line LookupTable#${number} = file,&COL#1,&COL#2`,
    );
  const result = table.names.indexOf(resultColumn);
  if (result < argumentCount || argumentCount > TableLimit.axes) {
    const problem = `&COL#${resultColumn} is not among the columns of ${table.file} after the ${counted(argumentCount, "argument")}`;
    throw new InputError(
      at,
      problem,
      `Give at most ${TableLimit.axes} arguments for its leading columns, and name a later one`,
    );
  }
  const inputs = table.columns.slice(0, argumentCount);
  const { axes, results, coordinates } = linear
    ? asGrid(table, inputs, table.columns[result])
    : asScatteredRows(inputs, table.columns[result]);
  const records = new Float64Array(AxisSlot.count * axes.length);
  for (const [k, axis] of axes.entries())
    for (const [slot, value] of Object.entries({ ...axis, column: columns[k] }))
      records[AxisSlot.count * k + AxisSlot[slot as keyof typeof AxisSlot]] = value;
  return { values: [...records, ...results, ...coordinates], rowCount: results.length };
}
