// Adds up the lists of tallies that the blocks leave: see assembly/transfer/tallies.ts.
import { EntrySlot, Tally } from "#kernel-layouts";
import { HeapColumn } from "../../kernels/heap-column.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { allocate, copyOf } from "../../kernels/memory.ts";
import { kernels } from "../../kernels/scratch.ts";
import type { Model } from "../../model/model.ts";
import type { Meshes } from "../pairing/plan.ts";
import type { StateTallies, Tallies } from "../quality/tallies.ts";

/** The last digits of the sums depend on the order in which lists are added. */
class TallyTotals {
  readonly #parts: IdIndex;
  readonly #entryOf: Int32Array;
  readonly #totals = new HeapColumn(Float64Array);

  /** `key` is the slot of an entry that holds one of the model's parts. */
  constructor(
    { parts }: Model,
    private readonly key: number = EntrySlot.part,
  ) {
    this.#parts = new IdIndex(copyOf(Int32Array.from(parts.keys())));
    this.#entryOf = allocate(Int32Array, parts.size);
  }

  add(list: Float64Array): void {
    const totals = this.#totals;
    totals.spare(list.length);
    totals.length = kernels().mergeTallies(list, this.key, this.#parts, this.#entryOf, totals.data, totals.length);
  }

  /** The slots of each part's entry from `first` to `end`, or to its last field. */
  byPart(first: number = EntrySlot.tallies, end?: number): Tallies {
    const tallies: Tallies = new Map();
    for (const start of this.#entryOf.filter((entry) => entry > 0)) {
      const entry = this.#totals.data.subarray(start - 1);
      const last = end ?? EntrySlot.tallies + Tally.count * entry[EntrySlot.fields];
      tallies.set(entry[EntrySlot.part], entry.slice(first, last));
    }
    return tallies;
  }
}

/** All that is tallied of one field. */
export class FieldTotals {
  readonly #source: TallyTotals;
  readonly #covered: TallyTotals;
  readonly #target: TallyTotals;

  constructor({ sources, target }: Meshes) {
    this.#source = new TallyTotals(sources[0]);
    this.#covered = new TallyTotals(target, EntrySlot.under);
    this.#target = new TallyTotals(target);
  }

  add(side: "source" | "target", list: Float64Array): void {
    for (const totals of side === "source" ? [this.#source, this.#covered] : [this.#target]) totals.add(list);
  }

  byPart(): StateTallies[keyof StateTallies] {
    return {
      source: this.#source.byPart(),
      covered: this.#covered.byPart(),
      target: this.#target.byPart(),
      changes: this.#target.byPart(EntrySlot.changes, EntrySlot.tallies),
    };
  }
}
