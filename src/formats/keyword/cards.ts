import type { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped, quoted } from "../../base/wording.ts";
import { decodeText } from "../../io/text.ts";
import { Next } from "../../kernels/card-scanner.ts";
import type { TextSource } from "../../kernels/text-window.ts";
import type { Labels } from "../../model/labels.ts";
import { type CardLayout, card } from "./card-layout.ts";
import { CardStream, CUT_REMEDY } from "./card-stream.ts";
import type { Faults } from "./faults.ts";
import { cutByColumns, findSplitNumber, judgeLastCard, tabbedFields } from "./odd-cards.ts";
import type { Parameters } from "./parameters.ts";
import { BrokenDeck, type OrUnknown, UnknownParameter } from "./unknown.ts";

const COPY_AGAIN = "Copy or write the file again";
const WIDTH_HINT = "Check the columns; a file in long or I10 format needs LONG=Y or I10=Y on its *KEYWORD line";

interface Listeners {
  readonly findings: Findings;
  readonly faults: Faults;
  readonly deck: { readonly unknowns: InputError[] };
}

/** The values on the cards of one keyword file, with the errors that name a wrong one. */
export class Cards extends CardStream {
  #layout = card("-");
  /** Whether a field without a value throws, and is not gathered with the deck's faults. */
  #isStrict = false;
  #isHeedless = false;
  /** While present, takes the errors of the card's unknown parameters. */
  #unknown: InputError[] | undefined;

  /** Without `listeners`, whatever they would hear of is an error at once. */
  constructor(
    source: TextSource,
    readonly parameters: Parameters,
    private readonly labels: Labels,
    private readonly listeners?: Listeners,
  ) {
    super(source, (field, index) => this.#valueAt(decodeText(field), index));
  }

  /** Runs `read` so that each fault is thrown at once. */
  strictly<T>(read: () => T): T {
    const before = this.#isStrict;
    this.#isStrict = true;
    try {
      return read();
    } finally {
      this.#isStrict = before;
    }
  }

  /** Runs `read` for cards whose values nobody needs: a field without one is 0. Other text shows a wrong count. */
  heedless(read: () => void): void {
    [this.#isHeedless, this.#unknown] = [true, []];
    try {
      read();
    } finally {
      [this.#isHeedless, this.#unknown] = [false, undefined];
    }
  }

  /** What `read` gives, or its fault, unless that is a cut-off or damaged file. */
  attempt<T>(read: () => T): OrUnknown<T> {
    try {
      return this.strictly(read);
    } catch (error) {
      if (error instanceof InputError && !(error instanceof BrokenDeck)) return error;
      throw error;
    }
  }

  /** Notes an error that is due only if a job needs its value, for `inspect` to show. */
  putOff(error: InputError): InputError {
    this.listeners?.deck.unknowns.push(error);
    return error;
  }

  /** As `attempt`, and puts the fault off. */
  deferring<T>(read: () => T): OrUnknown<T> {
    const outcome = this.attempt(read);
    return outcome instanceof InputError ? this.putOff(outcome) : outcome;
  }

  refuseSize(limit: number, things: string): never {
    this.fail(`the deck has more than ${grouped(limit)} ${things}`, "Split the model, and map its pieces one by one");
  }

  /** Warns of the line read last, once for each text. */
  doubt(text: string): void {
    if (!this.listeners) this.fail(text, "Check the line");
    this.listeners.findings.warnOfKind(`${this.place.file} ${text}`, () => text, this.place);
  }

  /** Warns if the file ends in the line read last, without a line end. */
  doubtLastLine(): void {
    if (!this.scanner.unterminatedLine) return;
    const text = "the file ends in this line, without a line end or *END, so it may be cut off; check the line";
    if (!this.listeners) this.fail(text, CUT_REMEDY);
    this.listeners.findings.warnOfKind("open last line", () => text, this.place);
  }

  /**
   * A file that is cut off in a card would give a shorter number, and zeros after it. The card read last had `count`
   * fields; if it `mustReach` the end of the needed ones, a shorter card is an error and not only a doubt.
   */
  checkLastCard(layout: CardLayout, count = layout.names.length, needed = layout.needed, mustReach = false): void {
    const line = this.scanner.unterminatedLine;
    if (!line) return;
    const verdict = judgeLastCard(decodeText(line), layout.columns[this.mode].slice(0, count), needed);
    if (verdict === "cut" || (verdict === "short" && mustReach))
      this.fail("the file ends in the middle of a card", CUT_REMEDY);
    if (verdict !== "whole") this.doubtLastLine();
  }

  /** The next card's numbers, blanks as 0. The array is reused. */
  numbers(layout: CardLayout): Float64Array {
    this.#readCard(layout, layout.names.length);
    this.checkLastCard(layout);
    return this.scanner.card;
  }

  /** As `numbers`, but a field that names a parameter without a value gives that error, and the others count. */
  numbersIfKnown(layout: CardLayout): OrUnknown<number>[] {
    const unknown: InputError[] = [];
    this.#unknown = unknown;
    try {
      const values = this.numbers(layout);
      return layout.names.map((_, index) => unknown[index] ?? values[index]);
    } finally {
      this.#unknown = undefined;
    }
  }

  /** As `numbers`, for a card that starts with an id: it cannot be blank, so empty lines before it are passed. */
  idCard(layout: CardLayout): Float64Array {
    this.nextContent();
    return this.numbers(layout);
  }

  #readCard(layout: CardLayout, count: number): void {
    this.#layout = layout;
    const found = this.scanner.readCard(layout.widths[this.mode], count);
    if (found !== Next.odd) this.expectCard(found);
    else this.scanner.card.set(this.#oddFields(layout, count).map((field, index) => this.#valueAt(field, index)));
  }

  #oddFields(layout: CardLayout, count: number): string[] {
    const line = this.peekText().replace(/\$.*/, "");
    this.scanner.passLine();
    const widths = layout.columns[this.mode].slice(0, count);
    const columns = widths.reduce((sum, width) => sum + width);
    if (/\t\s*\S/.test(line) && line.indexOf("\t") < columns) {
      return (
        tabbedFields(line, widths) ??
        this.fail("the tabs in this card leave open which field a value is in", "Put commas or blanks in their place")
      );
    }
    if (!this.#isHeedless) this.#checkBorders(line, layout, count);
    return cutByColumns(line, widths).map((field) => field.trim());
  }

  #checkBorders(line: string, layout: CardLayout, count: number): void {
    const split = findSplitNumber(line, layout, this.mode, count);
    if (!split) return;
    const where = `field ${layout.names[split.field]} of *${this.keyword}, which ends in column ${split.column}`;
    const problem = `${quoted(split.text)} runs over the end of ${where}`;
    if (split.isSure || !this.listeners)
      this.fail(problem, `${WIDTH_HINT}. If these are two values, part them by a comma or a blank`);
    const describe = (): string => `${problem}; it is read as two values, so check that it is not one`;
    this.listeners.findings.warnOfKind("number over a border", describe, this.place);
  }

  #valueAt(field: string, index: number): number {
    try {
      return this.valueIn(field, this.#layout.names[index], this.#layout.takesLabel[index]);
    } catch (error) {
      if (!this.#unknown || !(error instanceof UnknownParameter)) throw error;
      this.#unknown[index] = error;
      return 0;
    }
  }

  /** Rows of numbers that each take several cards: see `CardScanner.readRows`. The array is reused. */
  rows(count: number, runs: readonly number[], length: number, layout: CardLayout): Float64Array {
    const { scanner } = this;
    const perCard = layout.names.length;
    // A card takes at least one byte, so a header cannot claim memory that the text does not back.
    if (count * length > perCard * scanner.bytesLeft) this.expectCard(scanner.skipCards());
    this.#layout = layout;
    const { position, line } = scanner;
    const found = scanner.readRows(count, runs, length, layout.widths[this.mode], perCard);
    const values = scanner.rows(count * length);
    if (found !== Next.odd) {
      this.expectCard(found);
      return values;
    }
    scanner.rewind(position, line);
    for (let at = 0; at < values.length; ) {
      for (const run of runs) {
        for (let left = run; left > 0; left -= perCard) {
          const fields = Math.min(left, perCard);
          this.#readCard(layout, fields);
          values.set(scanner.card.subarray(0, fields), at);
          at += fields;
        }
      }
    }
    return values;
  }

  /** The next card's fields as trimmed text. */
  fields(layout: CardLayout): string[] {
    const found = this.scanner.splitCard(layout.widths[this.mode], layout.names.length);
    if (found !== Next.odd) this.expectCard(found);
    const fields =
      found === Next.odd
        ? this.#oddFields(layout, layout.names.length)
        : layout.names.map((_, index) => decodeText(this.scanner.field(index)).trim());
    this.checkLastCard(layout);
    return fields;
  }

  /** The value of a field's text: a number, `&name`, `<expression>` or, where allowed, a label. */
  valueIn(field: string, name: string, takesLabel = false): number {
    const text = field.trim();
    const plain = this.scanner.parseNumber(text);
    if (!Number.isNaN(plain)) return plain;
    const reference = /^([+-]?)\s*&(\w+)$/.exec(text);
    if (reference) {
      const { value } = this.parameters.find(reference[2], this.place);
      if (typeof value === "string") return this.valueIn(value.replace("&", "?"), name, takesLabel);
      return reference[1] === "-" ? -value : value;
    }
    if (/^<.*>$/.test(text)) return this.parameters.evaluate(text.slice(1, -1), this.place);
    if (takesLabel && /^(?!(nan|inf|infinity)$)[a-z_]\S*$/i.test(text)) return this.labels.idOf(text);
    const holds = `field ${name} of *${this.keyword} holds ${quoted(text)}`;
    if (/^\*+$/.test(text))
      return this.#readOn(`${holds}: the number overflowed its field`, "Write the file again with wider fields");
    if (/^[+-]?(nan|inf|1\.#)/i.test(text))
      return this.#readOn(`${holds}, which is not finite`, "Check the run that wrote the file");
    if (/[^\P{Cc}\s]/u.test(text))
      throw new BrokenDeck(this.place, `there are binary data in the middle of *${this.keyword}`, COPY_AGAIN);
    return this.fail(`${holds}, which is not a number`, WIDTH_HINT);
  }

  /** For a field without a value, in a card that is otherwise in order. The deck is refused once it is read. */
  #readOn(problem: string, remedy: string): number {
    if (this.#isHeedless) return 0;
    if (!this.listeners || this.#isStrict) this.fail(problem, remedy);
    this.listeners.faults.add(this.place, problem, remedy);
    return 0;
  }

  /** Checks an id and adds the offset of the include it stands in. Labels stay as they are. */
  id(value: number, name: string, offset: number): number {
    const id = value + offset;
    if (value > 0 && (id | 0) === id && id > 0) return id;
    const problem = `field ${name} of *${this.keyword} is ${value || "blank or 0"}`;
    return this.fail(`${problem}, but an id is a whole number from 1 to ${grouped(LIMITS.id)}`, WIDTH_HINT);
  }

  idOrLabel(value: number, name: string, offset: number): number {
    return value < 0 && this.labels.has(value) ? value : this.id(value, name, offset);
  }

  count(value: number, name: string, limit: number): number {
    if ((value | 0) === value && value >= 0 && value <= limit) return value | 0;
    const problem = `field ${name} of *${this.keyword} is ${value}, but must be a whole number from 0 to ${grouped(limit)}`;
    return this.fail(problem, "Check the columns, and that the record before has as many cards as its counts say");
  }
}
