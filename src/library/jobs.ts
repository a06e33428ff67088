import { newPool } from "#host";
import { COUNT, checkChoice, checkKeys, checkNumber, checkText } from "../base/arguments.ts";
import { parseCommandFile } from "../map/job/command-file.ts";
import * as pipeline from "../map/pipeline.ts";
import type { Summary } from "../map/summary.ts";
import { engineFiles } from "./files.ts";
import type { JobOptions } from "./options.ts";
import type { Settings } from "./settings.ts";
import { linesOf } from "./settings-lines.ts";
import { FILE_OPTIONS, inNewTurn } from "./start.ts";

/** Checks the options, and ends the job's workers with it. */
async function runWith(options: JobOptions, run: (checked: pipeline.JobOptions) => Promise<Summary>): Promise<Summary> {
  checkKeys("options", options, [...FILE_OPTIONS, "onProgress", "checkOnly", "threads"]);
  checkChoice("options.checkOnly", options.checkOnly, [false, true]);
  const { threads = 1, ...rest } = options;
  const files = engineFiles(options.files);
  if (checkNumber("options.threads", threads, COUNT) > 1 && (options.files || !newPool)) {
    const reason = newPool ? "with options.files, which other threads cannot reach" : "in a browser";
    throw new RangeError(`options.threads must be 1 ${reason}`);
  }
  const pool = threads > 1 ? newPool?.(threads) : undefined;
  try {
    return await inNewTurn(() => run({ ...rest, files, pool }));
  } finally {
    await pool?.close();
  }
}

/** Runs the text of a command file, or typed settings. Relative paths start at the current folder. */
export async function runJob(job: string | Settings, options: JobOptions = {}): Promise<Summary> {
  const read = async () =>
    typeof job === "string"
      ? parseCommandFile(job.replace(/^\ufeff/, ""), "commands")
      : parseCommandFile("", "settings", linesOf(job));
  return runWith(options, (checked) => pipeline.runSettings(read, checked));
}

/** Runs a command file, as `meshferry map` does. Relative paths in it start at its folder. */
export async function runCommandFile(path: string, options: JobOptions = {}): Promise<Summary> {
  checkText("path", path);
  return runWith(options, (checked) => pipeline.runCommandFile(path, checked));
}
