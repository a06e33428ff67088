// Lends out instances of the HDF5 library. An error leaves the library by a throw through its C code, which then
// neither unwinds its stack nor closes what it had open, and would serve stale data if that file were opened again.
// So an instance that has failed is thrown away, which h5wasm's own entry point, with its single instance, cannot do.

import type { InputFile } from "../../../io/files.ts";
import type { Hdf5Host, Library } from "../../../io/hdf5-host.ts";
import type { ReadSync } from "./object-header.ts";

/** A file in Emscripten's in-memory file system. */
interface VirtualFile {
  usedBytes: number;
  stream_ops: object;
}

/** The name under which the library finds the one file that it has open. */
export const MOUNTED = "/input.h5";
let idle: Library | undefined;

async function newLibrary(host: Hdf5Host): Promise<Library> {
  const library = await (await host.load()).default({ print() {}, printErr() {} });
  // Without it the library prints its errors and goes on with garbage.
  library.activate_throwing_error_handler();
  return library;
}

/** The library cannot wait for bytes, so a file that has to be waited for is read whole. */
export async function readerOf(file: InputFile): Promise<ReadSync> {
  if (file.readSync) return file.readSync.bind(file);
  const whole = new Uint8Array(file.size);
  const length = await file.read(whole, 0);
  return (into, position) => {
    const slice = whole.subarray(position, Math.min(length, position + into.length));
    into.set(slice);
    return slice.length;
  };
}

/** An instance that has the file under the name `MOUNTED`. */
export async function borrowLibrary(host: Hdf5Host, readSync: ReadSync, size: number): Promise<Library> {
  const waiting = idle;
  idle = undefined;
  const library = waiting ?? (await newLibrary(host));
  library.FS.writeFile(MOUNTED, "");
  const node = library.FS.lookupPath(MOUNTED, {}).node as unknown as VirtualFile;
  node.usedBytes = size;
  node.stream_ops = {
    ...node.stream_ops,
    read: (_stream: unknown, heap: Int8Array, start: number, length: number, position: number) =>
      readSync(new Uint8Array(heap.buffer, start, length), position),
  };
  return library;
}

export function returnLibrary(library: Library): void {
  library.FS.unlink(MOUNTED);
  idle = library;
}
