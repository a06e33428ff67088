import { allocate } from "./memory.ts";
import { kernels, withScratch } from "./scratch.ts";

/** Finds the position of an id. Kernels take it as it is: see assembly/model/id-index.ts. */
export class IdIndex {
  readonly slots: Int32Array | undefined;
  readonly lowest: number;
  readonly hashShift: number = 0;

  /** Of equal ids the first is found; `onRepeat` hears of the others. Ids of 0 are left out. */
  constructor(
    readonly ids: Int32Array,
    onRepeat?: (position: number, firstPosition: number) => void,
  ) {
    const { lowest, highest, areConsecutive } = kernels().measureIds(ids);
    this.lowest = lowest;
    if (areConsecutive) return;
    const isDense = highest - lowest < 4 * ids.length;
    this.hashShift = isDense ? 0 : Math.clz32(ids.length) - 1;
    this.slots = allocate(Int32Array, isDense ? Math.max(1, highest - lowest + 1) : 2 ** (32 - this.hashShift));
    const repeats = kernels().enterIds(ids, this.slots, lowest, this.hashShift);
    for (let position = 0, left = repeats; onRepeat && left > 0; position++) {
      if (ids[position] === 0 || this.find(ids[position]) === position) continue;
      onRepeat(position, this.find(ids[position]));
      left--;
    }
  }

  /** One id's position, or -1. */
  find(id: number): number {
    const { slots, ids, hashShift } = this;
    let slot = hashShift === 0 ? id - this.lowest : Math.imul(id, 0x9e3779b1) >>> hashShift;
    if (!(slot >= 0 && slot < (slots ?? ids).length)) return -1;
    if (!slots) return slot;
    while (hashShift !== 0 && slots[slot] !== 0 && ids[slots[slot] - 1] !== id) slot = (slot + 1) & (slots.length - 1);
    return slots[slot] - 1;
  }

  findAll(ids: Int32Array): Int32Array {
    const positions = allocate(Int32Array, ids.length);
    kernels().findIds(this, ids, positions);
    return positions;
  }
}

/** The positions of `ids`, from the lowest id to the highest. */
export function orderById(ids: Int32Array, order = allocate(Int32Array, ids.length)): Int32Array {
  if (kernels().measureIds(ids).areRising) kernels().countUpTo(order);
  else withScratch((scratch) => scratch.wasm.sortByIds(ids, order, scratch.array(Int32Array, ids.length)));
  return order;
}
