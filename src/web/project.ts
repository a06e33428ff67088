// All that the user has given: the files and the command file's text. The parts of the page show it and change it.
import { folderOf, nameOf } from "../io/paths.ts";
import { settingsIn } from "./command/entries.ts";
import { type Problem, problemsOf } from "./command/problems.ts";
import { FileFinder } from "./files/finder.ts";
import type { JobFiles } from "./worker/page-files.ts";
import type { FileFacts } from "./worker/survey.ts";

export interface CommandFile {
  /** Its place among the files, whether one of them lies there or not. */
  readonly path: string;
  /** With line feeds. */
  readonly text: string;
  readonly lineEnd: "\n" | "\r\n";
}

export const NEW_NAME = "mapping.in";

export class Project {
  files: ReadonlyMap<string, Blob> = new Map();
  /** Of the files that have been looked into. */
  readonly facts = new WeakMap<Blob, FileFacts>();
  command: CommandFile = { path: NEW_NAME, text: "", lineEnd: "\n" };
  problems: readonly Problem[] = [];
  /** Where the last run stopped in this text. */
  #failure: Problem[] = [];
  readonly #listeners: (() => void)[] = [];

  get text(): string {
    return this.command.text;
  }

  get name(): string {
    return nameOf(this.command.path);
  }

  get folder(): string {
    return folderOf(this.command.path);
  }

  get given(): JobFiles {
    return { files: this.files, path: this.command.path, text: this.text };
  }

  finder(): FileFinder {
    return new FileFinder(this.files.keys(), this.folder);
  }

  /** Whether a job made of `given` would be the same job now. */
  isStill({ files, path, text }: JobFiles): boolean {
    return files === this.files && folderOf(path) === this.folder && settingsIn(text) === settingsIn(this.text);
  }

  /** Calls `listener` now, and after each change. */
  watch(listener: () => void): void {
    this.#listeners.push(listener);
    listener();
  }

  change({ files = this.files, ...command }: Partial<CommandFile & Pick<Project, "files">> = {}): void {
    if (files !== this.files || "text" in command) this.#failure = [];
    this.files = files;
    this.command = { ...this.command, ...command };
    const found = problemsOf(this.text, this.finder());
    const isNew = ({ line }: Problem): boolean => !found.some((other) => other.kind === "error" && other.line === line);
    this.problems = [...this.#failure.filter(isNew), ...found];
    for (const listener of this.#listeners) listener();
  }

  /** Shows a problem that only a run could find, until something changes. */
  markFailure(problem: Problem | undefined): void {
    this.#failure = problem ? [problem] : [];
    this.change();
  }

  /** The command file as it is saved. */
  asFile(): ArrayBuffer {
    return new TextEncoder().encode(this.text.replaceAll("\n", this.command.lineEnd)).buffer;
  }
}
