// The lines of a command file as the form sees them. Unlike the parser, this takes any text, however wrong.
import { InputError } from "../../base/input-error.ts";
import { folded } from "../../base/wording.ts";
import { parseCommandFile } from "../../map/job/command-file.ts";
import { KEYS, type KeyName } from "../../map/job/keys.ts";

export type Kind = KeyName | "equation";

/** A line that sets something. It reads `before + value + comment`. */
export interface Entry {
  readonly kind: Kind;
  /** From 1. */
  readonly line: number;
  /** The i of `Key#i`; 1 without. */
  readonly number: number;
  readonly before: string;
  readonly value: string;
  readonly comment: string;
}

export const KEY_NAMES = Object.keys(KEYS) as KeyName[];
const KEY_BY_FOLDED = new Map(
  KEY_NAMES.flatMap((name) => [name, KEYS[name].oldName ?? name].map((word) => [folded(word), name])),
);
/** Finds the comment after a value that the parser refuses, where the parser cannot be asked. */
const PLAIN_COMMENT = /\s*(\$|\s#(?!\d)).*/s;
const MOST_SIGNS = 50;

export const isSetting = (line: string): boolean => /^\s*[^\s$#]/.test(line);

function unlessRefused<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The value as the engine will take it; undefined if it will refuse it. */
export function meaningOf({ kind, value }: Pick<Entry, "kind" | "value">): unknown {
  if (kind === "equation") return unlessRefused(() => parseCommandFile(value, "").equations[0]?.text);
  // By itself a count would disagree with its lines, so it is read as another whole number from 0.
  const key = KEYS[kind].counts ? "MAX_NUM_HISV" : kind;
  return unlessRefused(() => parseCommandFile(`${key} = ${value}`, "").get(key));
}

/** The parser tells where a comment starts: at the first sign from which the rest makes no difference. */
function valueIn(kind: Kind, rest: string): string {
  const cuts = Array.from(rest.matchAll(/[$#]/g), ({ index }) => index).slice(0, MOST_SIGNS);
  if (cuts.length === 0) return rest.trimEnd();
  const meaning = (value: string): string | undefined => JSON.stringify(meaningOf({ kind, value }));
  const whole = meaning(rest);
  if (whole === undefined) return rest.replace(PLAIN_COMMENT, "").trimEnd();
  return rest
    .slice(
      0,
      cuts.find((cut) => meaning(rest.slice(0, cut)) === whole),
    )
    .trimEnd();
}

function headOf(text: string): Pick<Entry, "kind" | "number" | "before"> | undefined {
  const [indent] = /^[\s\p{Cf}]*(?=&)/u.exec(text) ?? [];
  if (indent !== undefined) return { kind: "equation", number: 1, before: indent };
  const [before, word, digits = 1] = /^([^=#]*)(?:#\s*(\d+)\s*)?=\s*/.exec(text) ?? [];
  const kind = word && KEY_BY_FOLDED.get(folded(word.replace(/\p{Cf}/gu, "").normalize("NFKC")));
  return kind && before ? { kind, number: Number(digits), before } : undefined;
}

function entryOf(text: string, line: number): Entry | undefined {
  const head = headOf(text);
  if (!head) return undefined;
  const rest = text.slice(head.before.length);
  const value = valueIn(head.kind, rest);
  return { ...head, line, value, comment: rest.slice(value.length) };
}

/** The page asks for the entries of one text many times over. */
let last = { text: "", entries: [] as Entry[] };

/** Those of these kinds, or all, in file order. The text's lines end in line feeds. */
export function entriesOf(text: string, ...kinds: readonly Kind[]): Entry[] {
  if (last.text !== text)
    last = { text, entries: text.split("\n").flatMap((line, index) => entryOf(line, index + 1) ?? []) };
  return last.entries.filter(({ kind }) => kinds.length === 0 || kinds.includes(kind));
}

/** The text with all other settings blanked, so that lines keep their numbers. */
export function onlyKinds(text: string, kinds: readonly Kind[]): string {
  const kept = new Set(entriesOf(text, ...kinds).map(({ line }) => line));
  return text
    .split("\n")
    .map((line, index) => (kept.has(index + 1) ? line : ""))
    .join("\n");
}

/** Equal for two texts that differ in comment lines and empty lines only. */
export function settingsIn(text: string): string {
  return text.split("\n").filter(isSetting).join("\n");
}
