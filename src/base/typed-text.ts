// Text as people type and paste it: its lines, its signs and its numbers.
import type { Place } from "./input-error.ts";

export interface Line {
  readonly text: string;
  readonly at: Place;
}

/** The lines that hold more than blanks. */
export function linesOf(content: string, file: string): Line[] {
  const lines: Line[] = [];
  const ends = /\r{0,3}\n|\r|$/g;
  for (let start = 0, line = 1; start < content.length; start = ends.lastIndex, line++) {
    const text = content.slice(start, ends.exec(content)?.index);
    if (/\S/.test(text)) lines.push({ text, at: { file, line } });
  }
  return lines;
}

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

/** A soft hyphen goes only inside a word: before a digit it may be a minus sign. */
export function withoutInvisibles(text: string): string {
  return text.replace(/[\u200b-\u200f\u202a-\u202e\u2060\ufeff]|(?<=[a-z])\u00ad(?=[a-z])/gi, "");
}

/** Turns the signs that come with text pasted from a manual into those of a keyboard. */
export function plainSigns(text: string): string {
  if (!/[^\t -~]/.test(text)) return text;
  return withoutInvisibles(text)
    .replace(/[\ufb00-\ufb06\uff01-\uff5e]/g, (sign) => sign.normalize("NFKC"))
    .replace(/[\u00a0\u2000-\u200a\u202f\u205f\u3000]/g, " ")
    .replace(/[\u2010-\u2014\u2212\ufe63]/g, "-")
    .replace(/[“”„«»]/g, '"')
    .replace(/[‘’‚]/g, "'")
    .replace(/[×·⋅∙∗]/g, "*")
    .replace(/[÷∕⁄]/g, "/")
    .replace(/[≤≥≠]/g, (sign) => `${"<>!"["≤≥≠".indexOf(sign)]}=`)
    .replace(/π/g, "pi")
    .replace(
      /[⁰¹²³⁴-⁹⁺⁻]+/g,
      (power) => `^${Array.from(power, (sign) => "0123456789+-"[SUPERSCRIPTS.indexOf(sign)]).join("")}`,
    );
}

/** Whether a number such as 1,200 or 1.200 could have a decimal mark as well as a thousands mark. */
export function mayBeThousands(word: string): boolean {
  return /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(word);
}

/** Drops blanks and apostrophes between groups of three digits, which can mean nothing else within one number. */
export function withoutGroupGaps(word: string): string {
  return /^[+-]?[1-9]\d{0,2}([ ']\d{3}){1,9}([.,]\d*)?$/.test(word) ? word.replace(/[ ']/g, "") : word;
}

/** The finite number that a word with a decimal point spells; else NaN. */
export function plainNumber(word: string): number {
  if (!/^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i.test(word)) return Number.NaN;
  const value = Number(word.replace(/d/i, "e"));
  return Number.isFinite(value) ? value : Number.NaN;
}

const TIME =
  /^((elapsed|total|step|sim[a-z]*|process)[ _]?)?(time(stamp|s)?|(uhr)?zeit(stempel)?|temps|tiempo|tempo|t|elapsed|seconds|minutes|hours)(?![a-z])/i;

/** Whether this is the heading of a column of times. */
export const namesTime = (cell: string): boolean => TIME.test(cell);
