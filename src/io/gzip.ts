// Unpacks gzip as a stream. Browsers' DecompressionStream refuses a file of several members, so fflate inflates.
// It checks no sum, so that is done here.
import { DamagedFile, InputError } from "../base/input-error.ts";
import { bytesAt, type Chunks, chunksOf } from "./chunks.ts";
import type { InputFile } from "./file-access.ts";

/** Deflate swells about a thousand times at most, so this bounds what is held at once. */
const PACKED_BYTES = 1 << 14;
/** Decks and tables swell 3 to 50 times; a line that repeats without end, 290 times or more. */
const MOST_SWELLING = 200;
const FREE_BYTES = 32 << 20;
const TRAILER_BYTES = 8;

/** Four tables of 256, so that a step takes four bytes. */
const CRC = new Int32Array(1024);
for (let entry = 0; entry < CRC.length; entry++) {
  let sum = entry < 256 ? entry : CRC[entry - 256];
  for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  CRC[entry] = sum;
}

function crc32(before: number, bytes: Uint8Array): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = ~before;
  let at = 0;
  for (const last = bytes.length - 4; at <= last; at += 4) {
    sum ^= words.getInt32(at, true);
    sum = CRC[768 + (sum & 255)] ^ CRC[512 + ((sum >>> 8) & 255)] ^ CRC[256 + ((sum >>> 16) & 255)] ^ CRC[sum >>> 24];
  }
  for (; at < bytes.length; at++) sum = (sum >>> 8) ^ CRC[(sum ^ bytes[at]) & 255];
  return ~sum;
}

/** The content of all members, one after the other. */
export async function* gunzipped(path: string, file: InputFile): Chunks {
  const { Gunzip } = await import("fflate/browser");
  /** Content, and between it the offsets at which a member ends. */
  const found: (Uint8Array | number)[] = [];
  const inflater = new Gunzip((content) => found.push(content));
  inflater.onmember = (offset) => found.push(offset);
  let [packed, unpacked, sum, length] = [0, 0, 0, 0];

  const checkMember = async (end: number): Promise<void> => {
    const trailer = new DataView((await bytesAt(file, Math.max(0, end - TRAILER_BYTES), TRAILER_BYTES)).buffer);
    if (trailer.getInt32(0, true) !== sum || trailer.getInt32(4, true) !== length)
      throw new DamagedFile(path, "its content does not match the gzip checksum");
    [sum, length] = [0, 0];
  };

  for await (const chunk of chunksOf(file, PACKED_BYTES)) {
    packed += chunk.length;
    try {
      inflater.push(chunk, packed >= file.size);
    } catch {
      throw new DamagedFile(path, "its gzip stream cannot be unpacked to the end");
    }
    for (const piece of found.splice(0)) {
      if (typeof piece === "number") {
        await checkMember(piece);
        continue;
      }
      unpacked += piece.length;
      if (unpacked > FREE_BYTES + MOST_SWELLING * packed) {
        const problem = `this gzip file swells to more than ${MOST_SWELLING} times its size, as only endless repetition does`;
        throw new InputError({ file: path }, problem, "If it is the file you meant, unpack it first");
      }
      [sum, length] = [crc32(sum, piece), (length + piece.length) | 0];
      yield piece;
    }
  }
  await checkMember(file.size);
}
