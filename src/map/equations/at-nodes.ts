// Runs the equations for &T on the temperatures of nodes.
import { Scratch, type Struct } from "../../kernels/scratch.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { Equation } from "../job/equation.ts";
import type { Table } from "./look-up.ts";
import { pinProgram, refuseResult } from "./pin-program.ts";
import { compileEquations, type Program } from "./program.ts";

export function compileNodeEquations(equations: readonly Equation[], tables: ReadonlyMap<number, Table>): Program {
  return compileEquations(equations, tables, ({ name }) => ({ position: "XYZ".indexOf(name), atPoints: false }));
}

export class NodeEquations {
  readonly #scratch = new Scratch();
  readonly #pinned: Struct<"EquationProgram">;

  constructor(private readonly program: Program) {
    this.#pinned = pinProgram(program, 3, this.#scratch);
  }

  close(): void {
    this.#scratch.release();
  }

  /** Changes one node's temperatures in place. */
  apply({ xyz, nodeIds }: Pick<Mesh, "xyz" | "nodeIds">, node: number, values: Float64Array): void {
    const { origins } = this.program;
    if (origins.length === 0) return;
    const failed = this.#scratch.wasm.runEquationsOnCurve(this.#pinned, values, xyz.subarray(3 * node, 3 * node + 3));
    if (failed >= 0) refuseResult(origins[failed].equation, this.#pinned.faultyValue, `node ${nodeIds[node]}`);
  }
}
