// What a worker thread does. It only reports that a task failed: the calling thread repeats it, and words the error.
import type { TaskKind, TaskRunner } from "../io/pool.ts";
import { kernelModule } from "../kernels/heap.ts";
import { currentHeap, limitHeap, startSharing } from "../kernels/memory.ts";
import { disk } from "./disk.ts";
import { type Answer, claim, type Request, type WorkerData } from "./worker-messages.ts";

export function serveTasks(kinds: readonly TaskKind<unknown, unknown, object>[]): void {
  const { port, kernels, heapBytes, claims }: WorkerData = process.getBuiltinModule("node:worker_threads").workerData;
  const open = new Map<number, { runner: TaskRunner<unknown, object>; results: Map<number, object> }>();
  const answer = (message: Answer): void => port.postMessage(message);

  async function serve(request: Request): Promise<void> {
    const series = open.get(request.series);
    if (request.type === "begin") {
      const runner = await kinds.find(({ name }) => name === request.kind)?.open(request.setup, disk);
      if (runner) open.set(request.series, { runner, results: new Map() });
    } else if (request.type === "end") {
      open.delete(request.series);
      await series?.runner.close();
    } else {
      for (const ticket of request.recycled) {
        const result = series?.results.get(ticket);
        series?.results.delete(ticket);
        if (result) series?.runner.recycle?.(result);
      }
      if (!series || !claim(claims, request.ticket)) return answer({ state: "failed" });
      const result = await series.runner.run(request.task);
      series.results.set(request.ticket, result);
      answer({ state: "done", result });
    }
  }

  kernelModule(kernels);
  limitHeap(heapBytes);
  startSharing();
  // A worker without a heap ends here. One with a heap keeps it, and with it the memory that it has touched.
  const thread = { heap: currentHeap(), inTurn: Promise.resolve() };
  port.on("message", (request: Request) => {
    const fail = (): void => void (request.type === "task" && answer({ state: "failed" }));
    thread.inTurn = thread.inTurn.then(() => serve(request)).catch(fail);
  });
  answer("up");
}
