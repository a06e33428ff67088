import type { Numbers, NumbersType } from "./heap.ts";
import type { Scratch } from "./scratch.ts";

/** Buffers for numbered pieces of work that are used up in order, perhaps by another thread. */
export class BufferRing<T extends Numbers> {
  readonly #buffers: { array: T; piece: number }[] = [];

  constructor(
    private readonly scratch: Scratch,
    private readonly Type: NumbersType<T>,
  ) {}

  /** At least `length` values for a piece. The pieces before `done` need their buffers no more. */
  take(length: number, piece: number, done: number): T {
    const at = this.#buffers.findLastIndex((buffer) => buffer.piece < done || buffer.piece === piece);
    let array = at < 0 ? undefined : this.#buffers.splice(at, 1)[0].array;
    if (!array || array.length < length) {
      if (array) this.scratch.free(array.byteOffset);
      array = this.scratch.array(this.Type, Math.ceil(1.125 * length));
    }
    this.#buffers.push({ array, piece });
    return array;
  }
}
