import { Scratch } from "./scratch.ts";

const RECORDS_PER_CALL = 512;
const VALUES_PER_CALL = 1 << 13;
const NOTHING = new Float64Array(0);

/** Adds records to a list of tallies. Records that lie close together go to the kernel in one copy. */
export class RecordTally {
  readonly #space = new Scratch();
  readonly #records = this.#space.reserve(16 * RECORDS_PER_CALL);
  readonly #areas = this.#space.reserve(8 * RECORDS_PER_CALL);
  #count = 0;
  #tallies: Float64Array = NOTHING;
  #values: Float64Array = NOTHING;
  #start = 0;
  #end = 0;

  /** The first tally is for `factor` times von Mises. */
  constructor(private readonly factor: number) {}

  /** Completes the tallies. */
  close(): void {
    this.flush();
    this.#space.release();
  }

  /**
   * `first` is the index of the record's first tensor; `scalars` values follow each. `tallies` has minimum, maximum,
   * sum and area for the tensor and for each scalar. Neither array may change until the next `flush`.
   */
  add(
    tallies: Float64Array,
    values: Float64Array,
    first: number,
    rows: number,
    stride: number,
    scalars: number,
    area: number,
  ): void {
    const end = first + (rows - 1) * stride + 6 + scalars;
    const isNear =
      values === this.#values && first >= this.#end && first - this.#end < 64 && end - this.#start <= VALUES_PER_CALL;
    if (!isNear || tallies !== this.#tallies || this.#count === RECORDS_PER_CALL) this.flush();
    if (this.#count === 0) {
      this.#tallies = tallies;
      this.#values = values;
      this.#start = first;
    }
    const { integers, reals } = this.#space;
    const at = this.#records / 4 + 4 * this.#count;
    integers[at] = first - this.#start;
    integers[at + 1] = rows;
    integers[at + 2] = stride;
    integers[at + 3] = scalars;
    reals[this.#areas / 8 + this.#count++] = area;
    this.#end = end;
  }

  flush(): void {
    if (this.#count === 0) return;
    const space = this.#space;
    const values = space.copyIn(this.#values.subarray(this.#start, this.#end));
    const tallies = space.copyIn(this.#tallies);
    space.wasm.tallyRecords(values, this.#records, this.#areas, this.#count, this.factor, tallies);
    this.#tallies.set(space.realsAt(tallies, this.#tallies.length));
    space.free(values);
    space.free(tallies);
    this.#count = 0;
  }
}
