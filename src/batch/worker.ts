// The script of a worker process: it runs one job after another, with its kernels warm and shared files parsed.

import { STOP_SIGNALS } from "../node/signals.ts";
import { FileStore } from "./file-cache.ts";
import type { Assignment, Briefing } from "./messages.ts";
import { runJob } from "./run-job.ts";

const stop = new AbortController();
// The running job removes its temporary files, also if the batch itself was killed.
for (const event of [...Object.keys(STOP_SIGNALS), "disconnect"]) process.on(event, () => stop.abort());

let briefed: { store: FileStore; writers: Briefing["writers"] };
process.on("message", async (message: Briefing | Assignment) => {
  if ("writers" in message) briefed = { store: new FileStore(message.cacheBytes), writers: message.writers };
  else {
    const reply = await runJob(message, briefed.writers, briefed.store, stop.signal);
    // Sending fails only if nobody is left to hear it.
    process.send?.(reply, undefined, undefined, () => {});
  }
});
