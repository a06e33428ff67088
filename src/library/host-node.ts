// `#host` in Node.
import type { FileAccess } from "../io/file-access.ts";
import type { NewPool } from "../io/pool.ts";
import { disk } from "../node/disk.ts";
import { Threads } from "../node/threads.ts";

export const ownFiles: FileAccess | undefined = disk;
export const hdf5Host: FileAccess["hdf5Host"] = disk.hdf5Host;
export const nextTurn = (): Promise<unknown> => process.getBuiltinModule("node:timers/promises").setImmediate();
export const newPool: NewPool | undefined = (threads) => new Threads(threads);
