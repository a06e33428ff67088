import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { readColumns } from "../../formats/open.ts";
import type { NamedFile } from "../../io/inputs.ts";
import type { Run } from "../../io/run.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { allocate } from "../../kernels/memory.ts";
import { kernels } from "../../kernels/scratch.ts";
import { familyOf } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import { meanThickness, requireThickness } from "../../model/thickness.ts";
import { type Equation, type Variable, variablesOf } from "../job/equation.ts";
import type { Plan } from "../pairing/plan.ts";
import { compileNodeEquations } from "./at-nodes.ts";
import type { EquationInputs } from "./at-points.ts";
import type { Table } from "./look-up.ts";
import { compileEquations, type ElementLayout } from "./program.ts";

export interface EquationOptions {
  readonly equations: readonly Equation[];
  readonly temperatureEquations: readonly Equation[];
  readonly tables: readonly TableFile[];
  readonly elementValueFiles: readonly NamedFile[];
}

interface TableFile {
  readonly number: number;
  readonly file: NamedFile;
  /** The i of each &COL#i that is taken; empty for all. */
  readonly columns: readonly number[];
}

/** A column of a file of values by element. */
interface AddedValues {
  readonly rows: IdIndex;
  readonly values: Float64Array;
  readonly file: NamedFile;
  /** From 1, after the id. */
  readonly column: number;
}

const AXES = ["X", "Y", "Z"];

async function readLookUpTable(run: Run, { file, columns: named }: TableFile): Promise<Table> {
  const { columns, lines } = await readColumns(run.inputs, file, run.findings, { fewest: 2 });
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

/** The columns after the id. */
async function readElementValues(run: Run, file: NamedFile): Promise<AddedValues[]> {
  const { columns, lines } = await readColumns(run.inputs, file, run.findings, { fewest: 2, mayBeFixed: true });
  const [numbers, ...others] = columns;
  const ids = allocate(Int32Array, numbers.length);
  const fail = (row: number, problem: string, remedy: string): never => {
    throw new InputError({ file: file.path, line: lines[row] }, problem, remedy);
  };
  const wrong = kernels().convertToIds(numbers, ids);
  if (wrong >= 0) fail(wrong, `${numbers[wrong]} is no element id`, "Start each row with the id of a target element");
  const rows = new IdIndex(ids, (row, first) =>
    fail(row, `element ${ids[row]} already has a row, in line ${lines[first]}`, "Remove one"),
  );
  return others.map((values, at) => ({ rows, values, file, column: at + 1 }));
}

/** Gives each variable that is read its place among an element's values. */
class ElementVariables {
  readonly #listed = new Map<string, { variable: Variable; position: number; atPoints: boolean }>();
  /** The most points with places of their own that an element may have. */
  readonly #mostPoints: number;
  width = 0;

  constructor(
    private readonly target: Model,
    private readonly plan: Plan,
  ) {
    this.#mostPoints = [8, 4].find((count) => plan.points.counts.includes(count)) ?? 0;
  }

  readonly layout: ElementLayout = (variable) => {
    const key = Object.values(variable).join();
    const known = this.#listed.get(key);
    if (known) return known;
    const atPoints = AXES.includes(variable.name) && this.#mostPoints > 0;
    const entry = { variable, position: this.width, atPoints };
    this.#listed.set(key, entry);
    this.width += atPoints ? 1 + this.#mostPoints : 1;
    return entry;
  };

  gather(added: readonly AddedValues[]): Float64Array {
    const { target, plan, width } = this;
    const table = { mesh: target.mesh, width, values: allocate(Float64Array, width * target.mesh.elementIds.length) };
    for (const { variable, position } of this.#listed.values()) {
      if (variable.name === "ELELENGTH") kernels().storeElementLengths(table, position, plan.target.shapes.areas);
      else if (variable.name === "PID") kernels().storePartIds(table, position);
      else if (variable.name === "THICKNESS") {
        requireThickness(target, plan.thickness);
        kernels().storeByElement(table, position, meanThickness(target, plan.thickness));
      } else if (variable.name === "ADDELEHISV")
        kernels().storeById(table, position, added[variable.index - 1].rows, added[variable.index - 1].values);
      else kernels().storePlaces(table, position, AXES.indexOf(variable.name), plan.points.counts, this.#mostPoints);
    }
    return table.values;
  }
}

/** Reads the tables and element files, and checks the equations against them. */
export async function readEquationInputs(
  run: Run,
  options: EquationOptions,
  target: Model,
  plan: Plan,
): Promise<EquationInputs> {
  const tables = new Map<number, Table>();
  for (const table of options.tables) tables.set(table.number, await readLookUpTable(run, table));
  const added: AddedValues[] = [];
  for (const file of options.elementValueFiles) added.push(...(await readElementValues(run, file)));
  for (const equation of options.equations) {
    for (const variable of variablesOf(equation)) {
      if (["THICKNESS", "ZETA"].includes(variable.name) && familyOf(target.mesh) === "solids")
        throw new InputError(
          equation.at,
          `solids have no &${variable.name}`,
          "Use &ELELENGTH for their size, or &X, &Y and &Z for a place",
        );
      if (variable.name !== "ADDELEHISV") continue;
      const [taken, envyosFile] = [added[variable.index - 1], options.elementValueFiles[variable.index - 1]];
      if (taken && envyosFile && taken.file !== envyosFile) {
        const both = `value ${taken.column} of ${taken.file.path}, since values count on through the files; in Envyo it is the value of ${envyosFile.path}`;
        const position = added.findIndex(({ file }) => file === envyosFile) + 1;
        run.findings.warn(
          `&ADDELE_HISV#${variable.index} is ${both}, which is &ADDELE_HISV#${position} here`,
          equation.at,
        );
      }
      if (taken) continue;
      const problem = `there is no &ADDELE_HISV#${variable.index}: the files give ${counted(added.length, "value")} an element`;
      throw new InputError(equation.at, problem, "Name the file that holds it with AddEleHISVFile#i");
    }
  }
  const variables = new ElementVariables(target, plan);
  const atPoints = compileEquations(options.equations, tables, variables.layout);
  const atNodes = compileNodeEquations(options.temperatureEquations, tables);
  return { atPoints, atNodes, elementValues: variables.gather(added), elementWidth: variables.width };
}
