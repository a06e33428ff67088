// Numbers and paths as they are typed in a command file, and the comments after them.
import { mayBeThousands, plainNumber, plainSigns, withoutGroupGaps, withoutInvisibles } from "./typed-text.ts";
import { quoted } from "./wording.ts";

export type Refuse = (problem: string, remedy: string) => never;

/** A value that is no name: in plain signs, and without a comment. The # of `&HISV#6` starts none. */
export function plainValue(text: string): string {
  return plainSigns(text)
    .replace(/(?:\$|#(?<!(?:hisv|col|table)\s*#)(?:(?<=[\s\d)]#)|(?!\S))).*/is, "")
    .trimEnd();
}

/** A plain value without quotes around it, and with single blanks. */
export function unquoted(text: string): string {
  return text
    .replace(/^(["'])(.*)\1$/s, "$2")
    .replace(/\s+/g, " ")
    .trim();
}

const endsLikeFile = (text: string): boolean => /\.[a-z]\w{0,7}$/i.test(text);

/** Whether the `$` or `#` between these two starts a comment. It does not in `door #2.k` or `\\host\c$\door.k`. */
function startsComment(before: string, after: string): boolean {
  const followsBlank = /\s/.test(before.slice(-1));
  if (before === "" || followsBlank) {
    if (/^[$#]*(\s|$)/.test(after)) return true;
    if (before === "") return false;
  }
  const [rest] = after.split(/\s[$#]/, 1);
  if (endsLikeFile(before.trimEnd())) return followsBlank || !(endsLikeFile(rest) || /[/\\]/.test(rest));
  return followsBlank && !/^\d|[/\\]/.test(rest) && !endsLikeFile(rest.trimEnd());
}

/** A longer text is left for the file system to refuse. */
const LONGEST_PATH = 1 << 13;

/** A path without its quotes, and without a comment. */
export function barePath(typed: string): string {
  if (typed.length > LONGEST_PATH) return typed;
  const text = withoutInvisibles(typed).trim();
  const inQuotes = /^["'“”„‘‚«»]([^"“”«»]*?)["'”“’‘»«]\s*([$#].*)?$/.exec(text);
  if (inQuotes) return /^[«»]/.test(text) ? inQuotes[1].trim() : inQuotes[1];
  for (const { index } of text.matchAll(/[$#]/g))
    if (startsComment(text.slice(0, index), text.slice(index + 1))) return text.slice(0, index).trimEnd();
  return text;
}

/** 1.5 x 10^-4 as 1.5e-4. A pasted superscript may have lost its height, which only a minus sign still shows. */
const withExponents = (text: string): string =>
  text
    .replace(/(?<=\d) ?[*x] ?10(?:(?:\^|\*\*)(?:\(([+-]?\d+)\)|([+-]?\d+))|(-\d+))/gi, "e$1$2$3")
    .replace(/(?<![\w.,])10\^(?=[+-]?\d)/g, "1e");

/** `commaIsDecimal`: something else on the line shows that 8,314 is not eight thousand. */
export function parseNumber(text: string, refuse: Refuse, commaIsDecimal = false): number {
  const word = withoutGroupGaps(withExponents(text.trim()));
  if (!commaIsDecimal && word.includes(",") && mayBeThousands(word))
    refuse(
      `in ${quoted(word)} the comma may mark decimals or thousands`,
      "Write a decimal point, and no thousands mark",
    );
  const value = plainNumber(word.replace(",", "."));
  return Number.isNaN(value) ? refuse(`${quoted(text)} is not a number`, "Write one such as 12.5 or 1.25e1") : value;
}

export function showsDecimalComma(words: readonly string[]): boolean {
  return words.some((word) => /\d,\d/.test(word) && !mayBeThousands(word.trim()));
}

/** Numbers with blanks or semicolons between them, or with commas where those cannot be decimal marks. */
export function parseNumbers(typed: string, refuse: Refuse): number[] {
  const text = withExponents(typed)
    .trim()
    .replace(/^[([](.*)[)\]]$/, "$1")
    .replace(/[,;] ?$/, "")
    .trim();
  let words = text.split(/ ?; ?| ?, | ,| /);
  if (words.length === 1 && (text.split(",").length > 2 || /\.|,[+-]/.test(text))) words = text.split(",");
  const commaIsDecimal = showsDecimalComma(words);
  return words.map((word) => parseNumber(word, refuse, commaIsDecimal));
}
