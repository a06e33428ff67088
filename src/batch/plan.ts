// What a batch is to run. It is stored, so that the tasks on a cluster can read it.
import type { JobOutcome } from "./outcome.ts";
import type { JobRequest } from "./requests.ts";

export interface PlannedJob extends JobRequest {
  /** The name of its record. */
  readonly key: string;
  readonly settings: string;
  /** Physical paths. */
  readonly outputs: readonly string[];
  /** The jobs whose results it reads. */
  readonly after: readonly number[];
  /** The paths, in this job's spelling, of those sources and targets that other jobs name too. */
  readonly sharedDecks: readonly string[];
  /** The size of the input files that the job holds in memory. Includes are not known yet, and do not count. */
  readonly heldBytes: number;
  /** An estimate of its work: the size of all its input files, plus a fixed overhead. */
  readonly workBytes: number;
  /** Present if it is not to run. */
  readonly outcome?: JobOutcome;
}

export interface BatchPlan {
  readonly id: string;
  readonly version: string;
  /** Where relative paths start. */
  readonly folder: string;
  /** The physical paths of all files that the batch and its jobs name for reading. */
  readonly inputs: readonly string[];
  readonly jobs: readonly PlannedJob[];
  /** The jobs that are to run. Those that share a deck stand together. */
  readonly order: readonly number[];
  /** The process of a local batch, until it ends. */
  readonly runner?: { readonly host: string; readonly pid: number };
  /** On Slurm: the jobs of each task. */
  readonly tasks?: readonly (readonly number[])[];
}
