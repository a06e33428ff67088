import { AxisSlot, StepKind, StepSlot, Strip, TableLimit } from "#kernel-layouts";
import { InputError } from "../../base/input-error.ts";
import { quoted } from "../../base/wording.ts";
import { buildTree } from "../../kernels/nearest.ts";
import type { Scratch, Struct } from "../../kernels/scratch.ts";
import type { Equation } from "../job/equation.ts";
import type { Program } from "./program.ts";

/** Lays a program out for the interpreter, with its columns and the search trees of its tables. */
export function pinProgram(program: Program, elementWidth: number, scratch: Scratch): Struct<"EquationProgram"> {
  const { steps, highestHistory } = program;
  const columns = scratch.array(Float64Array, program.columnCount * Strip.rows);
  for (const [column, value] of program.constants) columns.fill(value, column * Strip.rows, (column + 1) * Strip.rows);
  const tables = scratch.array(Float64Array, program.tables.length);
  tables.set(program.tables);
  const trees = Int32Array.from(program.origins, (_, index) => {
    const step = steps.subarray(index * StepSlot.count);
    const [start, axes, rowCount] = [step[StepSlot.first], step[StepSlot.second], step[StepSlot.third]];
    if (step[StepSlot.kind] !== StepKind.atNearestRow || axes > TableLimit.axesOfTree) return 0;
    return buildTree(scratch, tables.subarray(start + AxisSlot.count * axes + rowCount).byteOffset, rowCount);
  });
  const fault = { faultyId: 0, faultyValue: 0 };
  return scratch.pin("EquationProgram", { steps, columns, tables, trees, elementWidth, highestHistory, ...fault });
}

/** `where` names an element or a node. */
export function refuseResult({ text, at }: Equation, value: number, where: string): never {
  throw new InputError(at, `${quoted(text)} gives ${value} at ${where}`, "Guard it with if(), min() or max()");
}
