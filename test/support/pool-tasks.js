import { threadId } from "node:worker_threads";
import { allocate } from "../../src/kernels/memory.ts";

/**
 * Fills a page of its thread's heap with the task's number. `runs` counts the tasks begun, finished, and begun by
 * workers. With `awaitsWorker`, a worker gets a task however busy the machine is.
 */
export const FILL = {
  name: "fill",
  tasksAhead: 3,
  open({ runs, offset = 0, keeps = false, failsFrom = Infinity, workerMilliseconds = 0, awaitsWorker = false }) {
    const spare = [];
    return {
      run(task) {
        if (task >= failsFrom) throw new Error(`task ${task}`);
        Atomics.add(runs, 0, 1);
        if (threadId > 0 && Atomics.add(runs, 2, 1) === 0) Atomics.notify(runs, 2);
        if (awaitsWorker) Atomics.wait(runs, 2, 0, 60_000);
        if (threadId > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, workerMilliseconds);
        const values = (spare.pop() ?? allocate(Int32Array, 500)).fill(task + offset);
        Atomics.add(runs, 1, 1);
        return { values, thread: threadId };
      },
      recycle: ({ values }) => keeps || spare.push(values),
      close() {},
    };
  },
};
