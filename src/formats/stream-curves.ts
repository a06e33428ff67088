// Streams a file of temperatures, whatever its format.
import type { Findings } from "../base/findings.ts";
import type { Inputs, NamedFile } from "../io/inputs.ts";
import { withText } from "../io/text.ts";
import type { Job } from "../map/job/job.ts";
import type { TemperatureSink } from "../model/temperatures.ts";
import { readTemperatureCsv } from "./csv/temperatures.ts";
import type { HeadingUnits } from "./csv/units.ts";
import { readHdf5Temperatures } from "./hdf5/read-hdf5.ts";
import { readTprint } from "./lsda/read-tprint.ts";

const NO_HEADING: HeadingUnits = { time: undefined, temperature: undefined };

export interface CurveFile {
  readonly named: NamedFile;
  readonly format: string;
  readonly keys: Pick<Job, "hdf5Paths" | "temperatureUnit">;
}

/** `sinkFor` hears the units that a table's heading names. */
export async function streamCurves(
  inputs: Inputs,
  { named, format, keys }: CurveFile,
  sinkFor: (units: HeadingUnits) => TemperatureSink,
  findings: Findings,
): Promise<void> {
  if (format === "LSDA") await readTprint(inputs, named, sinkFor(NO_HEADING), findings);
  else if (format === "HDF5")
    await readHdf5Temperatures(inputs, named, keys.hdf5Paths, sinkFor(NO_HEADING), findings, keys.temperatureUnit);
  else await withText(inputs, named, (text) => readTemperatureCsv(text, sinkFor, findings, inputs));
}
