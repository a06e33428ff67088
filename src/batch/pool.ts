// Runs jobs on worker processes: as many at once as cores and memory allow, each after those whose results it reads.
import { divideMemory, inputBytesFor, memoryFor } from "./memory.ts";
import type { Briefing, Reply } from "./messages.ts";
import { hasResult, type JobOutcome, withoutResult } from "./outcome.ts";
import type { BatchPlan } from "./plan.ts";
import type { StateFolder, Trace } from "./state-folder.ts";
import { WorkerProcess } from "./worker-process.ts";

export interface PoolOptions {
  /** The built worker.ts. */
  readonly script: URL;
  readonly workers: number;
  readonly memory: number;
  readonly signal: AbortSignal;
  /** Hears of every start and end. */
  readonly onChange?: (outcomes: readonly (JobOutcome | undefined)[], running: number) => void;
}

interface Turn {
  readonly index: number;
  readonly after: number[];
  heldBytes: number;
}

interface Ending {
  readonly turn: Turn;
  readonly worker: WorkerProcess;
  readonly reply: Reply;
}

class Pool {
  readonly outcomes: (JobOutcome | undefined)[];
  readonly #own: ReadonlySet<number>;
  readonly #queue: Turn[];
  readonly #idle: WorkerProcess[] = [];
  /** The memory set aside for each. */
  readonly #busy = new Map<WorkerProcess, number>();
  readonly #endings: Ending[] = [];
  readonly #budget: ReturnType<typeof divideMemory>;
  readonly #briefing: Briefing;
  #wake = (): void => {};

  constructor(
    private readonly plan: BatchPlan,
    indexes: readonly number[],
    private readonly state: StateFolder,
    private readonly options: PoolOptions,
  ) {
    const { jobs } = plan;
    this.outcomes = jobs.map(({ outcome }) => outcome);
    this.#own = new Set(indexes);
    this.#queue = indexes.map((index) => ({ index, after: [...jobs[index].after], heldBytes: jobs[index].heldBytes }));
    this.#budget = divideMemory(options.memory, Math.min(options.workers, indexes.length));
    const writers = new Map<string, number>();
    for (const [index, { outputs, outcome }] of jobs.entries()) {
      // A job with a wrong command file lists its earlier outputs, which another job may now write.
      for (const path of outputs) if (outcome?.status !== "failed" || !writers.has(path)) writers.set(path, index);
    }
    for (const [path, index] of writers) if (jobs[index].outcome?.status === "unchanged") writers.delete(path);
    this.#briefing = { cacheBytes: this.#budget.cacheBytes, writers };
  }

  async run(): Promise<void> {
    const { signal, onChange } = this.options;
    const interrupt = (): void => {
      for (const worker of this.#busy.keys()) worker.interrupt();
    };
    signal.addEventListener("abort", interrupt);
    try {
      for (;;) {
        await this.#startWhatFits();
        onChange?.(this.outcomes, this.#busy.size);
        if (this.#busy.size === 0) break;
        if (this.#endings.length === 0) await new Promise<void>((resolve) => (this.#wake = resolve));
        for (const ending of this.#endings.splice(0)) await this.#conclude(ending);
      }
      const circle = "it waits for jobs that each need the other's result";
      for (const { index } of signal.aborted ? [] : this.#queue)
        await this.#settle(index, withoutResult("failed", circle));
    } finally {
      signal.removeEventListener("abort", interrupt);
      await Promise.all([...this.#idle, ...this.#busy.keys()].map((worker) => worker.close()));
    }
  }

  /** Why the job can never start, if it cannot. */
  #hindrance({ after }: Turn): string | undefined {
    for (const index of after) {
      const outcome = this.outcomes[index];
      const reads = `it reads a result of ${this.plan.jobs[index].name}`;
      if (outcome && !hasResult(outcome)) return `${reads}, which is not done`;
      if (!outcome && !this.#own.has(index)) return `${reads}, which another task makes; run again with --resume`;
    }
    return undefined;
  }

  async #startWhatFits(): Promise<void> {
    const { workers, jobBytes } = this.#budget;
    while (this.#busy.size < workers && !this.options.signal.aborted) {
      const at = this.#queue.findIndex(
        (turn) => turn.after.every((index) => this.outcomes[index]) || this.#hindrance(turn),
      );
      if (at < 0) return;
      const turn = this.#queue[at];
      const hindrance = this.#hindrance(turn);
      const memory = Math.min(jobBytes, Math.max(memoryFor(turn.heldBytes), Math.floor(jobBytes / workers)));
      const taken = [...this.#busy.values()].reduce((sum, bytes) => sum + bytes, 0);
      // Smaller jobs do not pass a large one, or it would wait for ever.
      if (!hindrance && taken + memory > jobBytes) return;
      this.#queue.splice(at, 1);
      if (hindrance) await this.#settle(turn.index, withoutResult("unfinished", hindrance));
      else this.#start(turn, memory);
    }
  }

  #start(turn: Turn, memory: number): void {
    let worker = this.#idle.pop();
    if (!worker?.isAlive) worker = new WorkerProcess(this.options.script, this.#briefing);
    this.#busy.set(worker, memory);
    const isAlone = this.#budget.workers === 1 || memory === this.#budget.jobBytes;
    const assignment = {
      job: this.plan.jobs[turn.index],
      cleared: [turn.index, ...turn.after],
      mostBytes: isAlone ? Infinity : inputBytesFor(memory),
    };
    void worker.run(assignment).then((reply) => {
      this.#endings.push({ turn, worker, reply });
      this.#wake();
    });
  }

  async #conclude({ turn, worker, reply }: Ending): Promise<void> {
    const { workers, jobBytes } = this.#budget;
    const isSpent = reply.kind === "stopped" || (reply.kind === "ended" && reply.outcome.status === "crashed");
    // A process gives little memory back, so one that had more than its share is replaced.
    const hasGrown = (this.#busy.get(worker) ?? 0) > jobBytes / workers;
    this.#busy.delete(worker);
    if (isSpent || hasGrown) await worker.close();
    else this.#idle.push(worker);
    if (reply.kind === "ended") return this.#settle(turn.index, reply.outcome, reply.trace);
    if (reply.kind === "stopped") {
      // No record: on Slurm, the task's log tells who stopped it.
      this.outcomes[turn.index] = withoutResult("unfinished", "it was stopped while it ran");
      return;
    }
    if (reply.kind === "job") turn.after.push(reply.index);
    // More includes may follow.
    else turn.heldBytes = 2 * reply.bytes;
    this.#queue.unshift(turn);
  }

  #settle(index: number, outcome: JobOutcome, trace?: Trace): Promise<void> {
    const { id, version, jobs } = this.plan;
    const { settings, outputs } = jobs[index];
    this.outcomes[index] = outcome;
    return this.state.writeRecord(jobs[index], {
      batch: id,
      version,
      settings,
      outcome,
      trace: trace ?? { inputs: [], outputs: outputs.map((path) => [path, null]), listed: false },
    });
  }
}

/** Runs some jobs of a plan and records how each ends. One that never started has no outcome. */
export async function runPool(
  plan: BatchPlan,
  indexes: readonly number[],
  state: StateFolder,
  options: PoolOptions,
): Promise<(JobOutcome | undefined)[]> {
  const pool = new Pool(plan, indexes, state, options);
  await pool.run();
  return pool.outcomes;
}
