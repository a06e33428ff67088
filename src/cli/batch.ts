import type { CommandModule } from "yargs";
import type { BatchArguments } from "./batch-options.ts";

const text = (describe: string) => ({ type: "string", requiresArg: true, describe }) as const;
const count = (describe: string) => ({ type: "number", requiresArg: true, describe }) as const;
const flag = (describe: string) => ({ type: "boolean", describe }) as const;

/** Where and how jobs run. `match --run` takes these too. */
export const RUN_OPTIONS = {
  resume: flag("Skip jobs whose result, settings and inputs are unchanged"),
  workers: { ...count("The most jobs at once; on Slurm, in each task"), defaultDescription: "all cores" },
  memory: text("The memory for all workers, such as 16G; on Slurm, for each task"),
  engine: { choices: ["local", "slurm"] as const, describe: "Where the jobs run", defaultDescription: "local" },
  partition: text("The partition"),
  time: text("The time limit of each task, as sbatch takes it"),
  sbatch: { ...text("A further option, as in --sbatch=--account=crash; may be repeated"), array: true, nargs: 1 },
  "jobs-per-task": { ...count("How many jobs share a task"), defaultDescription: "by size" },
} as const;

export const batchCommand: CommandModule<object, BatchArguments> = {
  command: "batch [files..]",
  describe: "Run many command files, here or on Slurm",
  builder: (yargs) =>
    yargs
      .parserConfiguration({ "populate--": true, "parse-positional-numbers": false })
      .positional("files", { type: "string", array: true, describe: "Command files, or patterns with * ? **" })
      .options({
        list: text("A file that names a command file in each line"),
        table: text("A CSV table of keys, with a row for each job of one command file"),
        ...RUN_OPTIONS,
        state: { ...text("The folder for the batch's records"), default: "meshferry-batch" },
        json: flag("Print the table of jobs as JSON"),
        csv: text("Also write the table of jobs to this file"),
        quiet: { ...flag("Print only warnings and errors"), alias: "q" },
        status: flag("Show how the last batch stands"),
        "dry-run": flag("Print the script, and submit nothing"),
        detach: flag("Return once the array is submitted"),
        cancel: flag("Cancel the last batch"),
        task: { type: "string", hidden: true },
      })
      .group(["partition", "time", "sbatch", "jobs-per-task", "dry-run", "detach", "cancel"], "On Slurm:")
      .example("$0 batch 'panels/*/mapping.in' --resume", "Run what has changed")
      .example("$0 batch mapping.in --table variants.csv --engine slurm", "Run a study on a cluster"),
  handler: async (given) => (await import("./batch-run.ts")).runBatch(given),
};
