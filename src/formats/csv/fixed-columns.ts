// Rows in columns ten wide, as Envyo's files of element values have them: an id, and values that may touch it.
import { looksNumeric } from "./cells.ts";

const WIDTH = 10;

/** The line with a blank between its fields, if it cannot be meant as an id and values with blanks between them. */
export function withGaps(line: string): string {
  const text = line.trimEnd();
  if (!/^(?= *\d+(?<=^.{10}))[ \d]{10}[ \d+.-][ \d+.eE-]*$/.test(text)) return line;
  const fields = text.match(/.{1,10}/g) ?? [];
  const words = text.trim().split(/ +/);
  if (!fields.every(looksNumeric) || fields.some((field) => /\S +\S/.test(field))) return line;
  // An id that is wider than its field and has lost its value is no id with a value.
  const isFull = text.length % WIDTH === 0;
  const areWordsSound =
    /^\d+$/.test(words[0]) && words.every((word) => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(word));
  return areWordsSound && (words.length > 1 || !isFull) ? line : fields.join(" ");
}
