import type { Findings } from "../base/findings.ts";
import { readHdf5Temperatures } from "../formats/hdf5/read-hdf5.ts";
import { type Hdf5Listing, listHdf5 } from "../formats/hdf5/variables.ts";
import type { Inputs, NamedFile } from "../io/inputs.ts";
import { type FoundCurves, findCurves } from "./curves.ts";

export interface Hdf5Contents extends Hdf5Listing, FoundCurves {
  readonly format: "HDF5";
}

export async function inspectHdf5(inputs: Inputs, file: NamedFile, findings: Findings): Promise<Hdf5Contents> {
  const listing = await listHdf5(inputs, file);
  const found = await findCurves(file.path, findings, (sink, told) =>
    readHdf5Temperatures(inputs, file, {}, sink, told, undefined),
  );
  return { format: "HDF5", ...listing, ...found };
}
