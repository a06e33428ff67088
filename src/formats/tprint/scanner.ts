import { integerColumn, realColumn } from "../../base/column.ts";
import { LIMITS } from "../../base/limits.ts";
import { decodeText } from "../../io/text.ts";
import { type TextSource, TextWindow } from "../../kernels/text-window.ts";

const ROWS_AT_ONCE = 4096;

/** Finds the lines of text in a tprint, and reads its tables of nodes. */
export class TprintScanner extends TextWindow {
  /** The rows since `clearRows`. */
  readonly ids = integerColumn();
  readonly values = realColumn();
  readonly #newIds = this.space.array(Int32Array, ROWS_AT_ONCE);
  readonly #newValues = this.space.array(Float64Array, ROWS_AT_ONCE);

  constructor(source: TextSource) {
    super(source, LIMITS.lineBytes);
  }

  /** The next line, which stays to be read. Undefined at the end. */
  async peek(): Promise<string | undefined> {
    while (this.bytesLeft === 0 && !this.complete) await this.slide();
    return this.bytesLeft > 0 ? decodeText(this.peekText()) : undefined;
  }

  /** Reads the next line that is not empty and does not start with a number. */
  async nextText(): Promise<string | undefined> {
    for (this.wasm.passNumberLines(); this.bytesLeft === 0 && !this.complete; this.wasm.passNumberLines())
      await this.slide();
    const line = await this.peek();
    if (line !== undefined) this.passLine();
    return line;
  }

  clearRows(): void {
    this.ids.length = this.values.length = 0;
  }

  /** Adds the rows that come next, as far as the window holds them. Returns their number. */
  readRows(): number {
    const count = this.wasm.readTprintRows(this.#newIds, this.#newValues);
    const at = this.ids.extend(count);
    this.values.extend(count);
    this.ids.data.set(this.#newIds.subarray(0, count), at);
    this.values.data.set(this.#newValues.subarray(0, count), at);
    return count;
  }
}
