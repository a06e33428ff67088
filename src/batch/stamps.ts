// What a batch needs to know of a file without reading it.
import { closeSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { isAbsolute } from "node:path";

/** Changes whenever the file is written or replaced; null if there is none. */
export type Stamp = string | null;
/** By path. */
export type Stamps = readonly (readonly [string, Stamp])[];

export function stampOf(path: string): Stamp {
  try {
    // Unlike mtime, ctime cannot be set back. The device number is left out, since it differs between hosts.
    const { size, ino, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return `${size} ${ino} ${mtimeNs} ${ctimeNs}`;
  } catch {
    return null;
  }
}

export function areCurrent(stamps: Stamps): boolean {
  return stamps.every(([path, stamp]) => stampOf(path) === stamp);
}

export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Decks swell about this much. A gzip file tells its length only modulo 4 GB, and only of its last member. */
const USUAL_SWELLING = 4;
const GZIP_MAGIC = 0x8b1f;

/** About how many bytes a file holds once unpacked; 0 if it cannot be read. */
export function contentBytes(path: string): number {
  const stats = statsOf(path);
  if (!stats?.isFile()) return 0;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const word = Buffer.alloc(4);
    readSync(descriptor, word, 0, 2, 0);
    if (word.readUInt16LE() !== GZIP_MAGIC) return stats.size;
    readSync(descriptor, word, 0, 4, Math.max(0, stats.size - 4));
    return Math.max(word.readUInt32LE(), USUAL_SWELLING * stats.size);
  } catch {
    return 0;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Links and ".." stay, so that a link that is pointed elsewhere gives another stamp. */
export function absolutePath(path: string): string {
  return isAbsolute(path) ? path : `${process.cwd()}/${path}`;
}
