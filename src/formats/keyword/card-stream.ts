import { InputError, type Place } from "../../base/input-error.ts";
import { decodeText } from "../../io/text.ts";
import { CardScanner, Next } from "../../kernels/card-scanner.ts";
import type { TextSource } from "../../kernels/text-window.ts";
import { Width, type WidthMode } from "./card-layout.ts";
import { BrokenDeck } from "./unknown.ts";

/** Ends the reading of a record that runs out of the window. `eachRecord` reads it again from its start. */
class RecordBeyondWindow {}
/** Ends the reading of a block whose rest is encrypted. */
export class EncryptedCards {}

/** A table that has come to so many records is given the size that its file suggests. */
export const MANY_RECORDS = 256;
const MOST_BATCH_RECORDS = 8192;
/** The rest of a file may be of another kind, and even untouched memory takes addresses. */
const MOST_EXPECTED = 1 << 20;
const LONGEST_PAUSE = 64;
const [STAR, DASH] = [42, 45];

export const CUT_REMEDY = "Copy or write the file again; if it is whole, end it with *END";

interface RecordHooks {
  /** Is called at the start of a record, and may move on to a later one. */
  readonly betweenWindows?: () => Promise<void>;
  /** Is asked before each record whether to stop there. */
  readonly isDone?: () => boolean;
  /** Is asked after each `read` whether the next record is known to run out of the window. */
  readonly isCut?: () => boolean;
}

/** The way through the lines of one keyword file: which card comes next, and where a record or a block ends. */
export class CardStream {
  readonly scanner: CardScanner;
  keyword = "";
  mode: WidthMode = Width.standard;

  /** `resolve` gives the value of a field that is no plain number. */
  constructor(source: TextSource, resolve: (field: Uint8Array, index: number) => number) {
    this.scanner = new CardScanner(source, resolve);
  }

  /** The line read last. */
  get place(): Place {
    return this.scanner.place;
  }

  fail(problem: string, remedy: string): never {
    if (!this.scanner.unterminatedLine) throw new InputError(this.place, problem, remedy);
    throw new BrokenDeck(this.place, problem, (remedy === CUT_REMEDY ? "" : "The file may be cut off here. ") + remedy);
  }

  /** How many more records a block may have, if the rest of the file is like its `count` since an offset. */
  likelyRecords(count: number, since: number): number {
    const { offset, source } = this.scanner;
    const likely = (1.02 * count * ((source.plain?.size ?? offset) - offset)) / (offset - since);
    return Math.min(MOST_EXPECTED, Math.ceil(likely) + MOST_BATCH_RECORDS);
  }

  /** Brings the whole block into the window, so that it can be read without waiting. */
  async loadBlock(): Promise<void> {
    const { scanner } = this;
    for (;;) {
      const { position, line } = scanner;
      const next = scanner.skipCards();
      scanner.rewind(position, line);
      if (next !== Next.endOfWindow || scanner.complete) return;
      await scanner.slide();
    }
  }

  /** Calls `read` for each record of a block of any length. `read` must store nothing before its last card. */
  async eachRecord(read: () => void, hooks: RecordHooks = {}): Promise<void> {
    while (!this.#readRecordsInWindow(read, hooks)) {
      await hooks.betweenWindows?.();
      await this.scanner.slide();
    }
  }

  /**
   * As `eachRecord`. `readBatch` reads up to so many ordinary records and tells how many it did; `read` gets the others.
   */
  eachRecordInBatches(readBatch: (most: number) => number, read: () => void): Promise<void> {
    let [most, pause, singles] = [16, 0, 0];
    return this.eachRecord(() => {
      // Where few records are ordinary, batches are kept short and are tried less often.
      const count = singles-- > 0 ? -1 : readBatch(most);
      if (count > 0) [most, pause] = [Math.min(MOST_BATCH_RECORDS, Math.max(most, 8 * count)), 0];
      if (count === 0) [most, singles, pause] = [pause ? 16 : most, pause, Math.min(LONGEST_PAUSE, 2 * pause + 1)];
      if (count <= 0) read();
    });
  }

  #readRecordsInWindow(read: () => void, { isDone, isCut }: RecordHooks): boolean {
    const { scanner } = this;
    let position = 0;
    let line = 0;
    try {
      for (let next = scanner.peek(); next <= Next.blankLine; next = scanner.peek()) {
        position = scanner.position;
        line = scanner.line;
        if (next === Next.card && isDone?.()) return true;
        if (next === Next.card) read();
        else scanner.passLine();
        if (next === Next.card && isCut?.() && !isDone?.()) return false;
      }
    } catch (signal) {
      if (!(signal instanceof RecordBeyondWindow)) throw signal;
      scanner.rewind(position, line);
      return false;
    }
    return scanner.peek() !== Next.endOfWindow || scanner.complete;
  }

  #peek(): number {
    const next = this.scanner.peek();
    if (next === Next.endOfWindow && !this.scanner.complete) throw new RecordBeyondWindow();
    return next;
  }

  /** Whether another card follows, even an empty one. */
  hasCard(): boolean {
    return this.#peek() <= Next.blankLine;
  }

  /** Whether anything but empty lines follows in this block. */
  hasContent(): boolean {
    const { position, line } = this.scanner;
    while (this.#peek() === Next.blankLine) this.scanner.passLine();
    const found = this.#peek() === Next.card;
    this.scanner.rewind(position, line);
    return found;
  }

  /** Passes empty lines, and tells whether a card follows them. */
  nextContent(): boolean {
    while (this.#peek() === Next.blankLine) this.scanner.passLine();
    return this.hasCard();
  }

  protected expectCard(found: number): void {
    if (found === Next.card) return;
    if (found === Next.encrypted) throw new EncryptedCards();
    if (found === Next.endOfWindow && !this.scanner.complete) throw new RecordBeyondWindow();
    const remedy = "Check that the file is complete, and that the record's counts and options match its cards";
    const where = `in the middle of a *${this.keyword} record`;
    if (found === Next.keyword) this.fail(`the next keyword starts ${where}`, remedy);
    throw new BrokenDeck(this.place, `the file ends ${where}`, remedy);
  }

  peekText(): string {
    return decodeText(this.scanner.peekText());
  }

  /**
   * The next line, without a remark that stands apart past column 80. Only a `*` in the first column ends the block
   * here: a title may hold one.
   */
  text(): string {
    const next = this.scanner.peek();
    const indented = next === Next.keyword && this.scanner.characterAt(0) !== STAR;
    this.expectCard(next === Next.blankLine || indented ? Next.card : next);
    const text = this.peekText();
    this.scanner.passLine();
    return this.mode !== Width.long && text.startsWith("  ", 78) ? text.slice(0, 78) : text;
  }

  /** Passes an encrypted block from its second line on. Raw bytes in it may look like the start of a keyword. */
  async skipEncrypted(): Promise<void> {
    const { scanner } = this;
    for (;;) {
      if (scanner.bytesLeft === 0 && !scanner.complete) await scanner.slide();
      const line = scanner.bytesLeft > 0 ? scanner.peekText() : undefined;
      if (!line || (line[0] === STAR && /^\*(END|[A-Z_]{4,}\w*)\s*$/i.test(decodeText(line)))) return;
      scanner.passLine();
      if (line.includes(DASH) && decodeText(line).includes("-----END PGP")) return;
    }
  }

  skip(count: number): void {
    for (let left = count; left > 0; left--) this.text();
  }
}
