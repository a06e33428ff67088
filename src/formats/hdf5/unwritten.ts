// Values that a run never wrote. HDF5 gives the dataset's fill value for them, which looks like any temperature.
import { InputError } from "../../base/input-error.ts";
import { counted, rounded } from "../../base/wording.ts";
import type { Hdf5Dataset } from "./library/file.ts";
import type { Hdf5Source } from "./source.ts";

/** The attributes by which the CF conventions name a value that is no datum. */
const NO_DATUM = ["_FillValue", "missing_value"];

/** How many of a file's steps are read. */
export function stepsToRead({ lastStep }: Hdf5Source, count: number): number {
  if (!lastStep || lastStep.value <= count) return lastStep?.value ?? count;
  throw new InputError(lastStep.at, `the file has only ${counted(count, "step")}`, "Lower this number");
}

export const keepingSteps = (count: number): string =>
  count > 0
    ? `If the run stopped early, set HDF5_LastStep = ${count} to read the steps before it`
    : "Write the file again";

/** Checks the stored values of a step, which counts from 0. Those that are declared to be no data become NaN. */
export type UnwrittenCheck = (step: number, time: number, values: Float64Array) => void;

export function unwrittenCheck({ file, at, findings, lastStep }: Hdf5Source, dataset: Hdf5Dataset): UnwrittenCheck {
  const asStored = (value: unknown): number =>
    dataset.type === "float32" ? Math.fround(Number(value)) : Number(value);
  const declared = NO_DATUM.flatMap((name) => file.attribute(dataset.path, name) ?? []).map(asStored);
  const fill = file.fillValue(dataset);
  /** Until then, a fill value may be the temperature that all nodes start from. */
  let hadData = false;
  return (step, time, values) => {
    const subject = `step ${step + 1}, at the time ${rounded(time, 6)},`;
    for (const value of declared)
      for (let node = values.indexOf(value); node >= 0; node = values.indexOf(value, node)) values[node] = Number.NaN;
    if (values.length > 0 && values.every(Number.isNaN))
      throw new InputError(at, `${subject} holds no data, only fill values`, keepingSteps(step));
    const isAllFill = values.every((value) => value === fill);
    if (isAllFill && hadData && !lastStep) {
      const problem = `${subject} holds no data: all its temperatures are the fill value ${fill}, which HDF5 gives for what was never written`;
      throw new InputError(at, problem, `${keepingSteps(step)}. If the values are true, set it to the number of steps`);
    }
    hadData ||= !isAllFill;
    if ((step === 0 && (fill === 0 || !isAllFill)) || !values.includes(fill)) return;
    const describe = (): string =>
      `at the time ${rounded(time, 6)} there are temperatures of exactly ${fill}, which is what HDF5 gives for values that were never written`;
    findings.warnOfKind(`fill values in ${at.file}`, describe, at);
  };
}
