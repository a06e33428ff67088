// Which variables *LOAD_THERMAL_BINOUT needs is not documented, so those of a binout of LS-DYNA R14 are written, most
// as zeros. The arrays for boundaries and contacts are left out, since their counts are 0.
import type { Write } from "../../io/outputs.ts";
import { type Declaration, type Folder, writeLsda } from "./write-lsda.ts";

export interface TemperatureHistory {
  readonly nodeIds: Int32Array;
  readonly times: Float64Array;
  /** Called once for each step, in order. The array may be reused. */
  valuesAt(step: number): Float64Array;
}

/** The date is a solver's build date. A fixed one keeps the bytes the same from run to run. */
const METADATA = {
  title: "Temperatures mapped by meshferry".padEnd(80),
  version: "meshferry".padEnd(12),
  revision: "0".padEnd(10),
  date: "01/01/2000",
};

const metadataFolder: Folder = {
  path: "/tprint/metadata",
  variables: Object.entries(METADATA).map(([name, text]) => ({ name, type: "int8", count: text.length })),
  values: () =>
    Object.fromEntries(Object.entries(METADATA).map(([name, text]) => [name, new TextEncoder().encode(text)])),
};

function stateVariables(nodeCount: number): Declaration[] {
  const declare = (type: Declaration["type"], count: number, names: string[]): Declaration[] =>
    names.map((name) => ({ name, type, count }));
  return [
    ...declare("float64", 1, ["time", "timestep", "last timestep", "mintemp", "maxtemp", "temperature_norm"]),
    ...declare("int32", 1, ["minnode", "maxnode", "nstep", "solution_iterations", "numnp", "numsh12", "itran"]),
    ...declare("int32", 1, ["nbs", "nfbc", "ncbc", "nrbc", "nebc", "nbnseg", "nsl2d", "nsl3d", "nummat"]),
    ...declare("int32", 1, ["nthssf", "nthssc", "nthssr", "nthsse"]),
    ...declare("int32", nodeCount, ["ids"]),
    ...declare("float64", nodeCount, ["temperature", "x_flux", "y_flux", "z_flux"]),
    ...declare("float64", 2, ["energy sum"]),
    ...declare("int32", 0, ["mat ids"]),
    ...declare("float64", 0, ["heat generated", "energy change", "average part temperature"]),
    ...declare("float64", 1, ["sum heat generated", "sum energy change"]),
  ];
}

function stateValues(history: TemperatureHistory, step: number): ReturnType<Folder["values"]> {
  const { nodeIds, times } = history;
  const temperature = history.valuesAt(step);
  let coldest = 0;
  let hottest = 0;
  let squares = 0;
  for (let node = 0; node < temperature.length; node++) {
    if (temperature[node] < temperature[coldest]) coldest = node;
    if (temperature[node] > temperature[hottest]) hottest = node;
    squares += temperature[node] * temperature[node];
  }
  return {
    time: [times[step]],
    timestep: [step === 0 ? 0 : times[step] - times[step - 1]],
    "last timestep": [step === 0 ? 0 : times[step] - times[step - 1]],
    mintemp: [temperature[coldest] ?? 0],
    maxtemp: [temperature[hottest] ?? 0],
    temperature_norm: [Math.sqrt(squares)],
    minnode: [nodeIds[coldest] ?? 0],
    maxnode: [nodeIds[hottest] ?? 0],
    nstep: [step],
    numnp: [nodeIds.length],
    itran: [1],
    ids: nodeIds,
    temperature,
  };
}

export function writeTprint(write: Write, history: TemperatureHistory): Promise<void> {
  const variables = stateVariables(history.nodeIds.length);
  const states = Array.from(history.times, (_, step): Folder => {
    const digits = String(step + 1);
    const path = `/tprint/d${digits.padStart(digits.length > 6 ? 8 : 6, "0")}`;
    return { path, variables, values: () => stateValues(history, step) };
  });
  return writeLsda(write, [metadataFolder, ...states]);
}
