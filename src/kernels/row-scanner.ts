import { InputError } from "../base/input-error.ts";
import { LIMITS } from "../base/limits.ts";
import { grouped } from "../base/wording.ts";
import { type TextSource, TextWindow } from "./text-window.ts";

/** A spreadsheet may save all its 1,048,576 rows, however few are filled. */
const LONGEST_GAP = 1_100_000;

/** Reads lines of separated numbers. */
export class RowScanner extends TextWindow {
  #rowAt = 0;
  #capacity = 0;

  constructor(source: TextSource) {
    super(source, LIMITS.windowBytes / 2);
    this.setDecimalMark(undefined);
  }

  /** Without one, only rows of whole numbers are plain. */
  setDecimalMark(mark: "." | "," | undefined): void {
    this.cursor.fortran = false;
    this.cursor.decimalMark = (mark ?? "\n").charCodeAt(0);
    this.wasm.useCursor(this.cursor);
  }

  /** Refuses a text that has gone on without numbers for too long, since line `lastRow`. */
  checkGap(lastRow: number): void {
    if (this.line - lastRow <= LONGEST_GAP) return;
    const problem = `more than ${grouped(LONGEST_GAP)} lines from here on hold no numbers`;
    throw new InputError({ ...this.place, line: lastRow + 1 }, problem, "Check that this is the table you meant");
  }

  /** Brings the next line into the window, if there is one. */
  async hasLine(): Promise<boolean> {
    while (this.bytesLeft === 0 && !this.complete) await this.slide();
    return this.bytesLeft > 0;
  }

  /**
   * Reads the next line if it holds just `count` plain numbers; else stays where it is.
   * The view lasts until the next call.
   */
  readPlainRow(separator: string, count: number): Float64Array | undefined {
    if (count > this.#capacity) {
      this.#capacity = count;
      this.#rowAt = this.space.reserve(8 * (count + 1));
    }
    if (this.wasm.readDelimitedRow(this.position, separator.charCodeAt(0), this.#rowAt, count + 1) !== count) return;
    this.passLine();
    return this.space.realsAt(this.#rowAt, count);
  }
}
