import { integerColumn } from "../../base/column.ts";
import { reserve } from "../../kernels/memory.ts";
import { RecordSlot, type RowForm, type StateStore } from "../../model/state.ts";
import { Origins } from "./origins.ts";

/** What a record belongs to, as bits. */
export const Owner = { thickShell: 1, set: 2 } as const;

const LARGEST_PAGE = 1 << 22;

export type RecordShape = Record<Exclude<keyof typeof RecordSlot, "page" | "offset" | "count">, number>;

/** Collects the initial-stress or initial-strain records of a deck. */
export class RecordTable {
  readonly ownerIds = integerColumn();
  /** Ends with the last record that is not a thin shell's. */
  readonly #ownerKinds = integerColumn();
  readonly origins = new Origins();
  hasLongNumbers = false;
  readonly #records = integerColumn();
  readonly #pages: Float64Array[] = [];
  #page: Float64Array = new Float64Array(0);
  #used = 0;

  constructor(readonly form: RowForm) {}

  /** A lasting copy of values, for `add`. */
  copy(values: Float64Array): Float64Array {
    if (this.#used + values.length > this.#page.length) {
      this.#page = reserve(Float64Array, Math.max(values.length, Math.min(LARGEST_PAGE, 4 * this.#page.length + 4096)));
      this.#used = 0;
    }
    this.#page.set(values, this.#used);
    this.#used += values.length;
    return this.#page.subarray(this.#used - values.length, this.#used);
  }

  /** Adds records of one shape, whose values stay where they are. `heads` has the id and the line of each. */
  add(
    ownerKind: number,
    { shape, heads, values }: { shape: RecordShape; heads: Int32Array; values: Float64Array },
  ): void {
    const page = this.#pages.push(values) - 1;
    const count = heads.length / 2;
    const first = this.ownerIds.extend(count);
    if (ownerKind !== 0) {
      this.#ownerKinds.extend(first + count - this.#ownerKinds.length);
      this.#ownerKinds.data.fill(ownerKind, first, first + count);
    }
    let at = this.#records.extend(count * RecordSlot.count);
    const records = this.#records.data;
    const [start, length] = [0, values.length / count];
    for (let record = 0; record < count; record++, at += RecordSlot.count) {
      records[at + RecordSlot.planePoints] = shape.planePoints;
      records[at + RecordSlot.layers] = shape.layers;
      records[at + RecordSlot.histories] = shape.histories;
      records[at + RecordSlot.tensors] = shape.tensors;
      records[at + RecordSlot.page] = page;
      records[at + RecordSlot.offset] = start + record * length;
      records[at + RecordSlot.thermalGroups] = shape.thermalGroups;
      records[at + RecordSlot.thermalSize] = shape.thermalSize;
      records[at + RecordSlot.outerPair] = shape.outerPair;
      this.ownerIds.data[first + record] = heads[2 * record];
      this.origins.add(heads[2 * record + 1]);
    }
  }

  kindOf(entry: number): number {
    return entry < this.#ownerKinds.length ? this.#ownerKinds.data[entry] : 0;
  }

  get store(): StateStore {
    return { form: this.form, records: this.#records.view(), pages: this.#pages, hasLongNumbers: this.hasLongNumbers };
  }
}
