import type { Spool } from "./file-access.ts";

const PAGE_BYTES = 1 << 22;

/** For files that offer no spool of their own. */
export function spoolInMemory(): Spool {
  const pages: Uint8Array[] = [];
  let size = 0;
  /** Calls `use` for each piece of a page within so many bytes from a position. */
  const eachPiece = (position: number, count: number, use: (piece: Uint8Array, done: number) => void): void => {
    for (let done = 0; done < count; ) {
      const [page, start] = [Math.floor((position + done) / PAGE_BYTES), (position + done) % PAGE_BYTES];
      pages[page] ??= new Uint8Array(PAGE_BYTES);
      const piece = pages[page].subarray(start, start + count - done);
      use(piece, done);
      done += piece.length;
    }
  };
  const read = async (into: Uint8Array, position: number): Promise<number> => {
    const count = Math.max(0, Math.min(into.length, size - position));
    eachPiece(position, count, (piece, done) => into.set(piece, done));
    return count;
  };
  return {
    async write(bytes) {
      eachPiece(size, bytes.length, (piece, done) => piece.set(bytes.subarray(done, done + piece.length)));
      size += bytes.length;
    },
    open: () => ({ size, read, close: async () => {} }),
    async discard() {
      pages.length = 0;
    },
  };
}
