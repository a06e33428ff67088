// What h5wasm does not tell of a dataset, read from its object header. Source: HDF5 File Format Specification 3.0, IV.A.
import type { InputFile } from "../../../io/file-access.ts";

export type ReadSync = NonNullable<InputFile["readSync"]>;

export interface Storage {
  /** As the dataset's type stores it. Absent for the default, which is all zeros. */
  fill?: DataView;
  /** Whether the values lie in other files. */
  isExternal: boolean;
}

const Message = { fill: 5, externalFiles: 7, continuation: 16 } as const;
const SHARED_MESSAGE = 2;
const MOST_BLOCKS = 1000;
const LARGEST_BLOCK = 1 << 24;

const unsigned = (view: DataView, at: number, size: number): number =>
  size === 0 ? 0 : view.getUint8(at) + 256 * unsigned(view, at + 1, size - 1);

function fillIn(message: DataView): DataView | undefined {
  const isNew = message.getUint8(0) >= 3;
  if (isNew ? (message.getUint8(1) & 32) === 0 : message.getUint8(3) === 0) return undefined;
  const at = isNew ? 2 : 4;
  const size = message.getInt32(at, true);
  return size > 0 ? new DataView(message.buffer, message.byteOffset + at + 4, size) : undefined;
}

/** `base` is where the superblock starts, from which addresses count. The library has read this header before. */
export function storageAt(read: ReadSync, base: number, address: number): Storage {
  const viewAt = (position: number, length: number): DataView => {
    const bytes = new Uint8Array(Math.min(length, LARGEST_BLOCK));
    return new DataView(bytes.buffer, 0, read(bytes, base + position));
  };
  const superblock = viewAt(0, 16);
  const [offsetSize, lengthSize] = [0, 1].map((k) => superblock.getUint8((superblock.getUint8(8) < 2 ? 13 : 9) + k));
  const head = viewAt(address, 40);
  const isOld = head.getUint8(0) === 1;
  const flags = isOld ? 0 : head.getUint8(5);
  const [sizeAt, sizeBytes] = isOld ? [8, 4] : [6 + (flags & 32 ? 16 : 0) + (flags & 16 ? 4 : 0), 1 << (flags & 3)];
  const [typeBytes, frame] = isOld ? [2, 8] : [1, flags & 4 ? 6 : 4];
  const blocks = [[address + (isOld ? 16 : sizeAt + sizeBytes), unsigned(head, sizeAt, sizeBytes)]];
  const storage: Storage = { isExternal: false };
  for (let next = 0; next < Math.min(blocks.length, MOST_BLOCKS); next++) {
    const block = viewAt(blocks[next][0], blocks[next][1]);
    for (let at = 0; at + frame <= block.byteLength; ) {
      const [type, size] = [unsigned(block, at, typeBytes), block.getUint16(at + typeBytes, true)];
      const message = new DataView(block.buffer, at + frame, size);
      if (type === Message.externalFiles) storage.isExternal = true;
      if (type === Message.fill && !(block.getUint8(at + typeBytes + 2) & SHARED_MESSAGE))
        storage.fill = fillIn(message);
      if (type === Message.continuation) {
        const [start, length] = [unsigned(message, 0, offsetSize), unsigned(message, offsetSize, lengthSize)];
        // A newer block has a signature before its messages, and a checksum after them.
        blocks.push(isOld ? [start, length] : [start + 4, length - 8]);
      }
      at += frame + size;
    }
  }
  return storage;
}
