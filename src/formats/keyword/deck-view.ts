// A cached deck as one job gets it.

import { IdSets } from "../../model/id-sets.ts";
import { Labels } from "../../model/labels.ts";
import { RecordSlot, rowLength } from "../../model/state.ts";
import type { ReadOptions } from "./block.ts";
import type { Deck } from "./deck.ts";
import { Owner, RecordTable } from "./record-table.ts";

/** The table that reading with `keepsElement` would have given. */
function keptRecords(table: RecordTable, keepsElement: ReadOptions["keepsElement"]): RecordTable {
  if (!keepsElement) return table;
  const { store } = table;
  const kept = new RecordTable(table.form);
  kept.hasLongNumbers = table.hasLongNumbers;
  for (let entry = 0; entry < table.ownerIds.length; entry++) {
    const id = table.ownerIds.data[entry];
    const kind = table.kindOf(entry);
    if (!(kind & Owner.set) && !keepsElement(id, (kind & Owner.thickShell) !== 0)) continue;
    const field = (index: number): number => store.records[entry * RecordSlot.count + index];
    const shape = {
      planePoints: field(RecordSlot.planePoints),
      layers: field(RecordSlot.layers),
      histories: field(RecordSlot.histories),
      tensors: field(RecordSlot.tensors),
      thermalGroups: field(RecordSlot.thermalGroups),
      thermalSize: field(RecordSlot.thermalSize),
      outerPair: field(RecordSlot.outerPair),
    };
    const length =
      shape.planePoints * shape.layers * rowLength(store, entry * RecordSlot.count) +
      shape.thermalGroups * shape.thermalSize;
    const values = store.pages[field(RecordSlot.page)].subarray(
      field(RecordSlot.offset),
      field(RecordSlot.offset) + length,
    );
    const { file, line = 0 } = table.origins.placeOf(entry);
    kept.origins.enter(file);
    kept.add(kind, { shape, heads: Int32Array.of(id, line), values: kept.copy(values) });
  }
  return kept;
}

/** Shares the deck's arrays. Labels and part sets are copies, since a job's set files add to them. */
export function viewOf(deck: Deck, respell: (path: string) => string, { keepsElement }: ReadOptions): Deck {
  const labels = new Labels();
  for (const name of deck.labels.names) labels.idOf(name);
  const partSets = new IdSets("part");
  partSets.adopt(deck.sets.PART);
  return {
    ...deck,
    path: respell(deck.path),
    files: deck.files.map(respell),
    labels,
    sets: { ...deck.sets, PART: partSets },
    stress: keptRecords(deck.stress, keepsElement),
    strain: keptRecords(deck.strain, keepsElement),
  };
}
