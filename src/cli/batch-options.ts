// The rules among the options of `meshferry batch`.
import { parseSize } from "../batch/memory.ts";
import { UsageError } from "./terminal.ts";

export interface BatchArguments {
  files?: string[];
  "--"?: string[];
  list?: string;
  table?: string;
  resume?: boolean;
  state: string;
  workers?: number;
  memory?: string;
  json?: boolean;
  csv?: string;
  quiet?: boolean;
  status?: boolean;
  engine?: "local" | "slurm";
  partition?: string;
  time?: string;
  sbatch?: string[];
  "jobs-per-task"?: number;
  "dry-run"?: boolean;
  detach?: boolean;
  cancel?: boolean;
  /** `BATCH:INDEX`, in the script that Slurm runs. */
  task?: string;
}

type Name = keyof BatchArguments;

const FOR_SLURM: readonly Name[] = ["partition", "time", "sbatch", "jobs-per-task", "dry-run", "detach"];
const FOR_NEW_BATCH: readonly Name[] = ["list", "table", "resume", "workers", "memory", ...FOR_SLURM];
const TEXTS: readonly Name[] = ["list", "table", "state", "memory", "csv", "engine", "partition", "time"];

export interface BatchOptions extends Omit<BatchArguments, "memory"> {
  readonly files: string[];
  /** In bytes. */
  readonly memory?: number;
}

export function checkOptions(given: BatchArguments): BatchOptions {
  const refuse = (names: readonly Name[], problem: string, isWrong = (value: unknown) => Boolean(value)): void => {
    const name = names.find((each) => given[each] !== undefined && isWrong(given[each]));
    if (name) throw new UsageError(`--${name} ${problem}`);
  };
  const files = [...(given.files ?? []), ...(given["--"] ?? [])];
  refuse(TEXTS, "takes one value", (value) => typeof value !== "string" || value === "");
  refuse(["workers", "jobs-per-task"], "takes a whole number from 1", (value) => !/^[1-9]\d*$/.test(String(value)));
  refuse(["memory"], "takes a size such as 500M or 16G", (value) => !parseSize(String(value)));
  if (given.status || given.cancel) {
    const asked = `--${given.cancel ? "cancel" : "status"}`;
    refuse(FOR_NEW_BATCH, `does not go with ${asked}`);
    if (files.length > 0) throw new UsageError(`${asked} takes no files: --state tells which batch is meant`);
  } else if (given.task === undefined) {
    if (given.engine !== "slurm") refuse(FOR_SLURM, "needs --engine slurm");
    if (given["dry-run"]) refuse(["json", "csv", "detach"], "does not go with --dry-run");
    if (files.length === 0 && !given.list) throw new UsageError("name command files, or a list of them with --list");
  }
  return { ...given, files, memory: given.memory === undefined ? undefined : parseSize(given.memory) };
}
