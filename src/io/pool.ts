// Work that comes in independent tasks is shared between the calling thread and any workers.
import type { FileAccess } from "./file-access.ts";

/** A kind of work that any thread can do. Setups, tasks and results are plain data; shared arrays are not copied. */
export interface TaskKind<Setup, Task, Result extends object> {
  readonly name: string;
  /** How many tasks a worker holds at a time: enough to stay busy while the calling thread does one itself. */
  readonly tasksAhead: number;
  open(setup: Setup, files: FileAccess): Promise<TaskRunner<Task, Result>> | TaskRunner<Task, Result>;
}

/** One thread's state for a series of tasks. They may come in any order, and one that failed is run again. */
export interface TaskRunner<Task, Result> {
  /** May be called again while earlier results are in use, so each result needs memory of its own. */
  run(task: Task): Promise<Result> | Result;
  /** Tells the thread that made a result that the consumer is done with it, so that its memory can be used again. */
  recycle?(result: Result): void;
  close(): Promise<void> | void;
}

/** The workers of a job. */
export interface Pool {
  readonly size: number;
  /** Starts as many workers as this many bytes of text are worth. */
  startWorkersFor(bytes: number): void;
  begin(kind: string, setup: unknown): Series;
}

/** `threads` includes the calling one. */
export type NewPool = (threads: number) => Pool & { close(): Promise<void> };

/** The workers' side of one series of tasks. */
export interface Series {
  /** Takes in the answers that have come, without waiting. */
  poll(): void;
  /** Whether some worker is up, and holds fewer tasks than this. */
  hasWorkerBelow(tasks: number): boolean;
  submit(task: unknown): Submitted;
  /** Waits for the next answer of any worker, or for its end. */
  nextAnswer(): Promise<void>;
  /** Once this is done, no task of the series is running, and none will begin. */
  end(): Promise<void>;
}

export type Outcome<Result> =
  { readonly state: "pending" | "failed" } | { readonly state: "done"; readonly result: Result };

export interface Submitted<Result = unknown> {
  readonly outcome: Outcome<Result>;
  /** Takes the task back unless a worker has begun it, and tells whether it did. */
  withdraw(): boolean;
  recycle(): void;
}

async function runHere<Task, Result>(runner: TaskRunner<Task, Result>, task: Task): Promise<Submitted<Result>> {
  try {
    const result = await runner.run(task);
    return { outcome: { state: "done", result }, withdraw: () => false, recycle: () => runner.recycle?.(result) };
  } catch {
    return { outcome: { state: "failed" }, withdraw: () => false, recycle() {} };
  }
}

/**
 * The results of `tasks` in their order, whoever made them. Each is valid until the next is asked for. A task that
 * fails is run again here when its turn comes, so that errors, too, do not depend on the threads.
 */
export async function* shareOut<Setup, Task, Result extends object>(
  { pool, files }: { readonly pool: Pool | undefined; readonly files: FileAccess },
  kind: TaskKind<Setup, Task, Result>,
  setup: Setup,
  tasks: Iterator<Task, void>,
): AsyncGenerator<Result, void> {
  const runner = await kind.open(setup, files);
  const series = pool?.begin(kind.name, setup);
  const queue: { readonly task: Task; work: Submitted<Result> }[] = [];
  let isExhausted = false;
  /** What the iterator threw, which must wait for the results and errors of the tasks before it. */
  const thrown: unknown[] = [];
  const hasSpace = (): boolean => !isExhausted && queue.length < (kind.tasksAhead + 1) * (1 + (pool?.size ?? 0));
  const nextTask = (): IteratorResult<Task, void> => {
    let next: IteratorResult<Task, void> = { done: true, value: undefined };
    try {
      next = tasks.next();
    } catch (error) {
      thrown.push(error);
    }
    isExhausted = next.done === true;
    return next;
  };
  try {
    while (queue.length > 0 || !isExhausted) {
      // The workers are served first, since this thread is about to be busy with a result or a task.
      series?.poll();
      while (hasSpace() && series?.hasWorkerBelow(kind.tasksAhead)) {
        const { done, value: task } = nextTask();
        if (!done) queue.push({ task, work: series.submit(task) as Submitted<Result> });
      }
      const first = queue.at(0);
      if (first && first.work.outcome.state !== "pending") {
        const { outcome } = first.work;
        const result = outcome.state === "done" ? outcome.result : await runner.run(first.task);
        yield result;
        queue.shift();
        if (outcome.state === "done") first.work.recycle();
        else runner.recycle?.(result);
      } else if (hasSpace()) {
        const { done, value: task } = nextTask();
        if (!done) queue.push({ task, work: await runHere(runner, task) });
      } else if (first) {
        const withdrawn = queue.find(({ work }) => work.withdraw());
        if (withdrawn) withdrawn.work = await runHere(runner, withdrawn.task);
        else await series?.nextAnswer();
      }
    }
    if (thrown.length > 0) throw thrown[0];
  } finally {
    await series?.end();
    await runner.close();
  }
}
