// A pool of worker threads. Each has a state for the chore in hand, which a pool of stateless tasks could not give it.
import type { Worker } from "node:worker_threads";
import { type Pool, type Shift, WorkerDied } from "../io/pool.ts";
import { startSharing } from "../kernels/memory.ts";

/** A worker takes about as long to start and warm up as one thread takes for this much text. */
const BYTES_PER_WORKER = 64 << 20;

export type Order =
  { readonly chore: string; readonly setup: unknown } | { readonly task: unknown } | { readonly end: true };

interface Member {
  readonly worker: Worker;
  /** Answers come in the order of the tasks. The first is the word that the worker is up. */
  readonly waiting: ((result: unknown) => void)[];
  readonly started: Promise<unknown>;
  isUp: boolean;
}

export class Threads implements Pool {
  readonly #members: Member[] = [];
  #death: WorkerDied | undefined;
  #stopSharing: (() => void) | undefined;

  /** `count` includes the calling thread. `script` calls `serveTasks`. */
  constructor(
    private readonly count: number,
    private readonly script: URL,
  ) {}

  get size(): number {
    return this.#members.length;
  }

  startWorkersFor(bytes: number): void {
    while (this.size < Math.min(this.count - 1, Math.floor(bytes / BYTES_PER_WORKER))) this.#start();
  }

  #start(): void {
    this.#stopSharing ??= startSharing();
    // Loaded only now, for the sake of small jobs.
    const threads = process.getBuiltinModule("node:worker_threads");
    // A small young generation stays in the cache, and touches little fresh memory.
    const worker = new threads.Worker(this.script, { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 3 } });
    const waiting: Member["waiting"] = [];
    const member = { worker, waiting, isUp: false, started: new Promise((resolve) => waiting.push(resolve)) };
    const die = (reason: string): void => {
      this.#death ??= new WorkerDied(reason);
      for (const answer of waiting.splice(0)) answer(undefined);
    };
    worker.on("message", (result) => {
      member.isUp = true;
      waiting.shift()?.(result);
    });
    worker.on("error", (error) => die(error.message));
    worker.on("exit", (code) => die(`exit code ${code}`));
    this.#members.push(member);
  }

  /** Work never waits for this: a worker joins in when it is up. */
  async allUp(): Promise<void> {
    await Promise.all(this.#members.map(({ started }) => started));
  }

  begin(chore: string, setup: unknown): Shift {
    const briefed = new Set<Member>();
    let briefing: Order | undefined;
    const freest = (): Member =>
      this.#members.reduce((a, b) => (b.isUp && (!a.isUp || b.waiting.length < a.waiting.length) ? b : a));

    return {
      listen: async () => {
        await new Promise(setImmediate);
        if (this.#death) throw this.#death;
      },
      hasRoom: (tasks) => !this.#death && freest().isUp && freest().waiting.length < tasks,
      run(task) {
        const member = freest();
        briefing ??= { chore, setup };
        if (!briefed.has(member)) member.worker.postMessage(briefing);
        briefed.add(member);
        member.worker.postMessage({ task } satisfies Order);
        return new Promise((resolve) => member.waiting.push(resolve));
      },
      end() {
        for (const { worker } of briefed) worker.postMessage({ end: true } satisfies Order);
      },
    };
  }

  async close(): Promise<void> {
    this.#stopSharing?.();
    this.#stopSharing = undefined;
    await Promise.all(this.#members.splice(0).map(({ worker }) => worker.terminate()));
  }
}
