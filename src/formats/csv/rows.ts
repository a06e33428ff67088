// Delimited text as spreadsheets and post-processors save it: any common separator, quotes, decimal commas.
import type { Findings } from "../../base/findings.ts";
import { InputError, type Place } from "../../base/input-error.ts";
import { mayBeThousands } from "../../base/typed-text.ts";
import { counted, quoted } from "../../base/wording.ts";
import type { Inputs } from "../../io/inputs.ts";
import { SLICE_BYTES } from "../../io/sliced-text.ts";
import { decodeText } from "../../io/text.ts";
import { RowScanner } from "../../kernels/row-scanner.ts";
import type { TextSource } from "../../kernels/text-window.ts";
import { isComment, isFault, isRemark, looksNumeric, splitCells, tidied } from "./cells.ts";
import { type Heading, type HeadingLine, readHeading, type StartsNumbers } from "./heading.ts";
import { bothWays, type Cell, Marks, NO_THOUSANDS } from "./marks.ts";
import { readRowsInSlices } from "./row-slices.ts";

const FILL = "Fill every cell: an empty one is not taken as 0";

/** By column, for those that hold something else than plain numbers. A reader gets the cells of the whole row. */
export type CellReaders = ReadonlyMap<number, (cells: readonly string[]) => number>;

export interface TableOptions {
  readonly findings: Findings;
  readonly startsNumbers: StartsNumbers;
  /** Is given each line that is not plain numbers, before it is split. */
  readonly respace?: (line: string) => string;
  /** Its threads share a large table. */
  readonly inputs?: Inputs;
}

function whyNoNumber(cell: string): [problem: string, remedy: string] {
  if (/^(\*+|#+)$/.test(cell))
    return ["is a number that overflowed its field", "Write the table again with wider columns"];
  if (isFault(cell))
    return ["is not a number", "Mend the formula or the run that gave it: a missing value is not taken as 0"];
  if (mayBeThousands(tidied(cell))) return [`is ambiguous: ${bothWays(cell)}`, NO_THOUSANDS];
  return [
    "is not a number",
    looksNumeric(cell) ? NO_THOUSANDS : "Give plain, finite numbers, with no text below or between them",
  ];
}

/** A table of numbers under any lines of text. */
export class Rows {
  readonly heading: readonly HeadingLine[];
  /** The first row of numbers; empty if there is none. It is still to be read. */
  first: string[];
  #separator: string;
  #marks: Marks;
  #readers: CellReaders = new Map();
  #ignored: ReadonlySet<number> = new Set();
  /** The latest run of lines without numbers. */
  #gap = { after: 0, end: 0 };
  readonly #firstLine: number;

  private constructor(
    private readonly scanner: RowScanner,
    { lines, separator, first }: Heading,
    private readonly options: TableOptions,
  ) {
    this.heading = lines;
    this.first = first;
    this.#separator = separator;
    this.#marks = new Marks(separator, options.findings);
    this.#firstLine = scanner.line + 1;
  }

  static async read<T>(source: TextSource, options: TableOptions, use: (rows: Rows) => Promise<T>): Promise<T> {
    options.inputs?.pool?.startWorkersFor(source.plain?.size ?? 0);
    const scanner = new RowScanner(source);
    try {
      return await use(new Rows(scanner, await readHeading(scanner, options.startsNumbers, options.respace), options));
    } finally {
      scanner.close();
    }
  }

  /** The line read last. */
  get place(): Place {
    return this.scanner.place;
  }

  get line(): number {
    return this.scanner.line;
  }

  /** These columns may hold anything, and read as 0 where that is no number. */
  ignore(columns: readonly number[]): void {
    this.#ignored = new Set(columns);
  }

  fail(problem: string, remedy: string): never {
    throw new InputError(this.place, problem, remedy);
  }

  #peekLine(): string {
    const text = decodeText(this.scanner.peekText());
    return this.options.respace?.(text) ?? text;
  }

  /** The lines of numbers to come, as far as they are in memory. They stay to be read. */
  *linesAhead(): Generator<{ text: string; at: Place }, void> {
    const { scanner } = this;
    const { position, line } = scanner;
    try {
      while (scanner.bytesLeft > 0) {
        const text = this.#peekLine();
        scanner.passLine();
        if (/\S/.test(text) && !isComment(text)) yield { text, at: this.place };
      }
    } finally {
      scanner.rewind(position, line);
    }
  }

  /** One column of `linesAhead`. */
  cellsAhead(column: number): string[] {
    return Array.from(this.linesAhead(), ({ text }) => splitCells(text, this.#separator)[column] ?? "");
  }

  /** Commas are decimal marks, and separate nothing. */
  takeAsOneColumn(): void {
    this.#separator = ";";
    this.first = [this.first.join()];
  }

  /** Call it before a row with a mark is passed. `above` are numbers of the heading. */
  #settleMarks(above: readonly Cell[] = []): void {
    const rows = this;
    function* cells(): Generator<Cell, void> {
      yield* above;
      for (const { text, at } of rows.linesAhead()) {
        // The first row of a wide table is split once only.
        const row = at.line === rows.#firstLine ? rows.first : splitCells(text, rows.#separator);
        for (let column = 0; column < row.length; column++)
          if (!rows.#readers.has(column) && !rows.#ignored.has(column)) yield { text: row[column], column, at };
      }
    }
    this.#marks.settle(cells(), this.scanner.line >= this.#firstLine);
    this.scanner.setDecimalMark(this.#marks.decimal);
  }

  /** Numbers that stand in the heading; NaN for any other text. */
  numbersAbove(texts: readonly string[], at: Place): number[] {
    this.#settleMarks(texts.map((text) => ({ text, column: -1, at })));
    return texts.map((text) => this.#marks.read(text));
  }

  #refuseCount(found: number, count: number): never {
    const problem = `this row has ${counted(found, "value")}, where ${count} ${count === 1 ? "is" : "are"} needed`;
    if (found < count && this.scanner.unterminatedLength > 0 && this.scanner.bytesLeft === 0)
      this.fail(`${problem}, and the file ends in it`, "If the file is cut off, copy or export it again");
    if (found < count) this.fail(problem, FILL);
    const commas = count === 1 ? "use decimal points" : "separate the cells by semicolons";
    return this.fail(
      problem,
      this.#separator === "," ? `With decimal commas, ${commas}` : "Give each row the same columns",
    );
  }

  #numberIn(cells: readonly string[], column: number): number {
    if (this.#ignored.has(column)) return 0;
    const cell = cells[column];
    const value = this.#readers.get(column)?.(cells) ?? this.#marks.read(cell);
    if (!Number.isNaN(value)) return value;
    if (cell === "") this.fail(`column ${column + 1} is empty`, FILL);
    const [problem, remedy] = whyNoNumber(cell);
    const subject = cells.length === 1 ? quoted(cell) : `column ${column + 1} holds ${quoted(cell)}, which`;
    return this.fail(`${subject} ${problem}`, remedy);
  }

  /** Reads a line that is not just plain numbers into `row`. False if it is empty, or a comment. */
  #readOddRow(row: Float64Array): boolean {
    const text = this.#peekLine();
    // Among single numbers, #### is what a spreadsheet shows for one that is too wide.
    const isRow = !isComment(text) || (row.length === 1 && /^#{3,15}$/.test(text));
    const bare = isRow ? text.replace(/\s[#$]\s.*/, "") : "";
    let cells = splitCells(bare, this.#separator);
    if (this.#separator === "\t" && cells.length < row.length && !cells.includes("")) cells = splitCells(bare, " ");
    const hasMark = (cell: string, column: number): boolean =>
      /[.,]/.test(cell) && !this.#readers.has(column) && !this.#ignored.has(column);
    if (!this.#marks.decimal && cells.some(hasMark)) this.#settleMarks();
    this.scanner.passLine();
    if (cells.length === 0) {
      const { line } = this.scanner;
      this.#gap = { after: this.#gap.end === line - 1 ? this.#gap.after : line - 1, end: line };
      this.scanner.checkGap(this.#gap.after);
      return false;
    }
    if (cells.length === 1 && !looksNumeric(cells[0])) this.#numberIn(cells, 0);
    for (let column = cells.length; this.#readers.has(column) || this.#ignored.has(column); column++) cells.push("");
    if (cells.length > row.length && cells.slice(row.length).every(isRemark)) {
      this.options.findings.note(`${this.place.file}: the text to the right of the numbers is not used`);
      cells.length = row.length;
    }
    if (cells.length !== row.length) this.#refuseCount(cells.length, row.length);
    for (let column = 0; column < row.length; column++) row[column] = this.#numberIn(cells, column);
    return true;
  }

  /** A number that lost its last digits is still a number. It shows only where the first row has a fixed format. */
  #warnIfCutOff(): void {
    const cells = splitCells(decodeText(this.scanner.peekText()), this.#separator);
    const [model, last] = [this.first, cells].map((row) => row.at(-1) ?? "");
    const [modelTail, tail] = [model, last].map((cell) => /[.,].*|$/.exec(cell)?.[0] ?? "");
    if (cells.length !== this.first.length || !/^[.,]\d*(0|\de[+-]\d\d)$/i.test(modelTail)) return;
    if (tail.length >= modelTail.length || !looksNumeric(last)) return;
    const at = { ...this.place, line: this.scanner.line + 1 };
    this.options.findings.warn(
      `the file may be cut off: it ends with ${quoted(last)}, in a column of numbers such as ${quoted(model)}`,
      at,
    );
  }

  /** Calls `use` with each remaining row, which must have `count` numbers. The array is lent. */
  async each(count: number, use: (row: Float64Array) => void, readers: CellReaders = new Map()): Promise<void> {
    const { scanner } = this;
    const { inputs } = this.options;
    const [separator, odd] = [this.#separator, new Float64Array(count)];
    this.#readers = readers;
    const readWindow = (): void => {
      const openLine = scanner.unterminatedLength > 0 ? scanner.unterminatedLength + 1 : -1;
      for (let left = scanner.bytesLeft; left > 0; left = scanner.bytesLeft) {
        if (left === openLine) this.#warnIfCutOff();
        const plain = readers.size === 0 && scanner.readPlainRow(separator, count);
        if (plain) use(plain);
        else if (this.#readOddRow(odd)) use(odd);
      }
    };
    if (!this.#marks.decimal && this.first.some((cell) => /[.,]/.test(cell))) this.#settleMarks();
    // Slices stop at a row that is not plain. Each time, twice as much is read in order before they are tried again.
    for (let sliceFrom = 0, pause = SLICE_BYTES; await scanner.hasLine(); ) {
      readWindow();
      if (!inputs?.pool?.size || readers.size > 0 || scanner.offset < sliceFrom) continue;
      await readRowsInSlices(scanner, inputs, { separator, decimalMark: this.#marks.decimal, count }, use);
      pause *= 2;
      sliceFrom = scanner.offset + pause;
    }
  }
}
