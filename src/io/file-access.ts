import type { Files, InputFile, OutputFile } from "./files.ts";
import type { Hdf5Host } from "./hdf5-host.ts";

export type { InputFile, OutputFile } from "./files.ts";

/** Nothing of it appears before it is committed, and then all. It replaces a folder that has no other files than it. */
export interface OutputFolder extends Omit<OutputFile, "write"> {
  /** `place` starts at the folder. */
  create(place: string): Promise<OutputFile>;
}

/** Bytes that are written, read and thrown away. */
export interface Spool extends Omit<OutputFile, "commit"> {
  /** What is written so far. */
  open(): InputFile;
}

/** Files as the engine uses them. */
export interface FileAccess extends Required<Files> {
  hdf5Host(): Promise<Hdf5Host>;
  /** Without it, a folder's files are committed one by one. */
  createFolder?(path: string): Promise<OutputFolder>;
  /** On the disk that has `path`. Without it, memory serves. */
  createSpool?(path: string): Promise<Spool>;
}
