import { InputError } from "../../base/input-error.ts";
import { inNumericOrder } from "../../base/numbered-names.ts";
import { counted, listed } from "../../base/wording.ts";
import type { TemperatureSink } from "../../model/temperatures.ts";
import { NodeColumns, type StatePiece } from "../node-columns.ts";
import { checkCount, checkedIds, indexOfDistinct, joinedIds } from "../stored-numbers.ts";
import { described, isVector } from "./finder.ts";
import type { Hdf5Source } from "./source.ts";
import { type DeclaredUnit, feedFor, warnOfTimeUnit } from "./units.ts";
import { stepsToRead } from "./unwritten.ts";
import { baseUnit, readVmapParts, systemTable, type VmapPart, vmapDataset } from "./vmap-parts.ts";

interface State {
  readonly path: string;
  readonly time: number;
  /** The group of the temperature variable in each part that has one. */
  readonly variables: { part: string; group: string }[];
}

const AT_NODES = 2;

function temperatureIn({ file, at, findings }: Hdf5Source, group: string): string | undefined {
  const names = file.children(group);
  if (names.includes("TEMPERATURE")) return "TEMPERATURE";
  const candidates = names.filter((name) => /^(nodal_?)?(temp(erature)?|nt\d*)$/i.test(name));
  if (candidates.length > 1) {
    const problem = `the temperature in ${group} could be any of ${listed(candidates, 12)}`;
    throw new InputError(at, problem, "Export one as TEMPERATURE, or name it with HDF5_Temperatures");
  }
  if (candidates.length === 1) findings.note(`${at.file}: the variable ${candidates[0]} is taken as the temperature`);
  return candidates[0];
}

/** By total time. Names only break ties: they are free text. */
function readStates(source: Hdf5Source, root: string): State[] {
  const { file, at, findings } = source;
  const paths = inNumericOrder(file.children(`${root}/VARIABLES`)).map((name) => `${root}/VARIABLES/${name}`);
  const states = paths.flatMap((path) => {
    const variables = inNumericOrder(file.children(path)).flatMap((part) => {
      const name = temperatureIn(source, `${path}/${part}`);
      return name ? { part, group: `${path}/${part}/${name}` } : [];
    });
    if (variables.length === 0) return [];
    const [time] = file.attribute(path, "MYTOTALTIME") ?? [];
    if (typeof time === "number") return { path, time, variables };
    throw new InputError(at, `${path} has no MYTOTALTIME that is a number`, "Export the states with their times");
  });
  if (states.length === 0) {
    const names = new Set(
      paths.flatMap((path) => file.children(path).flatMap((part) => file.children(`${path}/${part}`))),
    );
    const problem = `no state has a variable TEMPERATURE${names.size > 0 ? `, only ${listed([...names], 12)}` : ""}`;
    throw new InputError(at, problem, "Export nodal temperatures, or name a TemperatureFile that has them");
  }
  if (states.length < paths.length)
    findings.note(`${at.file}: left out for lack of temperatures: ${counted(paths.length - states.length, "state")}`);
  return states.sort((a, b) => a.time - b.time);
}

function readPiece(source: Hdf5Source, group: string, part: VmapPart | undefined): StatePiece {
  const { file, at } = source;
  const dataset = vmapDataset(source, `${group}/MYVALUES`);
  const [location = AT_NODES] = file.attribute(group, "MYLOCATION") ?? [];
  if (location !== AT_NODES || !isVector(dataset)) {
    const problem = `${described(dataset)}, with MYLOCATION ${location}, is not one value for each node`;
    throw new InputError(at, problem, "Export one temperature at each node");
  }
  checkCount(dataset.shape[0] ?? 1, "nodes", at);
  // A variable that covers its whole part need not list the nodes.
  const idsPath = `${group}/MYGEOMETRYIDS`;
  const ids =
    part && !file.dataset(idsPath) ? part.nodeIds : checkedIds(file.numbers(vmapDataset(source, idsPath)), idsPath, at);
  const offset = part?.nodeOffset ?? 0;
  return {
    variable: dataset.path,
    ids: offset === 0 ? ids : ids.map((id) => id + offset),
    values: file.numbers(dataset),
  };
}

function declaredUnit(source: Hdf5Source, root: string, group: string): DeclaredUnit | undefined {
  const [unitId] = source.file.attribute(group, "MYUNIT") ?? [];
  const own = systemTable(source, root, "UNITS").find((row) => row.myIdentifier === unitId);
  const base = baseUnit(source, root, "TEMPERATURE");
  if (own && own.myUnitSymbol !== base?.symbol) return { symbol: String(own.myUnitSymbol) };
  return base && { symbol: base.symbol, toKelvin: base };
}

export async function readVmapTemperatures(
  source: Hdf5Source,
  root: string,
  sink: TemperatureSink,
  givenUnit: string | undefined,
): Promise<void> {
  const { at, findings, progress } = source;
  const all = readStates(source, root);
  const states = all.slice(0, stepsToRead(source, all.length));
  const parts = new Map(readVmapParts(source, root).parts.map((part) => [part.name, part]));
  const { group } = states[0].variables[0];
  const dataset = vmapDataset(source, `${group}/MYVALUES`);
  const feed = feedFor(source, sink, { dataset, declared: declaredUnit(source, root, group), givenUnit });
  const time = baseUnit(source, root, "TIME");
  if (time && time.scale !== 1) warnOfTimeUnit(source, time.symbol);
  let columns: NodeColumns | undefined;
  for (const [step, state] of states.entries()) {
    await progress(step / states.length);
    const pieces = state.variables.map(({ part, group }) => readPiece(source, group, parts.get(part)));
    if (!columns) {
      if (parts.size === 0)
        indexOfDistinct(
          joinedIds(pieces.map(({ ids }) => ids)),
          `${state.path}, having no geometry to tell parts apart,`,
          at,
        );
      columns = new NodeColumns(pieces, at, findings, "Give parts that only touch node ids of their own");
      sink.columns(columns.ids, at);
    }
    feed(step, state.time, columns.gather(state.path, pieces));
  }
}
