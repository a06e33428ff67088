import { LIMITS } from "../base/limits.ts";
import { type TextSource, TextWindow } from "./text-window.ts";

/** What the scanner stands at. assembly/text/card-reader.ts has the same list. */
export const Next = { card: 0, blankLine: 1, keyword: 2, encrypted: 3, endOfWindow: 4, tabbed: 5 } as const;

const FIELD_WIDTHS = [8, 10, 16, 20];
const MOST_FIELDS = 16;
/** A batch of values stays in the processor's cache. */
const BATCH_VALUES = 1 << 14;
const MOST_BATCH_RUNS = 8;

/** A card's packed field widths, and the number of its fields. */
export interface CardForm {
  readonly widths: number;
  readonly count: number;
}

/** An initial-state record that others may be like. */
export interface ModelRecord {
  readonly header: CardForm;
  readonly headerValues: ArrayLike<number>;
  readonly idOffset: number;
  readonly valueCard: CardForm;
  readonly rows: number;
  readonly runs: readonly number[];
  readonly rowLength: number;
}

/** Field widths in the form that the kernels take. */
export function packWidths(widths: readonly number[]): number {
  return widths.reduce((packed, width, field) => packed | (FIELD_WIDTHS.indexOf(width) << (2 * field)), 0);
}

/** Reads the numbers on LS-DYNA cards. Each reading method returns `Next.card`, or what stood in the card's place. */
export class CardScanner extends TextWindow {
  readonly #cardAt = this.space.reserve(MOST_FIELDS * 8);
  #card = this.space.realsAt(this.#cardAt, MOST_FIELDS);
  readonly #modelAt = this.space.reserve(96 + 4 * MOST_BATCH_RUNS);
  readonly #headsAt = this.space.reserve(8 * BATCH_VALUES);
  readonly #batchAt = this.space.reserve(8 * BATCH_VALUES);
  #rowsAt = 0;
  #rowCapacity = 0;
  #runsAt = 0;
  #runCapacity = 0;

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

  /** The numbers of the last `readCard`. */
  get card(): Float64Array {
    return this.#card;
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
      this.#rowsAt = this.space.reserve(this.#rowCapacity * 8);
    }
    if (runs.length > this.#runCapacity) {
      this.#runCapacity = 2 * runs.length;
      this.#runsAt = this.space.reserve(this.#runCapacity * 4);
    }
    for (let run = 0; run < runs.length; run++) this.space.integers[(this.#runsAt >>> 2) + run] = runs[run];
    return this.wasm.readRows(rows, this.#runsAt, runs.length, widths, perCard, this.#rowsAt);
  }

  /** The first values of the last `readRows`. */
  rows(count: number): Float64Array {
    return this.space.realsAt(this.#rowsAt, count);
  }

  /**
   * Reads up to `most` records of one or two cards of plain numbers. Each gives a row: its values, then its position
   * and the count of lines before it, as `rewind` takes them.
   */
  readCardBatch(first: CardForm, second: CardForm | undefined, most: number): Float64Array {
    const length = first.count + (second?.count ?? 0) + 2;
    const room = Math.min(most, Math.floor(BATCH_VALUES / length));
    const rows = this.wasm.readCardBatch(
      first.widths,
      first.count,
      second?.widths ?? 0,
      second?.count ?? 0,
      room,
      this.#batchAt,
    );
    return this.space.realsAt(this.#batchAt, rows * length);
  }

  /** Reads a batch of records like `model` that start within `bytes`. `heads` has the id and the line of each. */
  readLikeRecords(model: ModelRecord, bytes: number): { heads: Int32Array; values: Float64Array } {
    const { header, valueCard, rows, runs, rowLength } = model;
    const { integers, reals } = this.space;
    const fits = runs.length <= MOST_BATCH_RUNS;
    // assembly/text/card-batches.ts has the same order.
    integers.set(
      [header.widths, header.count, rows, rowLength, valueCard.widths, valueCard.count, runs.length, model.idOffset],
      this.#modelAt / 4,
    );
    reals.set(model.headerValues, this.#modelAt / 8 + 4);
    if (fits) integers.set(runs, this.#modelAt / 4 + 24);
    const most = fits ? Math.floor(BATCH_VALUES / (rows * rowLength)) : 0;
    const count = this.wasm.readLikeRecords(
      this.#modelAt,
      most,
      Math.min(bytes, this.bytesLeft),
      this.#headsAt,
      this.#batchAt,
    );
    return {
      heads: this.space.integersAt(this.#headsAt, 2 * count),
      values: this.space.realsAt(this.#batchAt, count * rows * rowLength),
    };
  }

  /** Whether a number since the last call may need more than ten digits to be written back unchanged. */
  takeLongNumberFlag(): boolean {
    const { sawLongNumber } = this.cursor;
    this.cursor.sawLongNumber = false;
    return sawLongNumber;
  }
}
