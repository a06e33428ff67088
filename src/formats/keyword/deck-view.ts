// A cached deck as one job gets it.

import { kernels } from "../../kernels/scratch.ts";
import { IdSets } from "../../model/id-sets.ts";
import { Labels } from "../../model/labels.ts";
import { RecordSlot, valueCount } from "../../model/state.ts";
import type { ReadOptions } from "./block.ts";
import type { Deck } from "./deck.ts";
import { RecordTable } from "./record-table.ts";

/** The table that reading with filters would have given. A job may change its values, so they are copies. */
function keptRecords(table: RecordTable, filters: ReadOptions["filters"]): RecordTable {
  if (!filters) return table;
  const { store } = table;
  const kept = new RecordTable(table.form);
  kept.hasLongNumbers = table.hasLongNumbers;
  const isKept = new Uint8Array(table.ownerIds.length);
  kernels().markKeptRecords(table.owners, filters[0], filters[1], isKept);
  for (let entry = isKept.indexOf(1); entry >= 0; entry = isKept.indexOf(1, entry + 1)) {
    const at = entry * RecordSlot.count;
    const records = store.records.slice(at, at + RecordSlot.count);
    const [page, offset] = [store.pages[records[RecordSlot.page]], records[RecordSlot.offset]];
    const values = kept.space.copy(page.subarray(offset, offset + valueCount(store, at)));
    records[RecordSlot.offset] = 0;
    const { file, line = 0 } = table.origins.placeOf(entry);
    kept.origins.enter(file);
    kept.add(table.kindOf(entry), {
      ids: table.ownerIds.data.slice(entry, entry + 1),
      lines: Int32Array.of(line),
      records,
      values,
    });
  }
  return kept;
}

/** Shares the deck's arrays. Labels and part sets are copies, since a job's set files add to them. */
export function viewOf(deck: Deck, respell: (path: string) => string, { filters }: ReadOptions): Deck {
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
    stress: keptRecords(deck.stress, filters),
    strain: keptRecords(deck.strain, filters),
  };
}
