// Sorts elements into groups with equal keys, numbered in the order of their first elements. A key is a list of
// numbers. The table is hashed, with linear probing.
import { Ints, OutInts, OutReals } from "../arrays";

/** A kernel that fills it returns false if it is too small. */
@unmanaged
export class GroupTable {
  /** The group of each element. */
  groupOf: OutInts;
  /** The first element of each group. */
  firsts: OutInts;
  firstsLength: i32;
  /** Where each group's key starts in `keys`, and where the last one's ends. */
  keyStarts: OutInts;
  keys: OutReals;
  keysLength: i32;
  /** A group + 1, or 0. Their number is a power of two, and twice that of `firsts`. */
  slots: OutInts;
  slotsLength: i32;
  count: i32;
  latest: i32;

  /** Where to write the next element's key, of at most `length` numbers; at the address 0 if the table is full. */
  @inline
  nextKey(length: i32): OutReals {
    const end = this.keyStarts[this.count];
    const fits = this.count < this.firstsLength && length <= this.keysLength - end;
    return changetype<OutReals>(fits ? this.keys.at(end) : 0);
  }

  @inline
  hasNextKey(group: i32, length: i32): bool {
    const start = this.keyStarts[group];
    if (this.keyStarts[group + 1] - start !== length) return false;
    const own = this.keys.from(start);
    const next = this.keys.from(this.keyStarts[this.count]);
    let at = 0;
    while (at < length && load<i64>(own.at(at)) === load<i64>(next.at(at))) at++;
    return at === length;
  }
}

/** Gives an element the group of the key that was written at `nextKey`. */
export function enterKey(table: GroupTable, element: i32, length: i32): void {
  if (table.count === 0 || !table.hasNextKey(table.latest, length)) {
    const start = table.keyStarts[table.count];
    let hash: u64 = 0;
    for (let at = start; at < start + length; at++)
      hash = (rotl<u64>(hash, 29) ^ load<u64>(table.keys.at(at))) * 0x9e3779b97f4a7c15;
    let slot = <i32>(hash >> <u64>(33 + clz(table.slotsLength)));
    while (table.slots[slot] !== 0 && !table.hasNextKey(table.slots[slot] - 1, length))
      slot = (slot + 1) & (table.slotsLength - 1);
    if (table.slots[slot] === 0) {
      table.firsts[table.count++] = element;
      table.keyStarts[table.count] = start + length;
      table.slots[slot] = table.count;
    }
    table.latest = table.slots[slot] - 1;
  }
  table.groupOf[element] = table.latest;
}

export function groupByValue(table: GroupTable, values: Ints, valuesLength: i32): bool {
  const groupOf = table.groupOf;
  for (let element = 0; element < valuesLength; element++) {
    if (element > 0 && values[element] === values[element - 1]) {
      groupOf[element] = groupOf[element - 1];
      continue;
    }
    const key = table.nextKey(1);
    if (key.at(0) === 0) return false;
    key[0] = values[element];
    enterKey(table, element, 1);
  }
  return true;
}

/** The elements of each group, as `sortByGroup` lists them. */
@unmanaged
export class GroupMembers {
  count: i32;
  starts: Ints;
  order: Ints;

  @inline
  of(group: i32): Ints {
    return this.order.from(this.starts[group]);
  }

  @inline
  sizeOf(group: i32): i32 {
    return this.starts[group + 1] - this.starts[group];
  }
}

/** Lists the elements group by group, by counting sort. `starts` has two entries more than groups. */
export function sortByGroup(
  groupOf: Ints,
  groupOfLength: i32,
  starts: OutInts,
  startsLength: i32,
  order: OutInts,
): void {
  memory.fill(starts.at(0), 0, 4 * startsLength);
  // Counting run by run spares each element a store that the next would wait for.
  for (let first = 0, end = 0; first < groupOfLength; first = end) {
    const group = groupOf[first];
    while (end < groupOfLength && groupOf[end] === group) end++;
    starts.add(group + 2, end - first);
  }
  for (let at = 1; at < startsLength; at++) starts.add(at, starts[at - 1]);
  for (let element = 0; element < groupOfLength; ) {
    const group = groupOf[element];
    let at = starts[group + 1];
    while (element < groupOfLength && groupOf[element] === group) order[at++] = element++;
    starts[group + 1] = at;
  }
}
