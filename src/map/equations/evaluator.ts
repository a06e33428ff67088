import type { Equation, LookUp, Variable } from "../job/equation.ts";
import { type Interpolator, prepareLookUp, type Table } from "./look-up.ts";
import { OPERATIONS } from "./operations.ts";

export type Load = (variable: Variable, into: Float64Array) => void;

/** Runs compiled equations on a stack of columns: one step for all points, then the next step. */
export class Evaluator {
  #stack: Float64Array[] = [];
  #capacity = 0;
  readonly #lookUps = new Map<LookUp, Interpolator>();

  constructor(equations: readonly Equation[], tables: ReadonlyMap<number, Table>) {
    for (const { program, at } of equations) {
      for (const step of program)
        if (step.kind === "lookUp") this.#lookUps.set(step.lookUp, prepareLookUp(tables, step.lookUp, at));
    }
  }

  close(): void {
    for (const lookUp of this.#lookUps.values()) lookUp.close();
  }

  /** The right side at `count` points. The column lasts until the next call. */
  evaluate({ program }: Equation, count: number, load: Load): Float64Array {
    if (count > this.#capacity) {
      this.#capacity = 2 * count;
      this.#stack = [];
    }
    const stack = this.#stack;
    let depth = 0;
    for (const step of program) {
      if (depth === stack.length) stack.push(new Float64Array(this.#capacity));
      if (step.kind === "number") stack[depth].fill(step.value, 0, count);
      else if (step.kind === "variable") load(step.variable, stack[depth]);
      else if (step.kind === "operation") {
        depth -= step.argumentCount;
        OPERATIONS[step.operation](count, stack[depth], stack[depth + 1], stack[depth + 2]);
      } else {
        depth -= step.lookUp.argumentCount;
        this.#lookUps.get(step.lookUp)?.apply(count, stack.slice(depth));
      }
      depth++;
    }
    return stack[0].subarray(0, count);
  }
}

export function firstNonFinite(values: Float64Array): number {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return at;
  return -1;
}
