import { nextTurn } from "#host";
import { checkKeys, checkText } from "../base/arguments.ts";
import { type NamedFile, namedFile } from "../io/inputs.ts";
import { type Run, withRun } from "../io/run.ts";
import { rethrowWithLimit } from "../report/failure.ts";
import { engineFiles } from "./files.ts";
import type { FileOptions } from "./options.ts";

export const FILE_OPTIONS = ["files", "signal"];

/**
 * A heap in use is not collected before the event loop turns, which work on files in memory never lets it do. Without
 * this, a loop of such calls would keep the heaps of them all.
 */
export function inNewTurn<T>(work: () => Promise<T>): Promise<T> {
  return nextTurn().then(work).catch(rethrowWithLimit);
}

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
  const files = engineFiles(options.files);
  return inNewTurn(() => withRun({ files, signal: options.signal }, (run) => work(run, file)));
}
