import type { Findings } from "../../base/findings.ts";
import type { Place } from "../../base/input-error.ts";
import type { StateBlock } from "../../model/state-block.ts";
import { type EquationInputs, PointEquations } from "../equations/at-points.ts";
import type { Job } from "../job/job.ts";
import type { Plan } from "../pairing/plan.ts";
import type { StateTallies } from "../quality/tallies.ts";
import { layOutBlock } from "./block-layout.ts";
import { clearHistories, limitHistories, writeDegrees } from "./histories.ts";
import { tallyBlock, tallyState } from "./state-tallies.ts";
import { Transfer } from "./transfer.ts";

/** Plain data: all that making any stretch of the result's states takes. */
export interface StateOrder {
  readonly plan: Plan;
  readonly equations: EquationInputs;
  readonly clearHistories: boolean;
  readonly maxHistories: number;
  readonly largeFormat: boolean;
  readonly sourceFile: Place;
}

export function stateOrder(job: Job, { plan, equations }: Pick<StateOrder, "plan" | "equations">): StateOrder {
  const { clearHistories, maxHistories, largeFormat } = job;
  return { plan, equations, clearHistories, maxHistories, largeFormat, sourceFile: { file: job.sources[0].file.path } };
}

/** The records of one keyword for the elements from `first` to before `last`. */
export interface Stretch {
  readonly field: "stress" | "strain";
  readonly thickShells: boolean;
  readonly first: number;
  readonly last: number;
}

/** Makes the result's stresses and strains, one block at a time. */
export class StateMaker {
  readonly #transfers: Record<Stretch["field"], Transfer>;
  readonly #equations: PointEquations;

  constructor(
    private readonly order: StateOrder,
    findings: Findings,
  ) {
    const { plan, largeFormat, sourceFile } = order;
    const [stress, strain] = [plan.stress, plan.strain].map((field) => {
      const exact = field.own.hasLongNumbers || field.mapped?.state.hasLongNumbers || !largeFormat;
      return new Transfer(plan, field, exact, sourceFile, findings);
    });
    this.#transfers = { stress, strain };
    this.#equations = new PointEquations(order.equations);
  }

  close(): void {
    this.#equations.close();
    for (const transfer of Object.values(this.#transfers)) transfer.close();
  }

  /** Each block lasts until the next is taken. The figures of the mapped values are added to `tallies`. */
  *blocks({ field, thickShells, first, last }: Stretch, tallies?: StateTallies): Iterable<StateBlock> {
    const { order } = this;
    const { plan } = order;
    const { mapped } = plan[field];
    if (tallies && mapped && !thickShells) {
      // Each stretch takes on its share of the source too, so that the threads split that work.
      const [count, sourceCount] = [plan.target, plan.source].map(({ mesh }) => mesh.elementIds.length);
      const [from, to] = [first, last].map((element) => Math.floor((element * sourceCount) / count));
      tallyState(tallies[field].source, mapped.state, plan.source, from, to);
    }
    for (let next = first; next < last; ) {
      const layout = layOutBlock(plan, plan[field], thickShells, next, last);
      if (layout.records.length === 0) return;
      const block = this.#transfers[field].fill(layout, thickShells);
      if (tallies && mapped) tallyBlock(tallies[field].target, block, plan.target, mapped.pairing.reached);
      if (field === "stress") {
        if (order.clearHistories) clearHistories(block);
        if (plan.degree) writeDegrees(block, plan.degree);
        if (plan.hasEquations) this.#equations.apply(block);
        limitHistories(block, order.maxHistories);
      }
      yield block;
      next = layout.end;
    }
  }
}
