// Turns a kernel's arguments into addresses, by the layouts that scripts/build-kernels.js derives from assembly/.

import { PagesSlot, type Pinned, STRUCTS, type Structs } from "#kernel-layouts";
import { copyInto } from "./copy.ts";
import type { Heap, Numbers, NumbersType } from "./heap.ts";

const ARRAYS: Record<string, NumbersType<Numbers>> = {
  Reals: Float64Array,
  OutReals: Float64Array,
  Ints: Int32Array,
  OutInts: Int32Array,
  Bytes: Uint8Array,
  OutBytes: Uint8Array,
};
const NUMBERS = new Set(["i32", "u32", "usize", "f64", "bool"]);

export const isNumber = (type: string): boolean => NUMBERS.has(type);

type NumberFields<Struct> = {
  [Name in keyof Struct as Struct[Name] extends number | boolean ? Name : never]: Struct[Name];
};
/** A struct in a heap. Its numbers can be read and set. */
export type Struct<Name extends keyof Structs> = Pinned<Name> & NumberFields<Structs[Name]>;

function load(heap: Heap, type: string, at: number): number | boolean {
  if (type === "f64") return heap.reals[at / 8];
  if (type === "bool") return heap.bytes[at] !== 0;
  return type === "i32" ? heap.integers[at / 4] : heap.integers[at / 4] >>> 0;
}

function store(heap: Heap, type: string, at: number, value: number): void {
  if (type === "f64") heap.reals[at / 8] = value;
  else if (type === "bool") heap.bytes[at] = value;
  else heap.integers[at / 4] = value;
}

/** The numbers of a struct that a kernel returned. */
export function readStruct(heap: Heap, struct: string, address: number): object {
  const [{ fields }, numbers] = [STRUCTS[struct], {} as Record<string, number | boolean>];
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    numbers[field.name] = load(heap, field.type, address + field.offset);
  }
  return numbers;
}

class StructView {
  constructor(
    readonly heap: Heap,
    readonly struct: string,
    readonly address: number,
  ) {}
}

const viewClasses = new Map<string, typeof StructView>();

export function viewOfStruct(heap: Heap, struct: string, address: number): object {
  let View = viewClasses.get(struct);
  if (!View) {
    View = class extends StructView {};
    viewClasses.set(struct, View);
    for (const { name, type, offset: at } of STRUCTS[struct].fields.filter(({ type }) => isNumber(type))) {
      Object.defineProperty(View.prototype, name, {
        get(this: StructView) {
          return load(this.heap, type, this.address + at);
        },
        set(this: StructView, value: number) {
          store(this.heap, type, this.address + at, value);
        },
      });
    }
  }
  return new View(heap, struct, address);
}

/** The memory that arguments take in a heap, until it is released. */
export class Frame {
  /** Address and byte count of each stretch. */
  readonly #taken: number[] = [];
  readonly #onRelease: (() => void)[] = [];

  constructor(readonly heap: Heap) {}

  /** The address of bytes that may hold anything. */
  reserve(byteCount: number): number {
    const address = this.heap.take(byteCount);
    this.#taken.push(address, byteCount);
    return address;
  }

  /** Gives one stretch back before the others. */
  free(address: number): void {
    const at = this.#taken.findLastIndex((value, index) => index % 2 === 0 && value === address);
    if (at >= 0) this.heap.give(address, this.#taken.splice(at, 2)[1]);
  }

  release(): void {
    while (this.#onRelease.length > 0) this.#onRelease.pop()?.();
    const taken = this.#taken;
    for (let at = taken.length - 2; at >= 0; at -= 2) this.heap.give(taken[at], taken[at + 1]);
    taken.length = 0;
  }

  copyIn(values: Numbers): number {
    const address = this.reserve(values.byteLength);
    copyInto(this.heap.view(values.constructor as NumbersType<Numbers>, address, values.length), values);
    return address;
  }

  /** What a kernel gets for a value of one of its types. */
  argument(type: string, value: unknown): number {
    if (isNumber(type)) return Number(value);
    if (type === "length") return (value as Numbers | undefined)?.length ?? 0;
    if (value === undefined) return 0;
    if (type in ARRAYS) return this.#array(type, value as Numbers);
    if (type === "Pages") return this.#pages(value as Float64Array[]);
    if (!(value instanceof StructView)) return this.#struct(type, value as Record<string, unknown>);
    if (value.heap !== this.heap) throw new TypeError(`This ${type} is pinned in another heap`);
    return value.address;
  }

  #array(type: string, array: Numbers): number {
    if (!(array instanceof ARRAYS[type])) throw new TypeError(`A kernel wants ${type}, and got another kind of array`);
    if (array.length === 0) return 0;
    if (this.heap.holds(array)) return array.byteOffset;
    const address = this.copyIn(array);
    if (type.startsWith("Out"))
      this.#onRelease.push(() => copyInto(array, this.heap.view(ARRAYS[type], address, array.length)));
    return address;
  }

  #struct(struct: string, value: Record<string, unknown>): number {
    const { bytes, fields } = STRUCTS[struct];
    const address = this.reserve(bytes);
    // A plain loop: V8 takes longer to optimise one with an iterator than a whole job spends in this.
    for (let index = 0; index < fields.length; index++) {
      const { name, type, offset } = fields[index];
      store(this.heap, type, address + offset, this.argument(type, value[name]));
    }
    return address;
  }

  /** The table that assembly/model/pages.ts reads. */
  #pages(pages: readonly Float64Array[]): number {
    const { heap } = this;
    const length = PagesSlot.pages + 2 * pages.length;
    const address = this.reserve(4 * length);
    const table = heap.view(Int32Array, address, length).fill(0);
    pages.forEach((page, index) => {
      table[PagesSlot.pages + 2 * index] = heap.holds(page) ? page.byteOffset : 0;
      table[PagesSlot.pages + 2 * index + 1] = page.length;
    });
    const windows: Float64Array[] = [];
    heap.pageReaders.set(address, (window, page, first, count) => {
      if (!(windows[window]?.length >= count)) {
        if (windows[window]) this.free(windows[window].byteOffset);
        windows[window] = heap.view(Float64Array, this.reserve(16 * count), 2 * count);
      }
      copyInto(windows[window], pages[page].subarray(first, first + count));
      return windows[window].byteOffset;
    });
    this.#onRelease.push(() => heap.pageReaders.delete(address));
    return address;
  }
}
