import type { Findings } from "../../base/findings.ts";
import { type Given, InputError, type Place } from "../../base/input-error.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import { isHdf5 } from "../../io/signatures.ts";
import type { Hdf5File } from "./library/file.ts";

export interface OpenHdf5 {
  readonly file: Hdf5File;
  readonly at: Place;
  /** Tells how far reading has come, and lets signals be heard. */
  progress(fraction: number): Promise<unknown>;
}

export interface Hdf5Source extends OpenHdf5 {
  readonly findings: Findings;
  /** HDF5_LastStep. */
  readonly lastStep?: Given<number>;
  /** Whether TimePerStep is given, so that the steps need no times. */
  readonly mayCountSteps?: boolean;
}

export async function withHdf5<T>(
  inputs: Inputs,
  named: NamedFile,
  use: (open: OpenHdf5) => T | Promise<T>,
): Promise<T> {
  const at = { file: named.path };
  const bytes = await inputs.open(named);
  let file: Hdf5File | undefined;
  try {
    if (!(await isHdf5(bytes))) {
      throw new InputError(
        at,
        "this is no HDF5 file, or its start is damaged",
        "Check the path, or copy the file again",
      );
    }
    const { openHdf5 } = await import("./library/open.ts");
    file = await openHdf5(named.path, bytes, await inputs.files.hdf5Host());
    // Inputs follows progress by the position of reads, and the library's own reads pass it by.
    const progress = (fraction: number) => bytes.read(new Uint8Array(0), Math.floor(fraction * bytes.size));
    return await use({ file, at, progress });
  } finally {
    file?.close();
    await bytes.close();
  }
}
