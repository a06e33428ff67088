import type { Files } from "../io/files.ts";
import type { Progress } from "../model/progress.ts";

export interface FileOptions {
  /** Where paths lead. In Node the disk by default; a browser has no default. */
  readonly files?: Files;
  /** Stops the work, which then throws the signal's reason and leaves no file. */
  readonly signal?: AbortSignal;
}

export interface JobOptions extends FileOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** Does all the work, and writes nothing. */
  readonly checkOnly?: boolean;
  /** The most threads to use, with the calling one; 1 by default. More need Node, and no `files`. */
  readonly threads?: number;
}

export interface TemperatureOptions extends FileOptions {
  /** As `TemperatureUnit`. Without it, the unit that the file names, or else degrees Celsius. */
  readonly unit?: "C" | "K" | "F";
  /** As `TimePerStep`, in seconds: for a file that counts steps and has no times. */
  readonly timePerStep?: number;
  /** As `HDF5_LastStep`: reads only so many steps of an HDF5 file. */
  readonly lastStep?: number;
}
