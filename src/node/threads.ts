// A pool of worker threads. Each keeps a state for a series of tasks, which a pool of stateless tasks could not give it.
import type { Pool, Series, Submitted } from "../io/pool.ts";
import { startSharing } from "../kernels/memory.ts";
import { workersThatFit } from "./address-space.ts";
import { WorkerThread } from "./worker-thread.ts";

/** A worker takes about as long to start as one thread takes to read and write this much text. */
const BYTES_PER_WORKER = 32 << 20;

export class Threads implements Pool {
  readonly #workers: WorkerThread[] = [];
  readonly #waiting: (() => void)[] = [];
  readonly #most: { count: number; heapBytes: number };
  #lastSeries = 0;
  #stopSharing: (() => void) | undefined;

  /** `count` includes the calling thread. `script` calls `serveTasks`. */
  constructor(
    count: number,
    private readonly script = new URL("worker.js", import.meta.url),
  ) {
    this.#most = workersThatFit(count - 1);
  }

  get size(): number {
    return this.#workers.length;
  }

  startWorkersFor(bytes: number): void {
    const wake = (): void => {
      for (const resume of this.#waiting.splice(0)) resume();
    };
    try {
      while (this.size < Math.min(this.#most.count, Math.floor(bytes / BYTES_PER_WORKER))) {
        this.#stopSharing ??= startSharing();
        this.#workers.push(new WorkerThread(this.script, this.#most.heapBytes, wake));
      }
    } catch {
      // The system allows no further thread.
      this.#most.count = this.size;
    }
  }

  #nextChange(): Promise<void> {
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Work never waits for this: a worker joins in when it is up. */
  async allUp(): Promise<void> {
    while (this.#workers.some(({ state }) => state === "starting")) await this.#nextChange();
  }

  #leastBusy(): WorkerThread {
    return this.#workers.reduce((a, b) =>
      b.state === "up" && (a.state !== "up" || b.held.length < a.held.length) ? b : a,
    );
  }

  begin(kind: string, setup: unknown): Series {
    const series = ++this.#lastSeries;
    /** For each worker that has the setup, the tickets of the results that it may now recycle. */
    const recycled = new Map<WorkerThread, number[]>();

    const submit = (task: unknown): Submitted => {
      const worker = this.#leastBusy();
      if (!recycled.has(worker)) worker.send({ type: "begin", series, kind, setup });
      const held = worker.submit(series, task, recycled.get(worker) ?? []);
      recycled.set(worker, []);
      return Object.assign(held, {
        withdraw: () => worker.withdraw(held),
        recycle: () => void recycled.get(worker)?.push(held.ticket),
      });
    };
    const end = async (): Promise<void> => {
      const begun = [...recycled.keys()].flatMap((worker) => {
        const own = worker.held.filter((held) => held.series === series);
        for (const held of own) worker.withdraw(held);
        worker.send({ type: "end", series });
        return own;
      });
      while (begun.some(({ outcome }) => outcome.state === "pending")) await this.#nextChange();
    };
    return {
      poll: () => {
        for (const worker of this.#workers) worker.poll();
      },
      hasWorkerBelow: (tasks) => this.#workers.some(({ state, held }) => state === "up" && held.length < tasks),
      submit,
      nextAnswer: () => this.#nextChange(),
      end,
    };
  }

  /** What the workers have put into their heaps stays readable. */
  async close(): Promise<void> {
    this.#stopSharing?.();
    this.#stopSharing = undefined;
    await Promise.all(this.#workers.splice(0).map((worker) => worker.close()));
  }
}
