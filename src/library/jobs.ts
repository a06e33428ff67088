import { checkChoice, checkKeys, checkText } from "../base/arguments.ts";
import { parseCommandFile } from "../map/job/command-file.ts";
import * as pipeline from "../map/pipeline.ts";
import type { Summary } from "../map/report/summary.ts";
import { engineFiles } from "./files.ts";
import type { JobOptions } from "./options.ts";
import type { Settings } from "./settings.ts";
import { linesOf } from "./settings-lines.ts";
import { FILE_OPTIONS } from "./start.ts";

function checked(options: JobOptions): pipeline.JobOptions {
  checkKeys("options", options, [...FILE_OPTIONS, "onProgress", "checkOnly"]);
  checkChoice("options.checkOnly", options.checkOnly, [false, true]);
  return { ...options, files: engineFiles(options.files) };
}

/** Runs the text of a command file, or typed settings. Relative paths start at the current folder. */
export async function runJob(job: string | Settings, options: JobOptions = {}): Promise<Summary> {
  const read = async () =>
    typeof job === "string"
      ? parseCommandFile(job.replace(/^\ufeff/, ""), "commands")
      : parseCommandFile("", "settings", linesOf(job));
  return pipeline.runSettings(read, checked(options));
}

/** Runs a command file, as `meshferry map` does. Relative paths in it start at its folder. */
export async function runCommandFile(path: string, options: JobOptions = {}): Promise<Summary> {
  return pipeline.runCommandFile(checkText("path", path), checked(options));
}
