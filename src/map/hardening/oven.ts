import { positionsWhere } from "../../base/column.ts";
import { integrateCurve, RunningIntegrals } from "../../kernels/arrhenius.ts";
import type { JmakParameters } from "../job/job.ts";
import type { CurveUser } from "./curve-check.ts";

/** The nodes that harden by one set of parameters. A node between two parts may be in two materials. */
export interface Material {
  readonly parameters: JmakParameters;
  /** For each node of the mesh: 1 if it is one of them. */
  readonly members: Uint8Array;
}

/** A material's nodes among the columns of a round of steps. */
interface Lanes {
  readonly nodes: Int32Array;
  readonly columns: Int32Array;
  readonly picked: Float64Array;
}

/** Integrates reduced times while curves stream past: one running sum a node. Further passes add to it. */
export class Oven implements CurveUser {
  /** By material, then by node. */
  readonly #integrals: Float64Array[];
  #lanes: Lanes[] = [];
  #running: RunningIntegrals | undefined;

  constructor(private readonly materials: readonly Material[]) {
    this.#integrals = materials.map(({ members }) => new Float64Array(members.length));
  }

  #activation(material: number): number {
    const { Q, R } = this.materials[material].parameters;
    return Q / R;
  }

  #closeRound(): void {
    this.#running?.finish().forEach((sums, material) => {
      const [{ nodes }, integrals] = [this.#lanes[material], this.#integrals[material]];
      for (let lane = 0; lane < nodes.length; lane++) integrals[nodes[lane]] += sums[lane];
    });
    this.#running = undefined;
  }

  columns(nodes: Int32Array): void {
    this.#closeRound();
    this.#lanes = this.materials.map(({ members }) => {
      const columns = positionsWhere(nodes.length, (column) => members[nodes[column]] === 1);
      const all = columns.length === nodes.length;
      return {
        columns,
        nodes: all ? nodes : columns.map((column) => nodes[column]),
        picked: new Float64Array(all ? 0 : columns.length),
      };
    });
    this.#running = new RunningIntegrals(
      this.#lanes.map(({ nodes }, material) => ({ count: nodes.length, a: this.#activation(material) })),
    );
  }

  step(_time: number, elapsed: number, values: Float64Array): void {
    this.#lanes.forEach(({ columns, picked }, material) => {
      for (let lane = 0; lane < picked.length; lane++) picked[lane] = values[columns[lane]];
      this.#running?.step(material, elapsed, columns.length === values.length ? values : picked, true);
    });
  }

  curve(node: number, times: Float64Array, values: Float64Array): void {
    this.materials.forEach(({ members }, material) => {
      if (members[node]) this.#integrals[material][node] += integrateCurve(times, values, this.#activation(material));
    });
  }

  /** By material, then by node. */
  reducedTimes(): Float64Array[] {
    this.#closeRound();
    return this.#integrals.map((integrals, material) =>
      integrals.map((integral) => integral / this.materials[material].parameters.t0),
    );
  }
}
