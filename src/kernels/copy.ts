import type { Numbers } from "./heap.ts";

/** Below this, making two more views costs more than it saves. */
const FEWEST_BYTES = 16384;

/**
 * As `target.set(source, at)`, for arrays of one kind that do not overlap. V8 copies to and from shared memory word by
 * word, at half the speed of the `memcpy` with which Node fills a Buffer.
 */
export function copyInto<T extends Numbers>(target: T, source: T, at = 0): void {
  const { buffer, byteOffset, byteLength } = source;
  if (byteLength < FEWEST_BYTES || !globalThis.Buffer || at + source.length > target.length) target.set(source, at);
  else {
    const start = target.byteOffset + at * target.BYTES_PER_ELEMENT;
    globalThis.Buffer.from(target.buffer, start, byteLength).fill(new Uint8Array(buffer, byteOffset, byteLength));
  }
}
