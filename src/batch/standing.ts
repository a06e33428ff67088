// How a batch stands, from its records and from whoever runs it: a local process, or Slurm.
import { readFileSync } from "node:fs";
import { hostname } from "node:os";
import { type JobOutcome, withoutResult } from "./outcome.ts";
import type { BatchPlan } from "./plan.ts";
import { taskStates } from "./slurm.ts";
import { slurmName, taskLog } from "./slurm-script.ts";
import type { StateFolder } from "./state-folder.ts";

/** The states in which a task stays for good. */
const ENDINGS: Readonly<Record<string, string>> = {
  BOOT_FAIL: "lost its node",
  CANCELLED: "was cancelled",
  COMPLETED: "ended early",
  DEADLINE: "missed its deadline",
  FAILED: "failed or was killed",
  NODE_FAIL: "lost its node",
  OUT_OF_MEMORY: "ran out of memory",
  PREEMPTED: "was preempted",
  TIMEOUT: "ran out of time",
};
/** What Slurm writes into a task's log. It lasts, while squeue forgets a task after a few minutes. */
const LOGGED: readonly (readonly [RegExp, string])[] = [
  [/CANCELLED AT .* DUE TO TIME LIMIT/, ENDINGS.TIMEOUT],
  [/CANCELLED AT .* DUE TO PREEMPTION/, ENDINGS.PREEMPTED],
  [/CANCELLED AT .* DUE TO NODE FAILURE/, ENDINGS.NODE_FAIL],
  [/oom.kill/, ENDINGS.OUT_OF_MEMORY],
  [/CANCELLED AT/, ENDINGS.CANCELLED],
];

export const NOT_REACHED = withoutResult("unfinished", "the batch was stopped before it was done");

export interface Standing {
  readonly outcomes: JobOutcome[];
  /** Whether anything of the batch still runs or waits. */
  readonly isActive: boolean;
  /** Tasks of Slurm. */
  readonly running: number;
}

function causeOfEnd(task: number, log: string, state: string | undefined): string {
  const told = state && ENDINGS[state];
  let text: string;
  try {
    text = readFileSync(log, "utf8");
  } catch {
    if (state === "FAILED") return `its task ${task} never started; the nodes may be unable to write ${log}`;
    return `its task ${task} never started${told ? `: it ${told}` : ""}`;
  }
  return `its task ${task} ${LOGGED.find(([words]) => words.test(text))?.[1] ?? told ?? ENDINGS.FAILED}; see ${log}`;
}

function isRunning(runner: BatchPlan["runner"]): boolean {
  if (!runner) return false;
  // A process on another host cannot be asked.
  if (runner.host !== hostname()) return true;
  try {
    return runner.pid !== process.pid && process.kill(runner.pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Records that are in `earlier` are not read again. */
export async function standingOf(plan: BatchPlan, state: StateFolder, earlier?: Standing): Promise<Standing> {
  const known = earlier?.outcomes.map((outcome) => (outcome.seconds === null ? undefined : outcome));
  if (!plan.tasks) {
    const isActive = isRunning(plan.runner);
    const open = isActive ? withoutResult("pending", "the batch still runs") : NOT_REACHED;
    return { outcomes: state.outcomes(plan, known).map((outcome) => outcome ?? open), isActive, running: 0 };
  }
  // Asked first: a task that has ended by now has written all its records.
  const states = await taskStates(slurmName(plan));
  const outcomes = state.outcomes(plan, known);
  const active = new Map([...states].filter(([, { state: word }]) => !(word in ENDINGS)));
  for (const [task, indexes] of plan.tasks.entries()) {
    if (indexes.every((index) => outcomes[index])) continue;
    const queued = active.get(task);
    const reason = queued?.reason === "None" ? "" : ` (${queued?.reason})`;
    const open = queued
      ? withoutResult("pending", `its task ${task} is ${queued.state.toLowerCase()}${reason}`)
      : withoutResult("unfinished", causeOfEnd(task, taskLog(state, plan, task), states.get(task)?.state));
    for (const index of indexes) outcomes[index] ??= open;
  }
  return {
    outcomes: outcomes.map((outcome) => outcome ?? NOT_REACHED),
    isActive: active.size > 0,
    running: [...active.values()].filter(({ state: word }) => word === "RUNNING").length,
  };
}
