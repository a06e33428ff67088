// Runs the equations at the integration points of a block.
import { InputError } from "../../base/input-error.ts";
import { counted, quoted } from "../../base/wording.ts";
import { invariantsOf, principalsOf } from "../../kernels/stress-measures.ts";
import { placePlanePoints } from "../../model/geometry.ts";
import { isTriangle, type Mesh } from "../../model/mesh.ts";
import { STRESS } from "../../model/state.ts";
import { type StateBlock as Block, BlockSlot } from "../../model/state-block.ts";
import { type Equation, type Variable, variablesOf } from "../job/equation.ts";
import { Evaluator, firstNonFinite } from "./evaluator.ts";
import type { Table } from "./look-up.ts";

/** Plain data: all that equations can read apart from the block. NaN stands for a value that an element lacks. */
export interface EquationInputs {
  readonly equations: readonly Equation[];
  readonly tables: ReadonlyMap<number, Table>;
  readonly mesh: Mesh;
  readonly areas: Float64Array;
  /** By element; empty unless an equation reads it. */
  readonly thickness: Float64Array;
  /** &ADDELE_HISV#i by element. */
  readonly added: readonly Float64Array[];
}

/** The column of a row that holds a variable, or -1 for one that is derived. */
function columnOf(variable: Variable): number {
  if (variable.name === "HISV") return STRESS.leading + variable.index - 1;
  if (variable.name === "SIG") return STRESS.tensor + variable.index - 1;
  if (variable.name === "EPS") return STRESS.tensor + 6;
  return variable.name === "ZETA" ? STRESS.position : -1;
}

type BlockRecord = Record<keyof typeof BlockSlot, number>;
type StateBlock = Pick<Block, "values" | "unchanged" | "stride"> & { records: BlockRecord[] };
const rowCountOf = (record: BlockRecord): number => record.planePoints * record.layers;

export class PointEquations {
  readonly #evaluator: Evaluator;
  readonly #highestRead: number[];
  /** The editable records of the block in hand, and where their rows start. */
  #records: BlockRecord[] = [];
  #rows = new Int32Array(0);
  #count = 0;
  #tensors = new Float64Array(0);
  #invariants: ReturnType<typeof invariantsOf> | undefined;
  #principals: Float64Array[] | undefined;

  constructor(private readonly inputs: EquationInputs) {
    this.#evaluator = new Evaluator(inputs.equations, inputs.tables);
    this.#highestRead = inputs.equations.map((equation) =>
      variablesOf(equation).reduce(
        (highest, variable) => (variable.name === "HISV" ? Math.max(highest, variable.index) : highest),
        0,
      ),
    );
  }

  close(): void {
    this.#evaluator.close();
  }

  apply(block: Block): void {
    const slots = Object.entries(BlockSlot);
    const records = Array.from({ length: block.recordCount }, (_, index) =>
      Object.fromEntries(slots.map(([name, slot]) => [name, block.records[index * BlockSlot.count + slot]])),
    ) as BlockRecord[];
    this.#applyTo({ ...block, values: block.values.subarray(0, block.rowCount * block.stride), records });
    for (const [index, { histories }] of records.entries())
      block.records[index * BlockSlot.count + BlockSlot.histories] = histories;
  }

  #applyTo(block: StateBlock): void {
    this.#listRows(block);
    this.inputs.equations.forEach((equation, index) => {
      if (this.#count === 0) return;
      const short = this.#records.find(({ histories }) => histories < this.#highestRead[index]);
      if (short) {
        const has = `has only ${counted(short.histories, "history variable")}`;
        this.#fail(
          equation,
          short,
          `reads &HISV#${this.#highestRead[index]}, but element # ${has}`,
          "Assign it first, or correct the number",
        );
      }
      const result = this.#evaluator.evaluate(equation, this.#count, (variable, into) =>
        this.#load(block, equation, variable, into),
      );
      const wrong = firstNonFinite(result);
      if (wrong >= 0) {
        const record =
          this.#records.findLast(({ firstRow }) => firstRow * block.stride <= this.#rows[wrong]) ?? this.#records[0];
        this.#fail(equation, record, `gives ${result[wrong]} at element #`, "Guard it with if(), min() or max()");
      }
      this.#store(block, equation.target, result);
    });
  }

  #fail({ text, at }: Equation, { element }: BlockRecord, problem: string, remedy: string): never {
    throw new InputError(
      at,
      `${quoted(text)} ${problem.replace("element #", `element ${this.inputs.mesh.elementIds[element]}`)}`,
      remedy,
    );
  }

  #listRows({ records, values, stride }: StateBlock): void {
    if (this.#rows.length < values.length / stride) {
      this.#rows = new Int32Array((2 * values.length) / stride);
      this.#tensors = new Float64Array(6 * this.#rows.length);
    }
    this.#records = records.filter(({ editable }) => editable);
    let count = 0;
    for (const record of this.#records)
      for (let row = 0; row < rowCountOf(record); row++) this.#rows[count++] = (record.firstRow + row) * stride;
    this.#count = count;
    this.#invariants = this.#principals = undefined;
  }

  #store({ values, unchanged }: StateBlock, target: Variable, result: Float64Array): void {
    const rows = this.#rows;
    const first = target.name === "SIGINIT" ? STRESS.tensor : columnOf(target);
    for (let column = first; column < first + (target.name === "SIGINIT" ? 6 : 1); column++) {
      for (let i = 0; i < result.length; i++) values[rows[i] + column] = result[i];
      for (let i = 0; unchanged && i < result.length; i++) unchanged[rows[i] + column] = 0;
    }
    if (target.name === "HISV")
      for (const record of this.#records) record.histories = Math.max(record.histories, target.index);
    else this.#invariants = this.#principals = undefined;
  }

  #load(block: StateBlock, equation: Equation, variable: Variable, into: Float64Array): void {
    const { mesh, areas, thickness, added } = this.inputs;
    const { values } = block;
    const [rows, count, column] = [this.#rows, this.#count, columnOf(variable)];
    const byElement = (numberOf: (element: number) => number, lacks = "", remedy = ""): void => {
      let i = 0;
      for (const record of this.#records) {
        const value = numberOf(record.element);
        if (Number.isNaN(value)) this.#fail(equation, record, `reads ${lacks}`, remedy);
        for (let left = rowCountOf(record); left > 0; left--) into[i++] = value;
      }
    };
    if (column >= 0) for (let i = 0; i < count; i++) into[i] = values[rows[i] + column];
    else if (variable.name === "ELELENGTH")
      byElement((element) => Math.sqrt(areas[element] * (isTriangle(mesh, element) ? 2 : 1)));
    else if (variable.name === "PID") {
      byElement(
        (element) => (mesh.partIds[element] < 0 ? Number.NaN : mesh.partIds[element]),
        "&PID, but the part of element # has a label",
        "Number the part",
      );
    } else if (variable.name === "THICKNESS") {
      byElement(
        (element) => thickness[element],
        "&THICKNESS, but element # has none",
        "Add its section, or set MapThickness = YES",
      );
    } else if (variable.name === "ADDELEHISV") {
      byElement(
        (element) => added[variable.index - 1][element],
        `&ADDELE_HISV#${variable.index}, but its file has no row for element #`,
        "Add a row for every target element",
      );
    } else if (variable.name.length === 1) this.#loadPlace("XYZ".indexOf(variable.name), into);
    else this.#loadMeasure(block, variable.name, into);
  }

  #loadPlace(axis: number, into: Float64Array): void {
    const xyz = new Float64Array(3 * Math.max(...this.#records.map(({ planePoints }) => planePoints)));
    let i = 0;
    for (const record of this.#records) {
      placePlanePoints(this.inputs.mesh, record.element, record.planePoints, xyz, 0);
      for (let row = 0; row < rowCountOf(record); row++) into[i++] = xyz[3 * (row % record.planePoints) + axis];
    }
  }

  #gatherTensors({ values }: StateBlock): Float64Array {
    const [rows, tensors] = [this.#rows, this.#tensors];
    for (let i = 0; i < this.#count; i++)
      for (let k = 0; k < 6; k++) tensors[6 * i + k] = values[rows[i] + STRESS.tensor + k];
    return tensors.subarray(0, 6 * this.#count);
  }

  #loadMeasure(block: StateBlock, name: Variable["name"], into: Float64Array): void {
    if (name === "MISES" || name === "PRESSURE" || name === "TRIAXIALITY" || name === "LODE") {
      this.#invariants ??= invariantsOf(this.#gatherTensors(block));
      const column = this.#invariants[name.toLowerCase() as Lowercase<typeof name>];
      for (let i = 0; i < column.length; i++) into[i] = column[i] || 0;
      return;
    }
    this.#principals ??= principalsOf(this.#gatherTensors(block));
    const [largest, , smallest] = this.#principals;
    if (name === "TRESCA") for (let i = 0; i < largest.length; i++) into[i] = largest[i] - smallest[i];
    else into.set(this.#principals[Number(name[1]) - 1]);
  }
}
