// The lines above a table's numbers, and the separator.
import type { Place } from "../../base/input-error.ts";
import { withoutInvisibles } from "../../base/typed-text.ts";
import { decodeText } from "../../io/text.ts";
import type { RowScanner } from "../../kernels/row-scanner.ts";
import { findSeparator, isComment, namedSeparator, SEPARATORS, splitCells } from "./cells.ts";

const MOST_TITLE_LINES = 200;
/** A header and its units may be long, but not many such lines are held. */
const LONG_LINE = 1 << 16;
const MOST_LONG_LINES = 8;

export interface HeadingLine {
  /** Without the sign that starts a comment. */
  readonly cells: string[];
  readonly isComment: boolean;
  readonly at: Place;
}

export interface Heading {
  readonly lines: HeadingLine[];
  readonly separator: string;
  /** The first row of numbers, which is still to be read; empty if there is none. */
  readonly first: string[];
}

/** Tells the first row of numbers from a line of text. */
export type StartsNumbers = (cells: string[], above: readonly HeadingLine[]) => boolean;

const hasOddQuotes = (text: string): boolean => text.split('"').length % 2 === 0;

/** Passes a line, and those over which its quoted cells go on, as "Time" above "[s]" in a spreadsheet. */
async function passRecord(scanner: RowScanner, start: string): Promise<string> {
  const pieces = [start];
  scanner.passLine();
  let isOpen = /(^|[,;\t])"[^",;\t]*$/.test(start) && hasOddQuotes(start);
  while (isOpen && (await scanner.hasLine())) {
    const text = decodeText(scanner.peekText());
    if (!/^[^",;\t]*"/.test(text)) break;
    scanner.passLine();
    pieces.push(text);
    isOpen = !hasOddQuotes(text);
  }
  return pieces.join(" ");
}

export async function readHeading(
  scanner: RowScanner,
  startsNumbers: StartsNumbers,
  respace = (line: string): string => line,
): Promise<Heading> {
  const lines: (HeadingLine & { text: string; separator: string })[] = [];
  let candidates = SEPARATORS;
  const split = (text: string): { text: string; separator: string; cells: string[] } => {
    const separator = findSeparator(text, candidates);
    return { text, separator, cells: splitCells(text, separator) };
  };
  let longLines = 0;
  while (lines.length < MOST_TITLE_LINES && longLines < MOST_LONG_LINES && (await scanner.hasLine())) {
    const whole = respace(decodeText(scanner.peekText()));
    scanner.checkGap(0);
    if (!/\S/.test(whole)) {
      scanner.passLine();
      continue;
    }
    const named = namedSeparator(whole);
    if (named) candidates = [named];
    const line = split(withoutInvisibles(whole));
    const { separator, cells } = line;
    if (cells.length > 0 && !isComment(whole) && startsNumbers(cells, lines)) {
      // A short table is then in memory to its last line, even one without a line end.
      if (scanner.bytesLeft < LONG_LINE) await scanner.slide();
      const alike = (above: typeof line & HeadingLine): HeadingLine =>
        above.separator === separator ? above : { ...above, cells: splitCells(above.text, separator) };
      return { lines: lines.map(alike).filter((above) => above.cells.length > 0), separator, first: cells };
    }
    const at = { ...scanner.place, line: scanner.line + 1 };
    const bare = (await passRecord(scanner, line.text)).replace(/^\s*[$#%]+/, "");
    if (named || cells.length === 0) continue;
    lines.push({ ...(bare === line.text ? line : split(bare)), isComment: isComment(whole), at });
    if (bare.length > LONG_LINE) longLines++;
  }
  return { lines, separator: ",", first: [] };
}
