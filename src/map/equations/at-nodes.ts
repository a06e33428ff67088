import { InputError } from "../../base/input-error.ts";
import { quoted } from "../../base/wording.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { Equation } from "../job/equation.ts";
import { type Evaluator, firstNonFinite } from "./evaluator.ts";

/** Runs the equations for &T over one node's temperatures, in place. */
export function applyAtNode(
  evaluator: Evaluator,
  equations: readonly Equation[],
  mesh: Mesh,
  node: number,
  values: Float64Array,
): void {
  for (const equation of equations) {
    const result = evaluator.evaluate(equation, values.length, ({ name }, into) => {
      if (name === "T") into.set(values);
      else into.fill(mesh.xyz[3 * node + "XYZ".indexOf(name)], 0, values.length);
    });
    const wrong = firstNonFinite(result);
    if (wrong >= 0) {
      throw new InputError(
        equation.at,
        `${quoted(equation.text)} gives ${result[wrong]} at node ${mesh.nodeIds[node]}`,
        "Guard it with if(), min() or max()",
      );
    }
    values.set(result);
  }
}
