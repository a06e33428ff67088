// A VMAP file is read by its own rules, unless the HDF5_... keys name the datasets.
import type { Findings } from "../../base/findings.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import type { CurveRequest, Hdf5Paths } from "../format.ts";
import type { GivenPath } from "./paths.ts";
import { readPlainMesh } from "./plain-mesh.ts";
import { readPlainTemperatures } from "./plain-temperatures.ts";
import type { Hdf5Mesh } from "./shell-mesh.ts";
import { type Hdf5Source, withHdf5 } from "./source.ts";
import { readVmapMesh } from "./vmap-mesh.ts";
import { vmapRoot } from "./vmap-parts.ts";
import { readVmapTemperatures } from "./vmap-temperatures.ts";

function rootToUse(
  { file, at, findings }: Hdf5Source,
  overriding: GivenPath | undefined,
  idle: GivenPath | undefined,
): string | undefined {
  const root = overriding ? undefined : vmapRoot(file);
  if (root) findings.note(`${at.file} is read as VMAP`);
  if (root && idle) findings.warn(`this key has no effect on ${at.file}, which is read as VMAP`, idle.at);
  return root;
}

export function readHdf5Mesh(
  inputs: Inputs,
  named: NamedFile,
  paths: Hdf5Paths,
  findings: Findings,
): Promise<Hdf5Mesh> {
  return withHdf5(inputs, named, (open) => {
    const source = { ...open, findings };
    const root = rootToUse(source, paths.coordinates ?? paths.elements, paths.partIds);
    return root ? readVmapMesh(source, root) : readPlainMesh(source, paths);
  });
}

/** With TemperatureUnit the values are passed on as stored; otherwise a unit that the file declares becomes Celsius. */
export function readHdf5Temperatures(
  inputs: Inputs,
  named: NamedFile,
  { keys, sinkFor, findings }: CurveRequest,
): Promise<void> {
  const { hdf5Paths: paths = {}, temperatureUnit: givenUnit, hdf5LastStep: lastStep, timePerStep } = keys;
  return withHdf5(inputs, named, (open) => {
    const source = { ...open, findings, lastStep, mayCountSteps: timePerStep !== undefined };
    const root = rootToUse(source, paths.temperatures, paths.times ?? paths.nodeIds);
    return root
      ? readVmapTemperatures(source, root, sinkFor({}), givenUnit)
      : readPlainTemperatures(source, paths, sinkFor, givenUnit);
  });
}
