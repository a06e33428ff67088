// `#host` anywhere else.
import type { FileAccess } from "../io/file-access.ts";
import type { NewPool } from "../io/pool.ts";

export const ownFiles: FileAccess | undefined = undefined;
/** By a message, since a hidden page's timers are slowed down. */
export function nextTurn(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(0);
  }).finally(() => port1.close());
}
export const newPool: NewPool | undefined = undefined;
export const hdf5Host: FileAccess["hdf5Host"] = async () => ({
  load: () => import("#hdf5-util"),
  // Nothing can interrupt this thread from within; a page ends its worker instead.
  withinSeconds: (_seconds, call) => call(),
});
