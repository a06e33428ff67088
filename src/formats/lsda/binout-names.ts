// Which files belong to one binout: one for each writing process, each perhaps with continuation files.
import { InputError } from "../../base/input-error.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import { folderOf, nameOf } from "../../io/paths.ts";

function processNames({ path, at }: NamedFile, beside: string[]): string[] {
  const name = nameOf(path);
  const after = (stem: string, rest: RegExp): string[] =>
    beside
      .filter((other) => other.startsWith(stem) && rest.test(other.slice(stem.length)))
      .sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  if (/binout0000$/i.test(name)) return [...new Set([name, ...after(name.slice(0, -4), /^\d{4,}$/)])];
  if (!name.endsWith("*")) return [name];
  const matches = after(name.slice(0, -1), /^(.*binout)?\d*$/i);
  if (matches.length > 0) return matches;
  throw new InputError(
    at,
    `no file matches ${path}`,
    "Check the path; * stands for the digits of binout0000 and its like",
  );
}

function continuationNames(name: string, beside: string[], { path, at }: NamedFile): string[] {
  const numberOf = (other: string): number => Number(other.slice(name.length + 1));
  const found = beside
    .filter((other) => other.startsWith(name) && /^%\d+$/.test(other.slice(name.length)))
    .sort((a, b) => numberOf(a) - numberOf(b));
  const gap = found.findIndex((other, position) => numberOf(other) > position + 1);
  if (gap < 0) return found;
  const missing = `${folderOf(path)}${name}%${String(gap + 1).padStart(3, "0")}`;
  throw new InputError(at, `${missing} is missing, though ${found[gap]} is there`, "Copy all files of the run");
}

/** For each process, its files in the order in which they were written. */
export async function binoutFiles(inputs: Inputs, named: NamedFile): Promise<NamedFile[][]> {
  const beside = await inputs.namesBeside(named);
  return processNames(named, beside).map((name) =>
    [name, ...continuationNames(name, beside, named)].map((each) => ({
      path: folderOf(named.path) + each,
      at: named.at,
    })),
  );
}
