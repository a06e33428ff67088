import { checkKeys, checkText } from "../base/arguments.ts";
import { type NamedFile, namedFile } from "../io/inputs.ts";
import { type Run, withRun } from "../io/run.ts";
import { rethrowWithLimit } from "../report/failure.ts";
import { engineFiles } from "./files.ts";
import type { FileOptions } from "./options.ts";

export const FILE_OPTIONS = ["files", "signal"];

/** Checks the arguments that every reader and writer has, and does its work. */
export function workOn<T>(
  path: string,
  options: FileOptions,
  work: (run: Run, file: NamedFile) => Promise<T>,
  moreOptions: string[] = [],
): Promise<T> {
  const file = namedFile(checkText("path", path));
  checkKeys("options", options, [...FILE_OPTIONS, ...moreOptions]);
  options.signal?.throwIfAborted();
  return withRun({ files: engineFiles(options.files), signal: options.signal }, (run) => work(run, file)).catch(
    rethrowWithLimit,
  );
}
