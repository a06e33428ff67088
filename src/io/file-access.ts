import type { Files } from "./files.ts";
import type { Hdf5Host } from "./hdf5-host.ts";

export type { InputFile, OutputFile } from "./files.ts";

/** Files as the engine uses them. */
export interface FileAccess extends Required<Files> {
  hdf5Host(): Promise<Hdf5Host>;
}
