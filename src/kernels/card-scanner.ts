import { Next } from "#kernel-layouts";
import { LIMITS } from "../base/limits.ts";
import { type TextSource, TextWindow } from "./text-window.ts";

export { Next };

const FIELD_WIDTHS = [8, 10, 16, 20];
const MOST_FIELDS = 16;
/** Field widths in the form that the kernels take. */
export function packWidths(widths: readonly number[]): number {
  return widths.reduce((packed, width, field) => packed | (FIELD_WIDTHS.indexOf(width) << (2 * field)), 0);
}

/** Reads the numbers on LS-DYNA cards. Each reading method returns `Next.card`, or what stood in the card's place. */
export class CardScanner extends TextWindow {
  readonly #cardAt = this.space.reserve(MOST_FIELDS * 8);
  /** The numbers of the last `readCard`. */
  readonly card = this.space.realsAt(this.#cardAt, MOST_FIELDS);
  #rowsAt = 0;
  #rowCapacity = 0;

  /** `resolve` gives the value of a field that is no plain number, or throws. */
  constructor(source: TextSource, resolve: (field: Uint8Array, index: number) => number) {
    super(source, LIMITS.lineBytes);
    this.resolveField = (start, end, index) => resolve(this.space.bytes.subarray(start, end), index);
  }

  /** Passes comment lines and tells what comes next. */
  peek(): number {
    return this.wasm.peekLine();
  }

  skipCards(): number {
    return this.wasm.skipCards();
  }

  /** The character code in a column (from 0) of the next line or, past its end, of what follows. */
  characterAt(column: number): number {
    return this.space.bytes[this.position + column];
  }

  readCard(widths: number, count: number): number {
    return this.wasm.readCard(widths, count, this.#cardAt);
  }

  splitCard(widths: number, count: number): number {
    return this.wasm.splitCard(widths, count);
  }

  /** A field of the last `splitCard`. */
  field(index: number): Uint8Array {
    const at = this.wasm.boundsAddress() / 4 + 2 * index;
    return this.space.bytes.subarray(this.space.integers[at] >>> 0, this.space.integers[at + 1] >>> 0);
  }

  /** Reads rows of `rowLength` values. A row is made of runs, each of which starts on a new card. */
  readRows(rows: number, runs: readonly number[], rowLength: number, widths: number, perCard: number): number {
    if (rows * rowLength > this.#rowCapacity) {
      this.#rowCapacity = Math.max(rows * rowLength, 2 * this.#rowCapacity);
      this.space.free(this.#rowsAt);
      this.#rowsAt = this.space.reserve(this.#rowCapacity * 8);
    }
    return this.wasm.readRows(rows, Int32Array.from(runs), widths, perCard, this.#rowsAt);
  }

  /** The first values of the last `readRows`. */
  rows(count: number): Float64Array {
    return this.space.realsAt(this.#rowsAt, count);
  }

  /** Whether a number since the last call may need more than ten digits to be written back unchanged. */
  takeLongNumberFlag(): boolean {
    const { sawLongNumber } = this.cursor;
    this.cursor.sawLongNumber = false;
    return sawLongNumber;
  }
}
