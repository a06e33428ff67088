// *INITIAL_STRESS_ and *INITIAL_STRAIN_ of shells and thick shells.
import { LIMITS } from "../../base/limits.ts";
import { SliceBackOff } from "../../io/slice-back-off.ts";
import { STRESS } from "../../model/state.ts";
import type { Block } from "./block.ts";
import { Owner } from "./record-table.ts";
import { kindOf, type Records, StateRecords } from "./state-records.ts";
import { readInSlices } from "./state-slices.ts";

export async function readState({ cards, deck, offsets, options, inputs }: Block): Promise<void> {
  const { scanner } = cards;
  const { form, thick, isSet } = kindOf(cards.keyword);
  const [table, wanted] = form === STRESS ? [deck.stress, options.stress] : [deck.strain, options.strain];
  if (!wanted) return;
  const kind = (thick ? Owner.thickShell : 0) | (isSet ? Owner.set : 0);
  const idOffset = isSet ? offsets.set : offsets.element;
  const filter = isSet ? undefined : options.keepsElement;
  const keeps = (id: number): boolean => filter?.(id, thick) ?? true;

  const keepSome = ({ shape, heads, values }: Records): void => {
    const length = (2 * values.length) / heads.length;
    for (let at = 0, start = 0; at < heads.length; at += 2, start += length) {
      if (!keeps(heads[at])) continue;
      table.add(kind, {
        shape,
        heads: heads.subarray(at, at + 2),
        values: table.copy(values.subarray(start, start + length)),
      });
    }
  };
  const records = new StateRecords(cards, idOffset, keeps);
  const read = (): void => {
    const batch = records.next();
    if (filter) keepSome(batch);
    else table.add(kind, { ...batch, values: table.copy(batch.values) });
  };

  const readSlices = async (): Promise<void> => {
    const take = filter ? keepSome : (batch: Records): void => table.add(kind, batch);
    if (await readInSlices(cards, inputs, { idOffset, keepsAll: !filter }, take)) table.hasLongNumbers = true;
  };
  const backOff = new SliceBackOff(scanner);
  const betweenWindows = async (): Promise<void> => {
    if (inputs.pool?.size) await backOff.attempt(readSlices);
    if (table.ownerIds.length > LIMITS.elements) cards.refuseSize(LIMITS.elements, `${form.name} records`);
  };

  table.origins.enter(cards.place.file);
  scanner.takeLongNumberFlag();
  await cards.eachRecord(read, betweenWindows);
  if (scanner.takeLongNumberFlag()) table.hasLongNumbers = true;
}
