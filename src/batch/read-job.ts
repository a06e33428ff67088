import { createHash } from "node:crypto";
import { Findings } from "../base/findings.ts";
import { parseCommandFile } from "../map/job/command-file.ts";
import type { Job } from "../map/job/job.ts";
import { toJob } from "../map/job/to-job.ts";
import type { JobRequest } from "./requests.ts";

export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);
}

/** `settings` is a digest of the lines in force, so comments do not count. */
export function readJob({ file, overrides }: JobRequest, text: string): { job: Job; settings: string } {
  const job = toJob(parseCommandFile(text, file, overrides), new Findings());
  return { job, settings: digestOf(job.settings) };
}
