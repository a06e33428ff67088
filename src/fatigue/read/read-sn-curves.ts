// S-N curves from a CSV file of cycles, stress amplitude and perhaps R.

import { ArgumentError } from "../../base/arguments.ts";
import { InputError } from "../../base/input-error.ts";
import { counted, quoted, rounded } from "../../base/wording.ts";
import { readColumns } from "../../formats/open.ts";
import type { NamedFile } from "../../io/inputs.ts";
import type { Run } from "../../io/run.ts";
import { checkTable } from "../methods/sn-curve.ts";

const COLUMNS = "Give the columns cycles, stress amplitude and, for several curves, R";

export interface CurveTable {
  readonly table: number[][];
  /** Absent if the file has no column for it. */
  readonly rvalue: number | undefined;
}

function checkPoints(file: NamedFile, table: number[][], lines: number[]): void {
  try {
    checkTable("table", table);
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error;
    const point = /\d+/.exec(error.argument)?.[0];
    const problem = `${point === undefined ? "this curve" : "this point"} ${error.problem}`;
    const remedy = "List each curve by rising cycles, and end it at its fatigue limit: no lower stress does damage";
    throw new InputError({ file: file.path, line: lines[Number(point ?? 0)] }, problem, remedy);
  }
  const [first, last] = [table[0], table[table.length - 1]];
  const slope = Math.log(last[1] / first[1]) / Math.log(last[0] / first[0]);
  if (slope < -1)
    throw new InputError(
      { file: file.path, line: lines[0] },
      `this curve has the log-log slope ${rounded(slope)}, as if its columns were swapped`,
      COLUMNS,
    );
}

/** By rising R. */
export async function readSnCurves({ inputs, findings }: Run, file: NamedFile): Promise<CurveTable[]> {
  const { heading, columns, lines } = await readColumns(inputs, file, findings, { fewest: 2 });
  if (columns.length > 3)
    throw new InputError(
      { file: file.path, line: lines[0] },
      `this row has ${counted(columns.length, "value")}`,
      COLUMNS,
    );
  const misleading = heading.find(
    (cells) => cells.length === columns.length && /range|max|delta|Δ/i.test(cells[1]) && !/ampl/i.test(cells[1]),
  );
  if (misleading)
    throw new InputError(
      file.at,
      `the column ${quoted(misleading[1])} does not seem to hold amplitudes`,
      "Convert it to half the stress range, and name it amplitude",
    );
  const [cycles, amplitudes, ratios] = columns;
  const rvalues = columns.length === 3 ? [...new Set(ratios)].sort((a, b) => a - b) : [undefined];
  return rvalues.map((rvalue) => {
    const rows = Array.from(lines.keys()).filter((row) => rvalue === undefined || ratios[row] === rvalue);
    const table = rows.map((row) => [cycles[row], amplitudes[row]]);
    checkPoints(
      file,
      table,
      rows.map((row) => lines[row]),
    );
    if (rvalue !== undefined && (rvalue === 1 || (rvalue > 1 && rvalues.length > 1)))
      throw new InputError({ file: file.path, line: lines[rows[0]] }, `R is ${rvalue}`, "Use curves with an R below 1");
    return { table, rvalue };
  });
}
