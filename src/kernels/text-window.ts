import type { Kernels } from "#kernel-layouts";
import { InputError, type Place } from "../base/input-error.ts";
import { LIMITS } from "../base/limits.ts";
import type { Heap } from "./heap.ts";
import { Scratch } from "./scratch.ts";

/** Text with line feeds as line ends, in an encoding that agrees with ASCII. */
export interface TextSource {
  readonly path: string;
  /** Returns the number of bytes read, 0 at the end. */
  read(into: Uint8Array): Promise<number>;
  /** Present if the text is a file's bytes as they stand, from `start` to `size`, so that it can be entered anywhere. */
  readonly plain?: { readonly start: number; readonly size: number; seek(offset: number): void };
}

const CHUNK_BYTES = 1 << 19; // Stays in the processor's cache between reading and parsing.
const LINE_FEED = 10;
const LONGEST_NUMBER = 512;
const SHORT_LINE = 4096;
const encoder = new TextEncoder();

/** A window of whole lines that slides over a text of any length, inside the kernels' memory. */
export class TextWindow {
  protected readonly space = new Scratch();
  protected readonly cursor = this.space.pin("Cursor", {
    position: 0,
    end: 0,
    line: 0,
    textEnd: 0,
    fortran: true,
    decimalMark: ".".charCodeAt(0),
    sawLongNumber: false,
  });
  /** Gives the value of a field that is no plain number, or throws. */
  protected resolveField = (_start: number, _end: number, _index: number): number => Number.NaN;
  readonly #numberText = this.space.reserve(LONGEST_NUMBER);
  #capacity = CHUNK_BYTES;
  #start = this.space.reserve(this.#capacity);
  #filled = this.#start;
  /** Where in a plain text's file the window starts. */
  #startOffset: number;
  /** Whether the window holds all the rest of the text. */
  complete = false;
  /** The length of the last line, if no line end follows it. */
  unterminatedLength = 0;

  constructor(
    readonly source: TextSource,
    private readonly longestLine: number,
  ) {
    this.#startOffset = source.plain?.start ?? 0;
    this.cursor.position = this.cursor.end = this.#start;
  }

  /** The kernels, set to this window. They serve one at a time, so take them anew for each call. */
  get wasm(): Kernels {
    const { heap, wasm } = this.space;
    if (heap.resolveField === this.resolveField) return wasm;
    heap.resolveField = this.resolveField;
    wasm.useCursor(this.cursor);
    return wasm;
  }

  get heap(): Heap {
    return this.space.heap;
  }

  close(): void {
    if (this.space.heap.resolveField === this.resolveField) this.space.heap.resolveField = () => Number.NaN;
    this.space.release();
  }

  get position(): number {
    return this.cursor.position;
  }

  /** How many lines lie behind the position; so the number of the line read last. */
  get line(): number {
    return this.cursor.line;
  }

  get place(): Place {
    return { file: this.source.path, line: this.line };
  }

  get bytesLeft(): number {
    return this.cursor.end - this.position;
  }

  /** The line read last, if the text ends in it without a line end. */
  get unterminatedLine(): Uint8Array | undefined {
    if (this.unterminatedLength === 0 || this.bytesLeft > 0) return undefined;
    return this.space.bytes.subarray(this.position - 1 - this.unterminatedLength, this.position - 1);
  }

  /** The position in a plain text's file. */
  get offset(): number {
    return this.#startOffset + this.position - this.#start;
  }

  /** Empties the window, to go on elsewhere in a plain text, after `line` lines. */
  jump(offset: number, line: number): void {
    this.source.plain?.seek(offset);
    this.#startOffset = offset;
    this.#filled = this.#start;
    this.complete = false;
    this.unterminatedLength = 0;
    this.cursor.end = this.#start;
    this.rewind(this.#start, line);
  }

  /** Goes back to a position taken since the last `slide`. */
  rewind(position: number, line: number): void {
    this.cursor.position = position;
    this.cursor.line = line;
  }

  /** The next line without its line end. The view lasts until the window next changes. */
  peekText(): Uint8Array {
    this.wasm.measureLine();
    return this.space.bytes.subarray(this.position, this.cursor.textEnd);
  }

  passLine(): void {
    this.wasm.passLine();
  }

  /** The number that a text holds, in the dialect of this window; NaN if it is none. */
  parseNumber(text: string): number {
    const at = this.#numberText;
    const bytes = encoder.encode(text);
    if (bytes.length > LONGEST_NUMBER) return Number.NaN;
    this.space.bytes.set(bytes, at);
    return this.wasm.parseNumber(at, at + bytes.length);
  }

  /** Drops what lies behind the position and reads at least one more line, unless the text ends. */
  async slide(): Promise<void> {
    let wholeLines = this.bytesLeft;
    this.#startOffset = this.offset;
    this.#moveToFront(this.position);
    // A stream may come in small pieces, and a long record is read anew after each slide.
    const isLow = (): boolean => !this.source.plain && this.#filled - this.#start <= this.#capacity / 2;
    for (const before = wholeLines; (wholeLines === before || isLow()) && !this.complete; ) {
      if (this.#filled - this.#start > this.#capacity / 2) this.#grow();
      const fresh = this.space.bytes.subarray(this.#filled, this.#start + this.#capacity - 1);
      const text = fresh.subarray(0, await this.source.read(fresh));
      const begun = this.#filled - this.#start - wholeLines;
      const firstEnd = this.#lineFeedIn(text);
      if (begun + (firstEnd < 0 ? text.length : firstEnd) > this.longestLine) this.#refuseLine(wholeLines);
      if (firstEnd >= 0) wholeLines = this.#filled - this.#start + this.#lastLineFeedIn(text, firstEnd) + 1;
      this.#filled += text.length;
      if (text.length > 0) continue;
      this.complete = true;
      this.unterminatedLength = begun;
      if (begun > 0) this.space.bytes[this.#filled++] = LINE_FEED;
      wholeLines = this.#filled - this.#start;
    }
    this.cursor.position = this.#start;
    this.cursor.end = this.#start + wholeLines;
  }

  /** As `indexOf`, which is slow over long lines. The byte after `text` is free. */
  #lineFeedIn(text: Uint8Array): number {
    this.space.bytes[text.byteOffset + text.length] = LINE_FEED;
    const found = this.wasm.findLineFeed(text.byteOffset) - text.byteOffset;
    return found < text.length ? found : -1;
  }

  #lastLineFeedIn(text: Uint8Array, first: number): number {
    const tailStart = Math.max(first, text.length - SHORT_LINE);
    const inTail = text.subarray(tailStart).lastIndexOf(LINE_FEED);
    if (inTail >= 0) return tailStart + inTail;
    for (let last = first; ; ) {
      const length = this.#lineFeedIn(text.subarray(last + 1));
      if (length < 0) return last;
      last += length + 1;
    }
  }

  #moveToFront(from: number): void {
    this.space.bytes.copyWithin(this.#start, from, this.#filled);
    this.#filled += this.#start - from;
  }

  #grow(): void {
    if (this.#capacity >= LIMITS.windowBytes) {
      const problem = `the block that starts here is longer than ${LIMITS.windowBytes >> 21} MB`;
      throw new InputError({ ...this.place, line: this.line + 1 }, problem, "Split it into several");
    }
    const from = this.#start;
    this.#capacity *= 2;
    this.#start = this.space.reserve(this.#capacity);
    this.#moveToFront(from);
    this.space.free(from);
  }

  #refuseLine(wholeLines: number): never {
    const before = this.space.bytes.subarray(this.#start, this.#start + wholeLines);
    const line = before.reduce((count, byte) => count + Number(byte === LINE_FEED), this.line + 1);
    const problem = `this line is longer than ${this.longestLine >> 20} MB`;
    throw new InputError({ ...this.place, line }, problem, "Check that this is the text file you meant");
  }
}
