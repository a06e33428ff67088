// Leads `meshferry batch` to the engine, or to the last batch.
import { InputError } from "../base/input-error.ts";
import type { BatchPlan } from "../batch/plan.ts";
import { planBatch } from "../batch/plan-batch.ts";
import { standingOf } from "../batch/standing.ts";
import { StateFolder } from "../batch/state-folder.ts";
import { takeOver } from "../batch/take-over.ts";
import { physicalPath } from "../node/disk.ts";
import { stopSignal } from "../node/signals.ts";
import { runLocally, runTask } from "./batch-local.ts";
import type { BatchArguments } from "./batch-options.ts";
import { type BatchOptions, checkOptions } from "./batch-options.ts";
import { report } from "./batch-report.ts";
import { cancelBatch, runOnSlurm, showScript } from "./batch-slurm.ts";

async function untilStopped(work: (signal: AbortSignal) => Promise<number>): Promise<number> {
  const signal = stopSignal();
  const status = await work(signal);
  return signal.aborted ? signal.reason : status;
}

function lastPlan(state: StateFolder, { csv }: BatchOptions): BatchPlan {
  const plan = state.readPlan();
  if (!plan) {
    const remedy = "Ask in the folder where it was started, or name its --state";
    throw new InputError({ file: state.path }, "there is no batch on record here", remedy);
  }
  refuseAsReport(plan, csv);
  return plan;
}

function refuseAsReport({ jobs, inputs }: BatchPlan, csv: string | undefined): void {
  if (csv === undefined) return;
  const place = physicalPath(csv);
  if (inputs.includes(place) || jobs.some(({ outputs }) => outputs.includes(place)))
    throw new InputError({ file: csv }, "--csv would overwrite a file of the batch", "Choose another name");
}

export async function exitStatusOf(options: BatchOptions): Promise<number> {
  const state = new StateFolder(options.state);
  const { task } = options;
  if (task !== undefined) return untilStopped((signal) => runTask(task, state, signal));
  if (options.cancel) return untilStopped((signal) => cancelBatch(lastPlan(state, options), state, options, signal));
  if (options.status) {
    const plan = lastPlan(state, options);
    return report(plan, (await standingOf(plan, state)).outcomes, options);
  }
  if (!options["dry-run"]) await takeOver(state);
  const plan = await planBatch(options, state);
  refuseAsReport(plan, options.csv);
  if (options["dry-run"]) return showScript(plan, state, options);
  // Again, since planning takes a while.
  await takeOver(state);
  const engine = options.engine === "slurm" && plan.order.length > 0 ? runOnSlurm : runLocally;
  return untilStopped((signal) => engine(plan, state, options, signal));
}

export async function runBatch(given: BatchArguments): Promise<void> {
  process.exitCode = await exitStatusOf(checkOptions(given));
}
