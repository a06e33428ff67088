// Finds the position of an id: by subtraction if the ids are consecutive, in a table if they are dense, and else by
// Fibonacci hashing with linear probing (Knuth, TAOCP 3, 6.4).
import { Ints, isGiven, Optional, OutInts, structAt } from "../arrays";

@unmanaged
export class IdRange {
  /** Ids of 0 do not count. */
  lowest: i32;
  highest: i32;
  areConsecutive: bool;
  areRising: bool;
}

@unmanaged
export class IdIndex {
  ids: Ints;
  idsLength: i32;
  /** Position + 1, at `id - lowest` or at the id's hash. Consecutive ids need none. */
  slots: Optional<Ints>;
  slotsLength: i32;
  lowest: i32;
  /** 0 for ids that need no hash. */
  hashShift: i32;

  @inline
  slotOf(id: i32): i32 {
    if (this.hashShift === 0) return id - this.lowest;
    let slot = <i32>((<u32>id * 0x9e3779b1) >> <u32>this.hashShift);
    while (this.slots[slot] !== 0 && this.ids[this.slots[slot] - 1] !== id) slot = (slot + 1) & (this.slotsLength - 1);
    return slot;
  }

  /** The id's position, or -1. */
  @inline
  find(id: i32): i32 {
    const slot = this.slotOf(id);
    if (!isGiven(this.slots)) return <u32>slot < <u32>this.idsLength ? slot : -1;
    return <u32>slot < <u32>this.slotsLength ? this.slots[slot] - 1 : -1;
  }
}

export function measureIds(ids: Ints, idsLength: i32): IdRange {
  const range = structAt<IdRange>(memory.data(offsetof<IdRange>()));
  let at = 1;
  const steps = i32x4.splat(1);
  for (; at + 4 <= idsLength; at += 4)
    if (!i32x4.all_true(i32x4.eq(i32x4.sub(v128.load(ids.at(at)), v128.load(ids.at(at - 1))), steps))) break;
  while (at < idsLength && ids[at] === ids[at - 1] + 1) at++;
  range.areRising = true;
  range.areConsecutive = idsLength === 0 || (at >= idsLength && ids[0] > 0 && ids[idsLength - 1] > 0);
  if (range.areConsecutive) {
    range.lowest = idsLength === 0 ? 1 : ids[0];
    range.highest = range.lowest + idsLength - 1;
    return range;
  }
  let lowest = i32.MAX_VALUE;
  let highest = 0;
  for (at = 0; at < idsLength; at++) {
    if (at > 0 && ids[at] < ids[at - 1]) range.areRising = false;
    if (ids[at] !== 0) lowest = min(lowest, ids[at]);
    highest = max(highest, ids[at]);
  }
  range.lowest = lowest;
  range.highest = highest;
  return range;
}

/** Enters the ids into the zeroed slots, and returns how many were there already. */
export function enterIds(
  ids: Ints,
  idsLength: i32,
  slots: OutInts,
  slotsLength: i32,
  lowest: i32,
  hashShift: i32,
): i32 {
  const index = changetype<IdIndex>(memory.data(offsetof<IdIndex>()));
  index.ids = ids;
  index.slots = slots;
  index.slotsLength = slotsLength;
  index.lowest = lowest;
  index.hashShift = hashShift;
  let repeats = 0;
  for (let position = 0; position < idsLength; position++) {
    if (ids[position] === 0) continue;
    const slot = index.slotOf(ids[position]);
    if (slots[slot] !== 0) repeats++;
    else slots[slot] = position + 1;
  }
  return repeats;
}

export function findIds(index: IdIndex, ids: Ints, idsLength: i32, positions: OutInts): void {
  for (let at = 0; at < idsLength; at++) positions[at] = index.find(ids[at]);
}

export function countUpTo(positions: OutInts, positionsLength: i32): void {
  for (let at = 0; at < positionsLength; at++) positions[at] = at;
}

const DIGIT_BITS = 11;
const COUNTS = changetype<OutInts>(memory.data(4 << DIGIT_BITS));

/** One stable counting-sort pass over the positions in `from`. */
function sortByDigit(ids: Ints, count: i32, digit: i32, from: Ints, to: OutInts): void {
  const shift = <u32>(digit * DIGIT_BITS);
  const mask = (1 << DIGIT_BITS) - 1;
  memory.fill(COUNTS.at(0), 0, 4 << DIGIT_BITS);
  for (let at = 0; at < count; at++) COUNTS.add(<i32>(<u32>ids[at] >> shift) & mask, 1);
  for (let value = 0, total = 0; value <= mask; value++) {
    const own = COUNTS[value];
    COUNTS[value] = total;
    total += own;
  }
  for (let at = 0; at < count; at++) {
    const value = <i32>(<u32>ids[from[at]] >> shift) & mask;
    to[COUNTS[value]] = from[at];
    COUNTS.add(value, 1);
  }
}

/** Stores the positions from the lowest id to the highest, by radix sort. Equal ids keep their order. */
export function sortByIds(ids: Ints, idsLength: i32, order: OutInts, spare: OutInts): void {
  countUpTo(spare, idsLength);
  sortByDigit(ids, idsLength, 0, spare, order);
  sortByDigit(ids, idsLength, 1, order, spare);
  sortByDigit(ids, idsLength, 2, spare, order);
}
