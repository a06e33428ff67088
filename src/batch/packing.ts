// Packs jobs into the tasks of an array.
import type { BatchPlan } from "./plan.ts";

/** A task gets about this many bytes of input, enough to outweigh the scheduler's delay. */
const TASK_BYTES = 2 ** 31;
const TASK_JOBS = 100;

/** Jobs that read each other's results, in the plan's order. They share a task, since tasks run in any order. */
function chainsOf({ jobs, order }: BatchPlan): number[][] {
  const leaders = jobs.map((_, index) => index);
  const leaderOf = (index: number): number => {
    let at = index;
    for (; leaders[at] !== at; at = leaders[at]) leaders[at] = leaders[leaders[at]];
    return at;
  };
  for (const index of order) for (const other of jobs[index].after) leaders[leaderOf(other)] = leaderOf(index);
  const chains = new Map<number, number[]>();
  for (const index of order) {
    const chain = chains.get(leaderOf(index)) ?? [];
    chain.push(index);
    chains.set(leaderOf(index), chain);
  }
  return [...chains.values()];
}

function fill(plan: BatchPlan, chains: readonly number[][], mostJobs: number, mostBytes: number): number[][] {
  const tasks: number[][] = [];
  let bytes = 0;
  for (const chain of chains) {
    const added = chain.reduce((sum, index) => sum + plan.jobs[index].workBytes, 0);
    const last = tasks.at(-1);
    const fits = last && last.length + chain.length <= mostJobs && bytes + added <= mostBytes;
    if (fits) last.push(...chain);
    else tasks.push([...chain]);
    bytes = fits ? bytes + added : added;
  }
  return tasks;
}

/** `isCrowded` tells that the tasks got more than was wished, so that there are at most `mostTasks`. */
export function packTasks(
  plan: BatchPlan,
  mostTasks: number,
  jobsPerTask?: number,
): { tasks: number[][]; isCrowded: boolean } {
  const chains = chainsOf(plan);
  const [jobs, bytes] = jobsPerTask ? [jobsPerTask, Infinity] : [TASK_JOBS, TASK_BYTES];
  for (let factor = 1; ; factor *= 1.1) {
    const tasks = fill(plan, chains, factor * jobs, factor * bytes);
    if (tasks.length <= mostTasks) return { tasks, isCrowded: factor > 1 };
  }
}
