// Work that comes in independent tasks is shared between the calling thread and any workers.
import type { FileAccess } from "./file-access.ts";

/** A kind of work that any thread can do. Setups, tasks and results are plain data. */
export interface TaskKind<Setup, Task, Result extends object> {
  readonly name: string;
  /** How many tasks a worker holds at a time: enough to stay busy, few enough to share the last ones. */
  readonly tasksAhead: number;
  open(setup: Setup, files: FileAccess): Promise<TaskRunner<Task, Result>> | TaskRunner<Task, Result>;
}

/** One thread's state for a chore. A task may be run twice. */
export interface TaskRunner<Task, Result> {
  run(task: Task): Promise<Result> | Result;
  close(): Promise<void> | void;
}

/** The workers of a job. Only they know what a thread is. */
export interface Pool {
  readonly size: number;
  /** Starts as many workers as this many bytes of text are worth. */
  startWorkersFor(bytes: number): void;
  begin(chore: string, setup: unknown): Shift;
}

export interface Shift {
  /** Lets the workers' results in. Throws if a worker has died. */
  listen(): Promise<void>;
  /** Whether some worker is up, and holds fewer tasks than this. */
  hasRoom(tasks: number): boolean;
  /** Gives undefined if the task failed. */
  run(task: unknown): Promise<unknown>;
  end(): void;
}

export class WorkerDied extends Error {
  constructor(reason: string) {
    super(`a worker thread died (${reason}), so nothing was written. Try again with fewer threads.`);
  }
}

interface Begun<Task, Result> {
  readonly task: Task;
  readonly result: Promise<Result | undefined>;
  done: boolean;
}

/**
 * The results of `tasks` in their order, whoever made them. A task that fails is run again here when its turn
 * comes, so that errors, too, do not depend on the threads.
 */
export async function* shareOut<Setup, Task, Result extends object>(
  { pool, files }: { readonly pool: Pool | undefined; readonly files: FileAccess },
  chore: TaskKind<Setup, Task, Result>,
  setup: Setup,
  tasks: Iterator<Task, void>,
): AsyncGenerator<Result, void> {
  const own = await chore.open(setup, files);
  const shift = pool?.size ? pool.begin(chore.name, setup) : undefined;
  const queue: Begun<Task, Result>[] = [];
  const take = (): Task | undefined =>
    queue.length < 2 + (chore.tasksAhead + 1) * (pool?.size ?? 0) ? (tasks.next().value ?? undefined) : undefined;
  const handOut = (): boolean => {
    const task = shift?.hasRoom(chore.tasksAhead) ? take() : undefined;
    if (!shift || task === undefined) return false;
    const begun = { task, result: shift.run(task) as Promise<Result | undefined>, done: false };
    begun.result.then(() => Object.assign(begun, { done: true }));
    queue.push(begun);
    return true;
  };
  try {
    for (;;) {
      await shift?.listen();
      while (handOut());
      const task = queue[0]?.done ? undefined : take();
      if (task !== undefined) {
        const result = (async () => own.run(task))().catch(() => undefined);
        queue.push({ task, result, done: true });
        await result;
        continue;
      }
      const first = queue.shift();
      if (!first) return;
      const result = await first.result;
      if (!result) await shift?.listen();
      yield result ?? (await own.run(first.task));
    }
  } finally {
    shift?.end();
    await own.close();
  }
}
