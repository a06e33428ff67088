// A table of numbers that is held whole, with the names above it.
import { integerColumn, realColumn } from "../../base/column.ts";
import type { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import { withText } from "../../io/text.ts";
import type { Columns, ColumnsWanted } from "../format.ts";
import { isFault, isRemark, looksNumeric, tidied } from "./cells.ts";
import { Clock, looksLikeClock, looksLikeDate } from "./clock.ts";
import { withGaps } from "./fixed-columns.ts";
import type { HeadingLine } from "./heading.ts";
import { type CellReaders, Rows } from "./rows.ts";

/** At most this many cells are looked at to tell a row of numbers from a row of text. */
const TELLING_CELLS = 1000;

/** A row with a fault in it must not pass for a title, and be dropped. */
function isRow(cells: string[], above: HeadingLine | undefined, { fewest, hasTime }: ColumnsWanted): boolean {
  const [first, ...others] = cells.slice(0, TELLING_CELLS);
  if (cells.length < fewest)
    return looksNumeric(first) && above !== undefined && !above.isComment && above.cells.length > 1;
  const numbers = others.filter(looksNumeric).length;
  if (hasTime && looksLikeClock(first)) return numbers > 0;
  if (first === "") {
    // pandas heads unnamed columns ",0,1".
    const areNames = above === undefined && others.length > 1 && others.every((cell, at) => cell === String(at));
    return numbers > 0 && numbers === others.length && !areNames;
  }
  if (isFault(first)) return numbers > 0 || (others.every(isFault) && !/^(-+|\*+|none)$/i.test(first));
  if (!looksNumeric(first) || looksLikeDate(first)) return false;
  return 2 * (1 + numbers + others.filter(isFault).length) >= 1 + others.filter(Boolean).length;
}

/** Whether lines such as "-1,5" are single numbers: no time rises down the left, and a name or a line is single. */
function hasDecimalCommas(rows: Rows): boolean {
  const lines: { whole: number; hasComma: boolean }[] = [];
  for (const { text } of rows.linesAhead()) {
    const [, whole, decimals] = /^([+-]?\d+)(,\d+(?:e[+-]?\d+)?)?$/i.exec(tidied(text)) ?? [];
    if (whole === undefined) return false;
    lines.push({ whole: Number(whole), hasComma: decimals !== undefined });
  }
  // A first line without a comma may be a count, and a last one cut off.
  const telling = lines.filter(({ hasComma }, at) => hasComma || (at > 0 && at < lines.length - 1));
  const above = rows.heading.at(-1);
  const isSingle = (above?.cells.length === 1 && !above.isComment) || telling.some(({ hasComma }) => !hasComma);
  const falls = telling.some(({ whole }, at) => at > 0 && whole < telling[at - 1].whole);
  return isSingle && falls && lines.some(({ hasComma }) => hasComma);
}

function clockReader(rows: Rows, column: number): CellReaders {
  // Only the order of these times is used, so it does not matter what a clock with two fields counts.
  const clock = new Clock("hh:mm", (problem, remedy) => rows.fail(problem, remedy));
  return new Map([[column, (cells) => clock.secondsAt(cells[column])]]);
}

/** How many columns in front are empty from top to bottom, as in a sheet whose table does not start in column A. */
function emptyColumns(rows: Rows): number {
  const count = rows.first.findIndex(Boolean);
  const names = rows.heading.at(-1)?.cells ?? [];
  const isEmpty = (column: number): boolean => !names[column] && !rows.cellsAhead(column).some(Boolean);
  return count > 0 && rows.first.slice(0, count).every((_, column) => isEmpty(column)) ? count : 0;
}

function tellOfHeading({ heading }: Rows, file: NamedFile, findings: Findings): void {
  if (heading.length > 1) findings.note(`${file.path}: ${counted(heading.length, "line")} of text above the numbers`);
  const last = heading.at(-1);
  if (!last || last.isComment) return;
  const [first, ...others] = last.cells;
  if (looksNumeric(first) || (heading.length > 1 && others.length > 0 && others.every(looksNumeric)))
    findings.warn("this line holds numbers, but is taken as a title", last.at);
}

export function readColumns(
  inputs: Inputs,
  file: NamedFile,
  findings: Findings,
  wanted: ColumnsWanted,
): Promise<Columns> {
  const gather = async (rows: Rows): Promise<Columns> => {
    if (rows.first.length === 0) {
      const problem = `there is no row of ${wanted.fewest > 1 ? "two or more " : ""}numbers`;
      throw new InputError({ file: file.path }, problem, "Check the path, and that the first column is numeric");
    }
    tellOfHeading(rows, file, findings);
    if (wanted.fewest === 1 && hasDecimalCommas(rows)) {
      if (wanted.areCounted)
        findings.warn("commas are taken to separate two columns, but may be decimal marks", { file: file.path });
      else {
        findings.note(`${file.path}: taken as one column with decimal commas`);
        rows.takeAsOneColumn();
      }
    }
    const count = Math.max(rows.first.findLastIndex((cell) => !isRemark(cell)) + 1, wanted.fewest);
    const empty = wanted.areCounted || count <= wanted.fewest ? 0 : emptyColumns(rows);
    if (empty > 0) findings.note(`${file.path}: columns count from the first that is not empty`);
    const [columns, lines] = [Array.from({ length: count - empty }, realColumn), integerColumn()];
    const keep = (row: Float64Array): void => {
      for (let column = empty; column < row.length; column++) columns[column - empty].push(row[column]);
      lines.push(rows.place.line ?? 0);
    };
    const readers = new Map(looksLikeClock(rows.first[empty]) ? clockReader(rows, empty) : []);
    for (let column = 0; column < empty; column++)
      readers.set(column, (cells) =>
        cells[column] ? rows.fail(`column ${column + 1} is empty above this row`, "Fill or clear it") : 0,
      );
    await rows.each(count, keep, readers);
    return {
      // Without the names of the remarks.
      heading: rows.heading.map(({ cells }) =>
        cells.length === rows.first.length ? cells.slice(empty, count) : cells,
      ),
      columns: columns.map((column) => column.view()),
      lines: lines.view(),
    };
  };
  return withText(inputs, file, (text) =>
    Rows.read(
      text,
      {
        findings,
        startsNumbers: (cells, above) => isRow(cells, above.at(-1), wanted),
        respace: wanted.mayBeFixed ? withGaps : undefined,
      },
      gather,
    ),
  );
}
