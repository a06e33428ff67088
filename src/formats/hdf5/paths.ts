// The HDF5_... keys: paths, patterns with *, attributes after @, and a word after ; that settles a doubt.

import { type Given, InputError } from "../../base/input-error.ts";
import { inNumericOrder } from "../../base/numbered-names.ts";
import { folded, quoted } from "../../base/wording.ts";
import type { Hdf5File } from "./library/file.ts";

export type GivenPath = Given<string>;

export function absolute(path: string): string {
  return `/${path.split("/").filter(Boolean).join("/")}`;
}

export function splitHint<Hint extends string>(
  given: GivenPath | undefined,
  hints: readonly Hint[],
): [GivenPath | undefined, Hint | undefined] {
  const mark = given?.value.lastIndexOf(";") ?? -1;
  if (!given || mark < 0) return [given, undefined];
  const word = given.value.slice(mark + 1);
  const hint = hints.find((each) => folded(each) === folded(word));
  if (!hint)
    throw new InputError(given.at, `${quoted(word)} cannot follow this path`, `Use one of ${hints.join(", ")}`);
  return [{ value: given.value.slice(0, mark).trim(), at: given.at }, hint];
}

/** "/Step1@time" is the attribute "time" of /Step1. */
export function splitAttribute(path: string): [string, string] | undefined {
  const mark = path.lastIndexOf("@");
  return mark < 0 ? undefined : [absolute(path.slice(0, mark)), path.slice(mark + 1)];
}

function matches(name: string, pieces: readonly string[]): boolean {
  const last = pieces[pieces.length - 1];
  let at = pieces[0].length;
  for (const piece of pieces.slice(1, -1)) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.startsWith(pieces[0]) && name.endsWith(last) && at + last.length <= name.length;
}

/** The paths that a pattern may stand for, in numeric order. Names without * are not checked. */
export function expand(file: Hdf5File, pattern: string): string[] {
  let paths = [""];
  for (const name of absolute(pattern).split("/").slice(1)) {
    const pieces = name.split("*");
    paths = paths.flatMap((group) => {
      const names =
        pieces.length === 1 ? [name] : file.children(group || "/").filter((child) => matches(child, pieces));
      return names.map((child) => `${group}/${child}`);
    });
  }
  return inNumericOrder(paths);
}
