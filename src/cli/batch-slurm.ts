// Submits a batch as a job array, waits for it, or cancels it.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { InputError } from "../base/input-error.ts";
import { counted, grouped } from "../base/wording.ts";
import { packTasks } from "../batch/packing.ts";
import type { BatchPlan } from "../batch/plan.ts";
import { cancel, mostArrayTasks, SlurmError, submit } from "../batch/slurm.ts";
import { type Submission, slurmName, submissionOf } from "../batch/slurm-script.ts";
import { type Standing, standingOf } from "../batch/standing.ts";
import { type StateFolder, writeWhole } from "../batch/state-folder.ts";
import type { BatchOptions } from "./batch-options.ts";
import { BatchProgress } from "./batch-progress.ts";
import { NOT_ALL_DONE, report } from "./batch-report.ts";
import { print, printProblem } from "./terminal.ts";

const DEFAULT_MAX_ARRAY_SIZE = 1001;
/** Slurm is asked ever less often, since all users share its controller. */
const PAUSE = { first: 500, growth: 1.15, longest: 30_000 };
const MOST_FAILED_QUESTIONS = 20;

function assumeDefaultSize(error: unknown): number {
  if (!(error instanceof SlurmError)) throw error;
  printProblem("warning", `MaxArraySize is taken as ${DEFAULT_MAX_ARRAY_SIZE}: ${error.file}: ${error.problem}`);
  return DEFAULT_MAX_ARRAY_SIZE;
}

async function prepare(
  plan: BatchPlan,
  state: StateFolder,
  options: BatchOptions,
): Promise<Submission & { tasks: number[][] }> {
  const mostTasks = await (options["dry-run"] ? mostArrayTasks().catch(assumeDefaultSize) : mostArrayTasks());
  const { tasks, isCrowded } = packTasks(plan, mostTasks, options["jobs-per-task"]);
  if (isCrowded) {
    const most = tasks.reduce((found, { length }) => Math.max(found, length), 0);
    const limit = `an array on this cluster holds ${counted(mostTasks, "task")} (MaxArraySize)`;
    printProblem("warning", `${limit}, so a task gets up to ${grouped(most)} jobs; allow for that in --time`);
  }
  const command = [process.execPath, fileURLToPath(new URL("cli.js", import.meta.url))];
  return { ...submissionOf(plan, tasks.length, state, command, options), tasks };
}

export async function showScript(plan: BatchPlan, state: StateFolder, options: BatchOptions): Promise<number> {
  const failed = plan.jobs.filter(({ outcome }) => outcome?.status === "failed");
  for (const { name, outcome } of failed) printProblem("warning", `${name} would fail: ${outcome?.cause}`);
  if (plan.order.length === 0) printProblem("warning", "there is no job to submit");
  else print([(await prepare(plan, state, options)).script.trimEnd()]);
  return failed.length > 0 ? NOT_ALL_DONE : 0;
}

/** A signal ends the waiting, and leaves the tasks alone. */
async function waitFor(
  plan: BatchPlan,
  state: StateFolder,
  options: BatchOptions,
  signal: AbortSignal,
): Promise<number> {
  const progress = new BatchProgress(plan, options.quiet);
  let standing: Standing | undefined;
  for (let pause = PAUSE.first, failures = 0; !signal.aborted; pause = Math.min(PAUSE.longest, pause * PAUSE.growth)) {
    try {
      standing = await standingOf(plan, state, standing);
      failures = 0;
    } catch (error) {
      // A busy controller drops a question now and then.
      if (!(error instanceof SlurmError) || ++failures === MOST_FAILED_QUESTIONS) {
        progress.end();
        throw error;
      }
    }
    if (standing?.isActive === false) break;
    if (standing) progress.update(standing.outcomes, standing.running);
    await sleep(pause, undefined, { signal }).catch(() => {});
  }
  progress.end();
  if (standing?.isActive === false) return report(plan, standing.outcomes, options);
  printProblem("warning", "no longer waiting; the batch goes on. See it with --status, or end it with --cancel.");
  return signal.reason;
}

export async function runOnSlurm(
  planned: BatchPlan,
  state: StateFolder,
  options: BatchOptions,
  signal: AbortSignal,
): Promise<number> {
  const { tasks, ...submission } = await prepare(planned, state, options);
  const plan = { ...planned, tasks };
  // This also makes the folder of the logs, which Slurm would not.
  await writeWhole(join(state.slurmFolder, `${plan.id}.sh`), submission.script);
  await state.writePlan(plan);
  const id = await submit(submission);
  const what = `${counted(plan.order.length, "job")} in ${counted(tasks.length, "task")}`;
  if (!options.quiet) process.stderr.write(`Submitted ${what} as Slurm job ${id}.\n`);
  if (!options.detach) return waitFor(plan, state, options, signal);
  const { outcomes } = await standingOf(plan, state);
  await report(plan, outcomes, options);
  return plan.jobs.some(({ outcome }) => outcome?.status === "failed") ? NOT_ALL_DONE : 0;
}

export async function cancelBatch(
  plan: BatchPlan,
  state: StateFolder,
  options: BatchOptions,
  signal: AbortSignal,
): Promise<number> {
  if (!plan.tasks)
    throw new InputError({ file: state.planFile }, "this batch was not sent to Slurm", "Stop a local one with Ctrl-C");
  await cancel(slurmName(plan));
  // Tasks take a moment to end, and no resume may start before that.
  await waitFor(plan, state, options, signal);
  return 0;
}
