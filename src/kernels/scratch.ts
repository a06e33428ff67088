// The way to the kernels: their calls, and memory that is given back once a piece of work is done.
import { type Kernels, SIGNATURES, type Structs } from "#kernel-layouts";
import { Frame, isNumber, readStruct, type Struct, viewOfStruct } from "./binding.ts";
import type { Heap, Numbers, NumbersType } from "./heap.ts";
import { currentHeap } from "./memory.ts";

export type { Struct };

type Call = (...values: unknown[]) => unknown;

function bind(heap: Heap, name: string): Call {
  const { parameters, result } = SIGNATURES[name];
  const raw = heap.raw[name];
  const finish = (value: number): unknown => {
    if (result === "usize" || result === "u32") return value >>> 0;
    if (result === "bool") return value !== 0;
    return isNumber(result) || result === "void" ? value : readStruct(heap, result, value >>> 0);
  };
  if (parameters.every(({ type }) => isNumber(type))) return (...values) => finish(raw(...(values as number[])));
  const given = parameters.filter(({ type }) => type !== "length").map((parameter) => parameter.name);
  const positions = parameters.map((parameter) => given.indexOf(parameter.name));
  return (...values) => {
    const frame = new Frame(heap);
    const addresses: number[] = [];
    try {
      for (let index = 0; index < parameters.length; index++)
        addresses.push(frame.argument(parameters[index].type, values[positions[index]]));
      return finish(raw(...addresses));
    } finally {
      frame.release();
    }
  };
}

const bound = new WeakMap<Heap, Kernels>();

function kernelsOf(heap: Heap): Kernels {
  let kernels = bound.get(heap);
  if (!kernels) {
    kernels = Object.fromEntries(Object.keys(SIGNATURES).map((name) => [name, bind(heap, name)])) as unknown as Kernels;
    bound.set(heap, kernels);
  }
  return kernels;
}

/** The exports of assembly/index.ts, for calls that keep nothing between them. They take typed arrays and objects. */
export function kernels(): Kernels {
  return kernelsOf(currentHeap());
}

/** Memory in the heap for one piece of work. Nothing in it may be used after `release`. */
export class Scratch extends Frame {
  /** Only these take what is pinned or reserved here. */
  readonly wasm = kernelsOf(this.heap);

  constructor(heap = currentHeap()) {
    super(heap);
  }

  /** An array that may hold anything. */
  array<T extends Numbers>(Type: NumbersType<T>, length: number): T {
    return this.heap.view(Type, this.reserve(length * Type.BYTES_PER_ELEMENT), length);
  }

  /** Lays a struct out once for many calls. An Out array that lies outside the heap is copied back on release. */
  pin<Name extends keyof Structs>(struct: Name, value: Structs[Name]): Struct<Name> {
    return viewOfStruct(this.heap, struct, this.argument(struct, value)) as Struct<Name>;
  }

  // The whole heap, for kernels that take addresses. Growth lengthens these: take them after the last `reserve`.
  get bytes(): Uint8Array {
    return this.heap.bytes;
  }

  get integers(): Int32Array {
    return this.heap.integers;
  }

  get reals(): Float64Array {
    return this.heap.reals;
  }

  realsAt(address: number, count: number): Float64Array {
    return this.heap.view(Float64Array, address, count);
  }

  integersAt(address: number, count: number): Int32Array {
    return this.heap.view(Int32Array, address, count);
  }
}

/** `work` must copy its results out. */
export function withScratch<T>(work: (scratch: Scratch) => T): T {
  const scratch = new Scratch();
  try {
    return work(scratch);
  } finally {
    scratch.release();
  }
}
