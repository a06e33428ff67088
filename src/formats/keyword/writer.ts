// Writes a dynain.
import type { ResultWriter } from "../result-writer.ts";
import { printStart } from "./write-mesh.ts";
import { printStates, stateBytes, stateHeading } from "./write-state.ts";
import { temperatureWriter } from "./write-temperatures.ts";
import { widthsFor } from "./write-widths.ts";

export const writer: ResultWriter = {
  widthsFor,
  printStart,
  stateHeading,
  stateBytes,
  printStates,
  ...temperatureWriter,
  end: "*END\n",
};
