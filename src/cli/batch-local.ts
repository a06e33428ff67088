// Runs jobs on this host: a whole batch, or one task of an array.

import { availableParallelism, hostname } from "node:os";
import { InputError } from "../base/input-error.ts";
import { VERSION } from "../base/version.ts";
import { availableMemory } from "../batch/available-memory.ts";
import type { BatchPlan } from "../batch/plan.ts";
import { runPool } from "../batch/pool.ts";
import { NOT_REACHED } from "../batch/standing.ts";
import type { StateFolder } from "../batch/state-folder.ts";
import type { BatchOptions } from "./batch-options.ts";
import { BatchProgress } from "./batch-progress.ts";
import { report } from "./batch-report.ts";
import { printProblem } from "./terminal.ts";

const script = new URL("batch-worker.js", import.meta.url);

export async function runLocally(
  plan: BatchPlan,
  state: StateFolder,
  options: BatchOptions,
  signal: AbortSignal,
): Promise<number> {
  const progress = new BatchProgress(plan, options.quiet);
  await state.writePlan({ ...plan, runner: { host: hostname(), pid: process.pid } });
  const outcomes = await runPool(plan, plan.order, state, {
    script,
    workers: options.workers ?? availableParallelism(),
    memory: options.memory ?? availableMemory(),
    signal,
    onChange: (soFar, running) => progress.update(soFar, running),
  }).finally(() => progress.end());
  await state.writePlan(plan);
  const all = outcomes.map((outcome) => outcome ?? NOT_REACHED);
  const status = await report(plan, all, options);
  if (signal.aborted) printProblem("error", "stopped; --resume goes on from here.");
  return status;
}

/** `task` is `BATCH:INDEX`. Cores and memory are what Slurm has given. */
export async function runTask(task: string, state: StateFolder, signal: AbortSignal): Promise<number> {
  const [id, index] = task.split(":");
  const plan = state.readPlan();
  const indexes = plan?.id === id ? plan.tasks?.[Number(index)] : undefined;
  const at = { file: state.planFile };
  if (!plan || !indexes) {
    const remedy = "Submit through meshferry, with --state on a file system that all nodes share";
    throw new InputError(at, `there is no plan for the task ${task}`, remedy);
  }
  if (plan.version !== VERSION)
    throw new InputError(at, `meshferry ${plan.version} made this plan, and this is ${VERSION}`, "Submit it again");
  const { SLURM_CPUS_PER_TASK, SLURM_MEM_PER_NODE, SLURM_MEM_PER_CPU } = process.env;
  const workers = Number(SLURM_CPUS_PER_TASK) || 1;
  const megabytes = Number(SLURM_MEM_PER_NODE) || workers * Number(SLURM_MEM_PER_CPU);
  const memory = megabytes * 2 ** 20 || availableMemory();
  const outcomes = await runPool(plan, indexes, state, { script, workers, memory, signal });
  const own = indexes.map((each) => outcomes[each] ?? NOT_REACHED);
  const jobs = indexes.map((each) => plan.jobs[each]);
  return report({ ...plan, jobs }, own, { files: [], state: state.path });
}
