import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import type { Columns } from "../../formats/format.ts";
import { readColumns } from "../../formats/open.ts";
import type { NamedFile } from "../../io/inputs.ts";
import type { Run } from "../../io/run.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import { meanThickness } from "../../model/thickness.ts";
import { variablesOf } from "../job/equation.ts";
import type { Job } from "../job/job.ts";
import type { Plan } from "../pairing/plan.ts";
import type { EquationInputs } from "./at-points.ts";
import { Evaluator } from "./evaluator.ts";
import type { Table } from "./look-up.ts";

const read = (run: Run, file: NamedFile): Promise<Columns> =>
  readColumns(run.inputs, file, run.findings, { fewest: 2 });

async function readLookUpTable(run: Run, { file, columns: named }: Job["tables"][number]): Promise<Table> {
  const { columns, lines } = await read(run, file);
  const names = named.length > 0 ? named : columns.map((_, index) => index + 1);
  const absent = names.find((name) => name > columns.length);
  if (absent)
    throw new InputError(
      file.at,
      `there is no &COL#${absent}: ${file.path} has ${counted(columns.length, "column")}`,
      "Correct the list",
    );
  return { file: file.path, names, lines, columns: names.map((name) => columns[name - 1]) };
}

/** The columns after the id, by target element; NaN where the file has no row. */
async function readElementValues(run: Run, file: NamedFile, mesh: Mesh): Promise<Float64Array[]> {
  const { columns, lines } = await read(run, file);
  const [ids, ...values] = columns;
  const fail = (row: number, problem: string, remedy: string): never => {
    throw new InputError({ file: file.path, line: lines[row] }, problem, remedy);
  };
  const wrong = ids.findIndex((id) => id < 1 || (id | 0) !== id);
  if (wrong >= 0) fail(wrong, `${ids[wrong]} is no element id`, "Start each row with the id of a target element");
  const index = new IdIndex(Int32Array.from(ids), (row, first) =>
    fail(row, `element ${ids[row]} already has a row, in line ${lines[first]}`, "Remove one"),
  );
  const rows = mesh.elementIds.map((id) => index.find(id));
  return values.map((column) => Float64Array.from(rows, (row) => (row < 0 ? Number.NaN : column[row])));
}

/** Reads the tables and element files, and checks the equations against them. */
export async function readEquationInputs(run: Run, job: Job, target: Model, plan: Plan): Promise<EquationInputs> {
  const tables = new Map<number, Table>();
  for (const table of job.tables) tables.set(table.number, await readLookUpTable(run, table));
  const added: Float64Array[] = [];
  for (const file of job.elementValueFiles) added.push(...(await readElementValues(run, file, target.mesh)));
  let readsThickness = false;
  for (const equation of job.equations) {
    for (const variable of variablesOf(equation)) {
      readsThickness ||= variable.name === "THICKNESS";
      if (variable.name !== "ADDELEHISV" || variable.index <= added.length) continue;
      const problem = `there is no &ADDELE_HISV#${variable.index}: the files give ${counted(added.length, "value")} an element`;
      throw new InputError(equation.at, problem, "Name the file that holds it with AddEleHISVFile#i");
    }
  }
  new Evaluator([...job.equations, ...job.temperatureEquations], tables).close();
  const thickness = readsThickness ? meanThickness(target, plan.thickness) : new Float64Array(0);
  return { equations: job.equations, tables, added, thickness, mesh: target.mesh, areas: plan.target.shapes.areas };
}
