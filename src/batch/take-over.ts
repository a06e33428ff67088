import { InputError } from "../base/input-error.ts";
import { removeLeftovers } from "../node/leftovers.ts";
import { standingOf } from "./standing.ts";
import type { StateFolder } from "./state-folder.ts";

/** Makes the folder ready for a new batch: the last one must have ended, and what it left half written goes. */
export async function takeOver(state: StateFolder): Promise<void> {
  const last = state.readPlan();
  // With every job on record, nothing is left that could write, and Slurm need not be asked.
  if (!last || state.outcomes(last).every(Boolean)) return;
  const { isActive, outcomes } = await standingOf(last, state);
  if (isActive) {
    const [where, remedy] = last.runner
      ? [`as process ${last.runner.pid} on ${last.runner.host}`, "If it has ended, remove this file"]
      : ["on Slurm", "Or end it with --cancel"];
    const problem = `a batch still runs from this folder, ${where}`;
    throw new InputError({ file: state.planFile }, problem, `Wait for it, or give this one another --state. ${remedy}`);
  }
  removeLeftovers(last.jobs.flatMap(({ outputs }, at) => (outcomes[at].status === "unfinished" ? outputs : [])));
}
