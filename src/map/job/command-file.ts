// Command-file text to settings: each line checked against the table of keys.
import { describePlace, InputError, type Place } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { type Line, linesOf, plainSigns, withoutInvisibles } from "../../base/typed-text.ts";
import { plainValue, unquoted } from "../../base/typed-values.ts";
import { counted, folded, nearestWord, quoted } from "../../base/wording.ts";
import { type Equation, parseEquation } from "./equation.ts";
import { KEYS, type KeyName, type ValueOf } from "./keys.ts";

export interface Setting<Name extends KeyName = KeyName> {
  readonly key: Name;
  /** The i of `Key#i`; 1 without. */
  readonly number: number;
  readonly value: ValueOf<Name>;
  /** The line in its usual spelling. */
  readonly text: string;
  readonly at: Place;
}

const KEY_NAMES = Object.keys(KEYS) as KeyName[];
const KEY_BY_FOLDED = new Map(
  KEY_NAMES.flatMap((name) => [name, KEYS[name].oldName ?? name].map((spelling) => [folded(spelling), name] as const)),
);

export class Settings {
  constructor(
    readonly file: string,
    readonly lines: readonly Setting[],
    readonly equations: readonly Equation[],
  ) {}

  /** Numbered keys by number, others in file order. */
  all<Name extends KeyName>(...keys: Name[]): Setting<Name>[] {
    const found = this.lines.filter((line): line is Setting<Name> & Setting => keys.includes(line.key as Name));
    return KEYS[keys[0]].form === "numbered" ? found.sort((a, b) => a.number - b.number) : found;
  }

  find<Name extends KeyName>(key: Name): Setting<Name> | undefined {
    return this.all(key)[0];
  }

  get<Name extends KeyName>(key: Name): ValueOf<Name> | undefined {
    return this.find(key)?.value;
  }
}

/** Whether a word is a key, with or without its `#i`. */
export const isKey = (word: string): boolean => KEY_BY_FOLDED.has(folded(plainSigns(word)).replace(/#\d+$/, ""));

function findKey(word: string, at: Place): KeyName {
  const key = KEY_BY_FOLDED.get(folded(word));
  if (key) return key;
  throw new InputError(at, `${quoted(word)} is not a key`, `The nearest known one is ${nearestWord(word, KEY_NAMES)}`);
}

function parseLine({ text: whole, at }: Line): Setting {
  const line = whole.trim();
  const equals = line.indexOf("=");
  if (equals < 0) {
    const remedy = line.startsWith("*")
      ? "This looks like a keyword deck: name it as SourceFile in a command file"
      : "Write KEY = VALUE, or start a comment with $";
    throw new InputError(at, `${quoted(line)} has no "="`, remedy);
  }
  const [word, digits] = plainSigns(line.slice(0, equals)).split(/#(?=\s*\d+\s*$)/);
  const key = findKey(word.trim(), at);
  const { type, form } = KEYS[key];
  const name = digits === undefined ? key : `${key}#${Number(digits)}`;
  const refuse = (problem: string, remedy: string): never => {
    throw new InputError(at, `${name}: ${problem}`, remedy);
  };
  if (digits !== undefined && !form) refuse("this key takes no number", `Write ${key}`);
  const raw = line.slice(equals + 1).trim();
  const text = type.isName ? raw : plainValue(raw);
  if (text === "") refuse("the value is missing", `Give ${type.shown}`);
  return {
    key,
    number: Number(digits ?? 1),
    value: type.parse(type.isName ? text : unquoted(text), refuse),
    text: `${name} = ${text}`,
    at,
  } as Setting;
}

const slotOf = ({ key, number }: Setting): string => (KEYS[key].form === "numbered" ? `${key}#${number}` : key);

function withoutRepeats(lines: readonly Setting[]): Setting[] {
  const seen = new Map<string, Setting>();
  return lines.filter((line) => {
    const earlier = KEYS[line.key].form === "ordered" ? undefined : seen.get(slotOf(line));
    seen.set(slotOf(line), earlier ?? line);
    if (!earlier || JSON.stringify(earlier.value) === JSON.stringify(line.value)) return !earlier;
    const remedy = KEYS[line.key].form ? "Remove one, or give each its own #number" : "Remove one";
    throw new InputError(line.at, `${slotOf(line)} has another value at ${describePlace(earlier.at)}`, remedy);
  });
}

function checkCounts(lines: readonly Setting[]): void {
  for (const { key, value, at } of lines) {
    const { counts } = KEYS[key];
    if (!counts) continue;
    const count = (name: string): number => lines.filter((line) => line.key === name).length;
    const found = count(counts);
    // Part sets have a count of their own, but may also be counted with the parts.
    if (value === found || (counts.endsWith("PID") && value === found + count(counts.replace("PID", "PSETID"))))
      continue;
    throw new InputError(
      at,
      `${key} is ${value}, but there ${found === 1 ? "is" : "are"} ${counted(found, `${counts}#i line`)}`,
      "Correct the count, or remove it",
    );
  }
}

const isEquation = ({ text }: Line): boolean => /^\s*&[^=]*=/.test(withoutInvisibles(text));

/** Each of `overrides` is a line that takes the place of the file's lines for its key; an equation is added. */
export function parseCommandFile(content: string, file: string, overrides: readonly (string | Line)[] = []): Settings {
  const inFile = linesOf(content, file).filter(({ text }) => /^\s*[^\s$#]/.test(withoutInvisibles(text)));
  const tooLong = inFile.find(({ text }) => text.length > LIMITS.lineBytes);
  if (tooLong) throw new InputError(tooLong.at, "this line is longer than 1 MB", "Check that this is a command file");
  const added = overrides.map((text) => (typeof text === "string" ? { text, at: { file: `--set ${text}` } } : text));
  const [own, given] = [inFile, added].map((lines: Line[]) => lines.filter((line) => !isEquation(line)).map(parseLine));
  const equations = [...inFile, ...added].filter(isEquation).map(({ text, at }) => parseEquation(plainValue(text), at));
  // An override stands where the line it replaces stood: among moves, the order matters.
  const waiting = new Set(given);
  const merged = own.flatMap((line) => {
    const replacing = given.filter((override) => slotOf(override) === slotOf(line));
    return replacing.length === 0 ? [line] : replacing.filter((override) => waiting.delete(override));
  });
  const lines = withoutRepeats([...merged, ...waiting]);
  checkCounts(lines);
  return new Settings(file, lines, equations);
}
