// Temporary files and folders, and those that a process leaves when it is killed outright.
import { readdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** The writer may be a process on another machine, so its id alone does not tell whether it has ended. */
const ABANDONED_AFTER_MILLISECONDS = 3_600_000;

const stemOf = (path: string): string => basename(path).slice(0, 100);

export function temporaryPathFor(path: string): string {
  return join(dirname(path), `.${stemOf(path)}.${process.pid}-${Math.random().toString(36).slice(2, 8)}.tmp`);
}

function removeWhere(outputs: readonly string[], isLeft: (path: string, writer: number) => boolean): void {
  const stems = new Set(outputs.map((path) => join(dirname(path), stemOf(path))));
  for (const folder of new Set(outputs.map(dirname))) {
    try {
      for (const name of readdirSync(folder)) {
        const [, stem, writer] = /^\.(.+)\.(\d+)-[a-z\d]*\.tmp$/s.exec(name) ?? [];
        const path = stem && stems.has(join(folder, stem)) ? join(folder, name) : undefined;
        if (path && isLeft(path, Number(writer))) rmSync(path, { force: true, recursive: true });
      }
    } catch {
      // What stays costs only disk space.
    }
  }
}

/** Removes the temporary files of these outputs, as far as it may: those of one process, or of any. */
export function removeLeftovers(outputs: readonly string[], pid?: number): void {
  removeWhere(outputs, (_, writer) => writer === (pid ?? writer));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

export function removeAbandoned(outputs: readonly string[]): void {
  removeWhere(
    outputs,
    (path, writer) => Date.now() - statSync(path).mtimeMs > ABANDONED_AFTER_MILLISECONDS && !isRunning(writer),
  );
}
