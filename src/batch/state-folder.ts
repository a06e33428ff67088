// What a batch keeps on disk: its plan, and a record for each job. Each file has one writer and is replaced whole,
// so that tasks on many hosts need no lock.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/input-error.ts";
import { Inputs, reasonOf } from "../io/inputs.ts";
import { withOutputs } from "../io/outputs.ts";
import { disk } from "../node/disk.ts";
import type { JobOutcome } from "./outcome.ts";
import type { BatchPlan, PlannedJob } from "./plan.ts";
import { type Stamps, statsOf } from "./stamps.ts";

/** Raise it when a stored field changes its meaning. */
const FORMAT = 1;

/** The files of a job, as it found and left them. */
export interface Trace {
  /** All that it opened or looked for, but the command file. */
  readonly inputs: Stamps;
  readonly outputs: Stamps;
  /** Whether it looked through a folder for the members of a binout. */
  readonly listed: boolean;
}

export interface JobRecord {
  /** The id of the batch that ran it. */
  readonly batch: string;
  readonly version: string;
  readonly settings: string;
  readonly outcome: JobOutcome;
  readonly trace: Trace;
}

export function writeWhole(path: string, text: string): Promise<void> {
  return withOutputs(new Inputs(disk), (outputs) => outputs.writeText({ path, at: { file: path } }, text));
}

function load<T>(file: string): T | undefined {
  let stored: { format?: unknown } | null;
  try {
    stored = JSON.parse(readFileSync(file, "utf8"));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw new InputError({ file }, `this record cannot be read: ${reasonOf(error)}`, "Remove it, or change --state");
  }
  if (stored?.format === FORMAT) return stored as T;
  throw new InputError(
    { file },
    `this record has format ${stored?.format}, and this version of meshferry reads format ${FORMAT}`,
    "Use the version that wrote it, or change --state",
  );
}

const store = (path: string, value: object): Promise<void> =>
  writeWhole(path, `${JSON.stringify({ format: FORMAT, ...value })}\n`);

export class StateFolder {
  readonly planFile: string;
  readonly slurmFolder: string;
  readonly #records: string;

  constructor(readonly path: string) {
    this.planFile = join(path, "batch.json");
    this.slurmFolder = join(path, "slurm");
    this.#records = join(path, "jobs");
  }

  readPlan(): BatchPlan | undefined {
    return load(this.planFile);
  }

  writePlan(plan: BatchPlan): Promise<void> {
    return store(this.planFile, plan);
  }

  /** A reader of the records that are there now. One listing spares a shared file system a question for each job. */
  records(): (job: Pick<PlannedJob, "key">) => JobRecord | undefined {
    const names = new Set(statsOf(this.#records) ? readdirSync(this.#records) : []);
    return ({ key }) => (names.has(`${key}.json`) ? load(join(this.#records, `${key}.json`)) : undefined);
  }

  writeRecord({ key }: PlannedJob, record: JobRecord): Promise<void> {
    return store(join(this.#records, `${key}.json`), record);
  }

  /** Fills the gaps in `known` with what the plan and this batch's records tell. */
  outcomes(plan: BatchPlan, known: readonly (JobOutcome | undefined)[] = []): (JobOutcome | undefined)[] {
    const recordOf = this.records();
    return plan.jobs.map((job, index) => {
      const settled = known[index] ?? job.outcome;
      const record = settled ? undefined : recordOf(job);
      return record?.batch === plan.id ? record.outcome : settled;
    });
  }
}
