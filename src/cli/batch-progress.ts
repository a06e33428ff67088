import { grouped } from "../base/wording.ts";
import { hasResult, type JobOutcome } from "../batch/outcome.ts";
import type { BatchPlan } from "../batch/plan.ts";

const TERMINAL_MILLISECONDS = 250;
const LOG_MILLISECONDS = 30_000;
const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\u001b[K";

type Outcomes = readonly (JobOutcome | undefined)[];

export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** The time left assumes that the rest of the input goes as fast as it did in the `seconds` so far. */
export function describeProgress(
  { jobs, order }: BatchPlan,
  outcomes: Outcomes,
  running: number,
  seconds: number,
): string {
  let [ended, without, doneBytes, openBytes] = [0, 0, 0, 0];
  for (const index of order) {
    const outcome = outcomes[index];
    if (!outcome || outcome.status === "pending") openBytes += jobs[index].workBytes;
    else {
      ended++;
      if (hasResult(outcome)) doneBytes += jobs[index].workBytes;
      else without++;
    }
  }
  const bar = "█".repeat(Math.floor((BAR_WIDTH * ended) / Math.max(1, order.length))).padEnd(BAR_WIDTH, "░");
  return [
    `${bar} ${grouped(ended)} of ${grouped(order.length)}`,
    `${grouped(running)} running`,
    without > 0 && `${grouped(without)} not done`,
    doneBytes > 0 && openBytes > 0 && `about ${duration((seconds * openBytes) / doneBytes)} left`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** One line on standard error: redrawn in place on a terminal, and added now and then to a log. */
export class BatchProgress {
  #start = performance.now();
  #hasBegun = false;
  #describe: (() => string) | undefined;
  readonly #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly plan: BatchPlan,
    quiet = false,
  ) {
    const pause = process.stderr.isTTY ? TERMINAL_MILLISECONDS : LOG_MILLISECONDS;
    if (!quiet) this.#timer = setInterval(() => this.#draw(), pause).unref();
  }

  update(outcomes: Outcomes, running: number): void {
    const now = performance.now();
    // Time in Slurm's queue says nothing of the pace.
    if (!this.#hasBegun) this.#start = now;
    this.#hasBegun ||= running > 0;
    this.#describe = () => describeProgress(this.plan, outcomes, running, (now - this.#start) / 1000);
  }

  #draw(): void {
    const { isTTY, columns } = process.stderr;
    const line = this.#describe?.();
    if (line) process.stderr.write(isTTY ? CLEAR_LINE + line.slice(0, (columns || 80) - 1) : `${line}\n`);
  }

  end(): void {
    clearInterval(this.#timer);
    if (this.#timer && process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }
}
