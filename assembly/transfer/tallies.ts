// Minimum, maximum and area-weighted sum of the fields of records, by part. A list of tallies is a run of entries: a
// head as `EntrySlot` says, and a `Tally` for each field. Stresses have von Mises, the plastic strain and each history;
// strains have their equivalent, 2/3 of the von Mises formula
//   sqrt(((xx - yy)^2 + (yy - zz)^2 + (zz - xx)^2) / 2 + 3 (xy^2 + yz^2 + zx^2)).
import { OutInts, OutReals, Reals } from "../arrays";
import { IdIndex } from "../model/id-index";
import { Pages } from "../model/pages";
import { RecordSlot, RowForm } from "../model/state";
import { Tally } from "../model/tally";
import { TallyOrder, UNCOVERED } from "./orders";

/** What the way through the thickness did to mapped stresses: see resultants.ts. All but the last two are sums over area. */
export const enum ChangeSlot {
  /** These four are squares. */
  forceChange,
  momentChange,
  forceSize,
  momentSize,
  /** The mean of the donors' own layers. */
  sampledPlasticStrain,
  // The slots go in pairs.
  misesRise = 6,
  droppedNormalStress,
  count,
}

export const enum EntrySlot {
  part,
  /** Of source records: the target part that they lie under. */
  under,
  fields,
  changes,
  tallies = 11,
}

/** Those of the record that is being made, summed over its in-plane points. */
export const CHANGES = changetype<OutReals>(memory.data(8 * ChangeSlot.count, 16));

export function startChanges(): void {
  for (let slot = 0; slot < ChangeSlot.count; slot += 2) v128.store(CHANGES.at(slot), f64x2.splat(0));
}

function addChanges(from: usize, weight: f64, into: usize): void {
  for (let at: usize = 0; at < 8 * ChangeSlot.misesRise; at += 16)
    v128.store(into + at, f64x2.add(v128.load(into + at), f64x2.mul(f64x2.splat(weight), v128.load(from + at))));
  const greatest = f64x2.pmax(v128.load(into, 8 * ChangeSlot.misesRise), v128.load(from, 8 * ChangeSlot.misesRise));
  v128.store(into, greatest, 8 * ChangeSlot.misesRise);
}

/** Moves `CHANGES` to the last entry, with the area of an in-plane point. */
export function tallyChanges(list: TallyList, area: f64): void {
  addChanges(CHANGES.at(0), area, list.entries.at(list.last + EntrySlot.changes));
  startChanges();
}

@unmanaged
export class TallyList {
  entries: OutReals;
  length: i32;
  /** Where the last entry starts. */
  last: i32;
}

/** The most f64 that a record adds to a list. */
export function tallyEntryLength(histories: i32): i32 {
  return EntrySlot.tallies + Tally.count * (2 + histories);
}

function addEntry(list: TallyList, part: i32, under: i32, fields: i32): void {
  const entry = list.entries.outFrom(list.length);
  entry[EntrySlot.part] = part;
  entry[EntrySlot.under] = under;
  entry[EntrySlot.fields] = fields;
  for (let slot = EntrySlot.changes; slot < EntrySlot.tallies; slot++) entry[slot] = 0;
  for (let field = 0; field < fields; field++) {
    const tally = entry.outFrom(EntrySlot.tallies + Tally.count * field);
    tally[Tally.min] = Infinity;
    tally[Tally.max] = -Infinity;
    tally[Tally.sum] = 0;
    tally[Tally.area] = 0;
  }
  list.last = list.length;
  list.length += EntrySlot.tallies + Tally.count * fields;
}

/** `range` is the least and the most, and `sums` the weighted sum and the area. */
function addToTally(tally: usize, range: v128, sums: v128): void {
  const known = v128.load(tally, 8 * Tally.min);
  v128.store(tally, v128.shuffle<f64>(f64x2.pmin(known, range), f64x2.pmax(known, range), 0, 3), 8 * Tally.min);
  v128.store(tally, f64x2.add(v128.load(tally, 8 * Tally.sum), sums), 8 * Tally.sum);
}

export function squaredVonMises(tensor: usize): f64 {
  const differences = f64x2.sub(v128.load(tensor), v128.load(tensor, 8));
  const shears = v128.load(tensor, 24);
  const third = load<f64>(tensor, 16) - load<f64>(tensor);
  const zx = load<f64>(tensor, 40);
  const pairs = f64x2.add(f64x2.mul(differences, differences), f64x2.mul(f64x2.splat(6), f64x2.mul(shears, shears)));
  return (f64x2.extract_lane(pairs, 0) + f64x2.extract_lane(pairs, 1) + third * third + 6 * zx * zx) * 0.5;
}

/** The rows of one record, which share its area equally. */
@unmanaged
export class TalliedRows {
  values: Reals;
  count: i32;
  stride: i32;
  histories: i32;
  part: i32;
  under: i32;
  area: f64;
}

export const ROWS = changetype<TalliedRows>(memory.data(offsetof<TalliedRows>(), 8));

/** Adds the record in `ROWS`. */
export function tallyRows(list: TallyList, form: RowForm): void {
  const scalars = form.isStress ? 1 + ROWS.histories : 0;
  const factor = form.isStress ? 1 : 2.0 / 3;
  const last = list.entries.from(list.last);
  const continues = list.length > 0 && last[EntrySlot.part] === ROWS.part && last[EntrySlot.under] === ROWS.under;
  if (!continues || last[EntrySlot.fields] <= scalars) addEntry(list, ROWS.part, ROWS.under, 1 + scalars);
  let tally = list.entries.at(list.last + EntrySlot.tallies);
  const first = ROWS.values.at(form.tensor);
  const step = <usize>ROWS.stride * 8;
  const end = first + <usize>ROWS.count * step;
  const area = f64x2.splat(ROWS.area);
  const weight = f64x2.splat(ROWS.area / ROWS.count);

  let least = f64x2.splat(factor * sqrt(inline.always(squaredVonMises(first))));
  let most = least;
  let sum = least;
  for (let row = first + step; row < end; row += step) {
    const value = f64x2.splat(factor * sqrt(inline.always(squaredVonMises(row))));
    least = f64x2.pmin(least, value);
    most = f64x2.pmax(most, value);
    sum = f64x2.add(sum, value);
  }
  inline.always(
    addToTally(tally, v128.shuffle<f64>(least, most, 0, 2), v128.shuffle<f64>(f64x2.mul(sum, weight), area, 0, 2)),
  );
  // The scalars follow the tensor, and go two at a time.
  for (let scalar = 0, column = first + 48; scalar < scalars; scalar += 2, column += 16) {
    least = most = sum = v128.load(column);
    for (let row = column + step; row < end; row += step) {
      const pair = v128.load(row);
      least = f64x2.pmin(least, pair);
      most = f64x2.pmax(most, pair);
      sum = f64x2.add(sum, pair);
    }
    sum = f64x2.mul(sum, weight);
    tally += 8 * Tally.count;
    inline.always(addToTally(tally, v128.shuffle<f64>(least, most, 0, 2), v128.shuffle<f64>(sum, area, 0, 2)));
    if (scalar + 1 === scalars) break;
    tally += 8 * Tally.count;
    inline.always(addToTally(tally, v128.shuffle<f64>(least, most, 1, 3), v128.shuffle<f64>(sum, area, 1, 3)));
  }
}

function tallyStored(order: TallyOrder, form: RowForm, pages: Pages, list: TallyList): void {
  const stored = order.stored;
  ROWS.values = form.valuesOf(stored, pages);
  ROWS.count = stored[RecordSlot.planePoints] * stored[RecordSlot.layers];
  ROWS.stride = form.rowLength(stored);
  ROWS.histories = stored[RecordSlot.histories];
  ROWS.part = order.part;
  ROWS.under = order.under;
  ROWS.area = order.area;
  tallyRows(list, form);
}

/** The pages of the source's state. */
@unmanaged
export class StatePages {
  form: RowForm;
  pages: Pages;
}

/** Carries out the orders of `planTallies`. */
export function tallyRecords(source: StatePages, orders: Reals, count: i32, list: TallyList): void {
  for (let order = changetype<TallyOrder>(orders), left = count; left > 0; left--, order = order.next)
    tallyStored(order, source.form, source.pages, list);
}

function mergeFields(from: Reals, into: OutReals): void {
  addChanges(from.at(EntrySlot.changes), 1, into.at(EntrySlot.changes));
  for (let at = EntrySlot.tallies, left = <i32>from[EntrySlot.fields]; left > 0; left--, at += Tally.count)
    inline.always(addToTally(into.at(at), v128.load(from.at(at + Tally.min)), v128.load(from.at(at + Tally.sum))));
}

/**
 * Adds a list to the totals, by the part in its slot `key`, and returns their new length. They need space for all of
 * it. `entryOf` has, for each of `parts`, where its entry starts plus one. A part that gains fields gets a new entry.
 */
export function mergeTallies(
  added: Reals,
  addedLength: i32,
  key: i32,
  parts: IdIndex,
  entryOf: OutInts,
  totals: OutReals,
  length: i32,
): i32 {
  const list = changetype<TallyList>(memory.data(offsetof<TallyList>()));
  list.entries = totals;
  list.length = length;
  for (let at = 0; at < addedLength; at += EntrySlot.tallies + Tally.count * <i32>added[at + EntrySlot.fields]) {
    const part = <i32>added[at + key];
    if (part === UNCOVERED) continue;
    const fields = <i32>added[at + EntrySlot.fields];
    const position = parts.find(part);
    const known = entryOf[position] - 1;
    if (known < 0 || totals[known + EntrySlot.fields] < fields) {
      addEntry(list, part, UNCOVERED, fields);
      entryOf[position] = list.last + 1;
      if (known >= 0) mergeFields(totals.from(known), totals.outFrom(list.last));
    }
    mergeFields(added.from(at), totals.outFrom(entryOf[position] - 1));
  }
  return list.length;
}
