import type { Run } from "../../io/run.ts";
import type { Job } from "../job/job.ts";
import { inputsOf } from "../job/job-files.ts";

/** Gives each input of the job that does not exist the path of its only other spelling, before anything is read. */
export async function findInputs({ inputs, findings }: Run, job: Job): Promise<void> {
  for (const named of inputsOf(job)) {
    const spellings = await inputs.otherSpellings(named.path);
    if (spellings.length !== 1) continue;
    findings.note(`${named.path} does not exist, so ${spellings[0]} is read, whose name is spelled almost the same`);
    Object.assign(named, { path: spellings[0] });
  }
}
