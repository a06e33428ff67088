// Runs the equations at the integration points of a block.
import { InputError } from "../../base/input-error.ts";
import { counted, quoted } from "../../base/wording.ts";
import type { Scratch, Struct } from "../../kernels/scratch.ts";
import type { Variable } from "../job/equation.ts";
import { pinProgram, refuseResult } from "./pin-program.ts";
import type { Program } from "./program.ts";

/** Plain data: the equations, and all that they can read apart from a block or a curve. */
export interface EquationInputs {
  readonly atPoints: Program;
  readonly atNodes: Program;
  /** `elementWidth` values for each target element. NaN stands for one that it lacks. */
  readonly elementValues: Float64Array;
  readonly elementWidth: number;
}

function describeLack(variable: Variable, element: string, histories: number): [problem: string, remedy: string] {
  if (variable.name === "HISV") {
    const has = `has only ${counted(histories, "history variable")}`;
    return [`&HISV#${variable.index}, but ${element} ${has}`, "Assign it first, or correct the number"];
  }
  if (variable.name === "ADDELEHISV")
    return [
      `&ADDELE_HISV#${variable.index}, but its file has no row for ${element}`,
      "Add a row for every target element",
    ];
  if (variable.name === "PID") return [`&PID, but the part of ${element} has a label`, "Number the part"];
  return [`&THICKNESS, but ${element} has none`, "Add its section, or set MapThickness = YES"];
}

export class PointEquations {
  readonly #pinned: Struct<"EquationProgram">;

  /** All its memory is in `scratch`, in which the blocks are pinned. */
  constructor(
    private readonly inputs: EquationInputs,
    private readonly scratch: Scratch,
  ) {
    this.#pinned = pinProgram(inputs.atPoints, inputs.elementWidth, scratch);
  }

  /** Only the block's stretch, since a worker thread has to copy them into its heap. */
  #elementValuesOf(block: Struct<"StateBlock">): Float64Array | undefined {
    const { elementValues, elementWidth } = this.inputs;
    if (elementWidth === 0) return undefined;
    const [first, last] = [0, block.recordCount - 1].map((index) => this.scratch.wasm.elementOfRecord(block, index));
    return elementValues.subarray(first * elementWidth, (last + 1) * elementWidth);
  }

  apply(block: Struct<"StateBlock">): void {
    const failed = this.scratch.wasm.runEquationsOnBlock(this.#pinned, block, this.#elementValuesOf(block));
    if (failed < 0) return;
    const { equation, variable, assigned } = this.inputs.atPoints.origins[failed];
    const [element, value] = [`element ${this.#pinned.faultyId}`, this.#pinned.faultyValue];
    if (!variable) refuseResult(equation, value, element);
    const [problem, remedy] = describeLack(variable, element, Math.max(value, assigned));
    throw new InputError(equation.at, `${quoted(equation.text)} reads ${problem}`, remedy);
  }
}
