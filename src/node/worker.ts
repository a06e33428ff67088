// A worker thread does the tasks of one chore after another.
import type { MessagePort } from "node:worker_threads";
import type { TaskRunner } from "../io/pool.ts";
import { startSharing } from "../kernels/memory.ts";
import { disk } from "./disk.ts";
import { TASK_KINDS } from "./task-kinds.ts";
import type { Order } from "./threads.ts";

let hand: TaskRunner<unknown, object> | undefined;
let inTurn = Promise.resolve();

/** A failure is answered with undefined: the main thread then does the task itself, and words the error. */
async function obey(order: Order, port: MessagePort): Promise<void> {
  let result: object | undefined;
  try {
    if ("task" in order) result = await hand?.run(order.task);
    else {
      const last = hand;
      hand = undefined;
      await last?.close();
      if ("chore" in order) hand = await TASK_KINDS.find(({ name }) => name === order.chore)?.open(order.setup, disk);
    }
  } catch {
    result = undefined;
  }
  if ("task" in order) port.postMessage(result);
}

const { parentPort: port } = process.getBuiltinModule("node:worker_threads");
startSharing();
port?.on("message", (order: Order) => {
  inTurn = inTurn.then(() => obey(order, port));
});
port?.postMessage("up");
