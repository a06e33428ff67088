import { hdf5Host, ownFiles } from "#host";
import type { FileAccess } from "../io/file-access.ts";
import type { Files, InputFile, OutputFile } from "../io/files.ts";
import { unshared } from "../kernels/memory.ts";
import { plainPath } from "./memory-files.ts";

// The engine's bytes lie in shared memory, which Blobs, streams and decoders refuse. So a caller's files get copies.
function guardedInput(file: InputFile): InputFile {
  let copy = new Uint8Array(0);
  return {
    size: file.size,
    close: () => file.close(),
    readSync: file.readSync?.bind(file),
    async read(into, position) {
      if (into.buffer instanceof ArrayBuffer) return file.read(into, position);
      if (copy.length < into.length) copy = new Uint8Array(into.length);
      const count = await file.read(copy.subarray(0, into.length), position);
      into.set(copy.subarray(0, count));
      return count;
    },
  };
}

function guardedOutput(file: OutputFile): OutputFile {
  return { write: (bytes) => file.write(unshared(bytes)), commit: () => file.commit(), discard: () => file.discard() };
}

/** A caller's files, or else the disk, with all that the engine needs. */
export function engineFiles(files: Files | undefined = ownFiles): FileAccess {
  if (!files) throw new TypeError("options.files is missing, and there is no disk here: pass a MemoryFiles");
  for (const method of ["open", "create", "list"] as const) {
    if (typeof files[method] !== "function")
      throw new TypeError(`options.files has no method ${method}: pass a MemoryFiles, or an object like it`);
  }
  return {
    open: async (path) => {
      const file = await files.open(path);
      return file && (files === ownFiles ? file : guardedInput(file));
    },
    create: async (path) => (files === ownFiles ? files.create(path) : guardedOutput(await files.create(path))),
    list: async (folder) => files.list(folder),
    identify: async (path) => files.identify?.(path) ?? plainPath(path),
    hdf5Host,
    ...(ownFiles && files === ownFiles && { createFolder: ownFiles.createFolder, createSpool: ownFiles.createSpool }),
  };
}
