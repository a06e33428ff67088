// The job array's script, and the options that go with it.
import { resolve } from "node:path";
import { InputError } from "../base/input-error.ts";
import type { BatchPlan } from "./plan.ts";
import type { StateFolder } from "./state-folder.ts";

/** The user may not set these options: a batch finds its tasks and their logs through them. */
const OWN_OPTIONS = ["array", "job-name", "output", "error", "open-mode", "wrap", "wait", "clusters", "test-only"];

export interface Resources {
  readonly partition?: string;
  readonly time?: string;
  /** For each task. */
  readonly memory?: number;
  readonly workers?: number;
  /** Further options of sbatch. */
  readonly sbatch?: readonly string[];
}

export interface Submission {
  readonly options: readonly string[];
  readonly script: string;
}

export const slurmName = ({ id }: BatchPlan): string => `meshferry-${id}`;

export const taskLog = (state: StateFolder, { id }: BatchPlan, task: number): string =>
  resolve(state.slurmFolder, `${id}-${task}.log`);

const shellWord = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function directive(option: string): string {
  if (/\p{Cc}/u.test(option))
    throw new InputError({ file: option }, "an option of sbatch cannot hold a control character", "Remove it");
  return `#SBATCH ${/^[\w=%.,:/@+-]+$/.test(option) ? option : `"${option.replace(/["\\]/g, "\\$&")}"`}`;
}

function checked(option: string): string {
  const at = { file: `--sbatch=${option}` };
  const name = /^--([a-z][\w-]*)(=|$)/.exec(option)?.[1];
  if (!name) throw new InputError(at, "this is no long option of sbatch", "Write one such as --sbatch=--account=crash");
  // sbatch accepts abbreviated options.
  const own = OWN_OPTIONS.find((each) => each.startsWith(name));
  if (own) throw new InputError(at, `a batch cannot work with another --${own}`, "Leave it out");
  return option;
}

function logPattern(state: StateFolder, plan: BatchPlan): string {
  const folder = resolve(state.slurmFolder);
  if (folder.includes("\\"))
    throw new InputError({ file: state.path }, "Slurm cannot name logs in a path with a backslash", "Change --state");
  return `${folder.replaceAll("%", "%%")}/${plan.id}-%a.log`;
}

/** `command` starts meshferry on a node. The names of the jobs stand in the plan, and never in the script. */
export function submissionOf(
  plan: BatchPlan,
  taskCount: number,
  state: StateFolder,
  command: readonly string[],
  { partition, time, memory, workers = 1, sbatch = [] }: Resources,
): Submission {
  const given = { partition, time, mem: memory && `${Math.ceil(memory / 2 ** 20)}M`, "cpus-per-task": workers };
  const options = [
    `--job-name=${slurmName(plan)}`,
    `--array=0-${taskCount - 1}`,
    `--output=${logPattern(state, plan)}`,
    ...Object.entries(given).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}=${value}`])),
    ...sbatch.map(checked),
  ];
  const script = [
    "#!/bin/sh",
    ...options.map(directive),
    `cd ${shellWord(plan.folder)} || exit`,
    `exec ${[...command, "batch", `--state=${resolve(state.path)}`].map(shellWord).join(" ")} --task="${plan.id}:$SLURM_ARRAY_TASK_ID"`,
    "",
  ];
  return { options, script: script.join("\n") };
}
