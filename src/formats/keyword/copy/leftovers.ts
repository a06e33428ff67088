// Gives each element its own copy of a set's record that had to go.
import { withScratch } from "../../../kernels/scratch.ts";
import { RecordSlot, rowLength, valueCount } from "../../../model/state.ts";
import { BlockSlot } from "../../../model/state-block.ts";
import type { FileOptions } from "../../result-writer.ts";
import type { Deck } from "../deck.ts";
import { Owner } from "../record-table.ts";
import { printStates, stateBytes, stateHeading } from "../write-state.ts";
import type { Leftover } from "./changes.ts";

/** The text lasts until more is asked for. */
export function* printLeftover(
  deck: Deck,
  { field, entry, elements }: Leftover,
  options: FileOptions,
): Iterable<Uint8Array> {
  const [{ store }, areSolids] = [deck[field], deck.family === "solids"];
  const [at, thickShells] = [entry * RecordSlot.count, (deck[field].kindOf(entry) & Owner.thickShell) !== 0];
  const slot = (name: keyof typeof RecordSlot): number => store.records[at + RecordSlot[name]];
  const values = store.pages[slot("page")].subarray(slot("offset"), slot("offset") + valueCount(store, at));
  const [rowCount, stride] = [slot("planePoints") * slot("layers"), rowLength(store, at)];
  const records = new Int32Array(BlockSlot.count);
  records.set(store.records.subarray(at, at + RecordSlot.page));
  records[BlockSlot.firstThermal] = rowCount * stride;
  const block = {
    ...{ form: store.form, thickShells, records, recordCount: 1, rowCount, stride },
    ...{ tensorColumn: store.form.leading + slot("histories"), values, valueCount: values.length },
    unchanged: new Uint8Array(values.length).fill(1),
  };
  // The records differ in their first field alone.
  const text = withScratch((scratch) => {
    const into = scratch.array(Uint8Array, stateBytes(1, values.length, options.widths));
    return printStates({ field, blocks: [block] }, { ...options, large: true, areSolids }, into, scratch).text.slice();
  });
  const width = options.widths === "long" ? 20 : 10;
  const encoder = new TextEncoder();
  yield encoder.encode(stateHeading(field, thickShells, areSolids));
  for (const element of elements) {
    encoder.encodeInto(String(deck.elements.ids.data[element]).padStart(width), text);
    yield text;
  }
}
