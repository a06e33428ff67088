// *INITIAL_STRESS_ and *INITIAL_STRAIN_ of shells, thick shells and solids.

import { LIMITS } from "../../base/limits.ts";
import { SliceBackOff } from "../../io/slice-back-off.ts";
import { STRESS } from "../../model/state.ts";
import type { Block } from "./block.ts";
import { MANY_RECORDS } from "./card-stream.ts";
import { Owner, type RecordBatch } from "./record-table.ts";
import { type RecordChoice, StateBatches } from "./state-batches.ts";
import { kindOf } from "./state-records.ts";
import { readInSlices } from "./state-slices.ts";

export async function readState({ cards, deck, offsets, options, inputs }: Block): Promise<void> {
  const { scanner } = cards;
  const { form, thick, isSet } = kindOf(cards.keyword);
  const [table, wanted] = form === STRESS ? [deck.stress, options.stress] : [deck.strain, options.strain];
  if (!wanted) return;
  const kind = (thick ? Owner.thickShell : 0) | (isSet ? Owner.set : 0);
  const choice: RecordChoice = isSet
    ? { idOffset: offsets.set }
    : { idOffset: offsets.element, filter: options.filters?.[Number(thick)] };
  const [before, start] = [table.ownerIds.length, scanner.offset];
  const take = (batch: RecordBatch, lineOffset = 0): void => table.add(kind, batch, lineOffset);
  const read = (): void => {
    const hadFew = table.ownerIds.length < MANY_RECORDS;
    take(batches.next());
    if (hadFew && table.ownerIds.length >= MANY_RECORDS)
      table.expect(cards.likelyRecords(table.ownerIds.length - before, start));
  };

  const readSlices = async (): Promise<void> => {
    if (await readInSlices(cards, inputs, choice, take)) table.hasLongNumbers = true;
  };
  const backOff = new SliceBackOff(scanner);
  const betweenWindows = async (): Promise<void> => {
    if (inputs.pool?.size) await backOff.attempt(readSlices);
    if (table.ownerIds.length > LIMITS.elements) cards.refuseSize(LIMITS.elements, `${form.name} records`);
  };

  table.origins.enter(cards.place.file);
  scanner.takeLongNumberFlag();
  const batches = new StateBatches(cards, choice, table.space);
  try {
    await cards.eachRecord(read, { betweenWindows, isCut: () => batches.isCut });
  } finally {
    batches.close();
  }
  if (scanner.takeLongNumberFlag()) table.hasLongNumbers = true;
}
