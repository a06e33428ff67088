// Adds up the lists of tallies that the blocks leave: see assembly/transfer/tallies.ts.
import { EntrySlot, Tally } from "#kernel-layouts";
import { HeapColumn } from "../../kernels/heap-column.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { allocate, copyOf } from "../../kernels/memory.ts";
import { kernels } from "../../kernels/scratch.ts";
import type { Model } from "../../model/model.ts";
import type { Tallies } from "../quality/tallies.ts";

/** The last digits of the sums depend on the order in which lists are added. */
export class TallyTotals {
  readonly #parts: IdIndex;
  readonly #entryOf: Int32Array;
  readonly #totals = new HeapColumn(Float64Array);

  constructor({ parts }: Model) {
    this.#parts = new IdIndex(copyOf(Int32Array.from(parts.keys())));
    this.#entryOf = allocate(Int32Array, parts.size);
  }

  add(list: Float64Array): void {
    const totals = this.#totals;
    totals.spare(list.length);
    totals.length = kernels().mergeTallies(list, this.#parts, this.#entryOf, totals.data, totals.length);
  }

  byPart(): Tallies {
    const tallies: Tallies = new Map();
    for (const start of this.#entryOf.filter((entry) => entry > 0)) {
      const entry = this.#totals.data.subarray(start - 1);
      const end = EntrySlot.tallies + Tally.count * entry[EntrySlot.fields];
      tallies.set(entry[EntrySlot.part], entry.slice(EntrySlot.tallies, end));
    }
    return tallies;
  }
}
