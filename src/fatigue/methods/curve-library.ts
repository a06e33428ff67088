import { ArgumentError, checkKeys, checkList, checkNumber, checkText } from "../../base/arguments.ts";
import { type Flat, inKindOf, type Matrix } from "./arrays.ts";
import { checkTable } from "./sn-curve.ts";

const NAMES = ["material", "phase", "ori"] as const;

export interface LibraryEntry {
  readonly material: string;
  /** The material's condition. */
  readonly phase: string;
  /** The specimens' orientation. */
  readonly ori: string;
  /** Rows of N and the cycle's maximum stress. */
  readonly table: Matrix | Flat;
}

export interface MatlibFatigueInput extends Omit<LibraryEntry, "table"> {
  /** The caller's own data: meshferry has none. */
  readonly library: readonly LibraryEntry[];
  /** The R at which the curve was measured; -1 by default. */
  readonly rvalue?: number;
  /** Becomes the curve's `name`. */
  readonly funcname?: string;
}

export type MatlibFatigue =
  { found: true; curve: { table: number[][]; name?: string } } | { found: false; curve?: undefined };

/** Finds the entry whose three names match exactly, and gives its curve as amplitudes: sa = smax (1 - R) / 2. */
export function matlibfatigue(input: MatlibFatigueInput): MatlibFatigue {
  checkKeys("", input, ["library", ...NAMES, "rvalue", "funcname"]);
  const { rvalue = -1, funcname } = input;
  checkNumber("rvalue", rvalue, { words: "a number below 1", holds: (ratio) => ratio < 1 });
  const named = funcname !== undefined && { name: checkText("funcname", funcname) };
  const wanted = NAMES.map((name) => checkText(name, input[name]));
  const matches = checkList("library", input.library).flatMap((entry, at) => {
    const names = NAMES.map((name) => checkText(`library[${at}].${name}`, (entry as LibraryEntry | null)?.[name]));
    return names.every((name, k) => name === wanted[k]) ? [at] : [];
  });
  if (matches.length === 0) return { found: false };
  if (matches.length > 1) throw new ArgumentError("library", `has several matches: the entries ${matches.join(", ")}`);
  const stored = checkTable(`library[${matches[0]}].table`, input.library[matches[0]].table);
  const amplitudes = stored.map((value, at) => (at % 2 ? (value * (1 - rvalue)) / 2 : value));
  return { found: true, curve: { table: inKindOf({ kind: "nested" }, amplitudes, 2), ...named } };
}
