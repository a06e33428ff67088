// Temperatures from one table, or from a dataset for each step.
import { InputError } from "../../base/input-error.ts";
import { NUMBER_IN_NAME } from "../../base/numbered-names.ts";
import { nameOf } from "../../io/paths.ts";
import type { SinkFor, StepCount, TemperatureSink } from "../../model/temperatures.ts";
import type { Hdf5Paths } from "../format.ts";
import { NodeColumns } from "../node-columns.ts";
import { checkedIds } from "../stored-numbers.ts";
import { COORDINATES, described, Finder, isNumeric, isVector } from "./finder.ts";
import { type Hdf5Dataset, sizeOfShape, wholeOf } from "./library/file.ts";
import { countedNodeIds, findNodeIds, findStepNodeIds, readNodeIds } from "./node-ids.ts";
import { absolute, expand, splitHint } from "./paths.ts";
import type { Hdf5Source } from "./source.ts";
import { type StoredTable, streamTable } from "./stream-table.ts";
import { readTimes, type StepTimes } from "./times.ts";
import { type Feed, feedFor, unitAttribute } from "./units.ts";
import { stepsToRead } from "./unwritten.ts";

const KEY = "HDF5_Temperatures";
const ORDERS = ["StepsFirst", "NodesFirst"] as const;
const TEMPERATURE = /temp(?!late|s$)[a-z]*$|\/(t|nt|temps)$|^temp[a-z]*\/(values?|data|step|state|)$/;

/** (steps, nodes) and (steps, nodes, 1) alike. */
const hasTwoAxes = ({ shape }: Hdf5Dataset): boolean => shape.length >= 2 && sizeOfShape(shape.slice(2)) === 1;

/** Lists of one step each become a pattern, with * for the last number that tells them apart. */
function patternsOf(lists: readonly Hdf5Dataset[]): string[] {
  const families = new Map<string, string[]>();
  for (const { path } of lists) {
    const family = path.replace(NUMBER_IN_NAME, "*");
    if (!families.get(family)?.push(path)) families.set(family, [path]);
  }
  return [...families.values()].flatMap((paths) => {
    const numbers = paths.map((path) => path.match(NUMBER_IN_NAME) ?? []);
    const varying = numbers[0].findLastIndex((number, place) => numbers.some((other) => other[place] !== number));
    const patterns = paths.map((path) => {
      let place = 0;
      return path.replace(NUMBER_IN_NAME, (number) => (place++ === varying ? "*" : number));
    });
    return [...new Set(patterns)];
  });
}

function findTemperatures(finder: Finder): string {
  // A list named "t" is the time.
  const named = finder
    .named(TEMPERATURE)
    .filter((each) => isNumeric(each) && sizeOfShape(each.shape) > 1 && !(nameOf(each.path) === "t" && isVector(each)));
  const isTable = (each: Hdf5Dataset): boolean => hasTwoAxes(each) && !isVector(each);
  const path = finder.only(KEY, [
    ...named.filter(isTable).map((each) => each.path),
    ...patternsOf(named.filter(isVector)),
  ]);
  if (path !== undefined) return path;
  throw finder.notFound(
    KEY,
    "temperatures",
    finder.all.filter((each) => each.type.startsWith("float") && sizeOfShape(each.shape) > 1),
  );
}

function checkUnpacked({ file, at }: Hdf5Source, { path }: Hdf5Dataset): void {
  for (const [name, neutral] of Object.entries({ scale_factor: 1, add_offset: 0 })) {
    const [value = neutral] = file.attribute(path, name) ?? [];
    if (value === neutral) continue;
    throw new InputError(at, `${path} is packed: it has the ${name} ${value}`, "Store the temperatures themselves");
  }
}

/** Without ids, only the count can show that the values are not those of the nodes, but of the elements, say. */
function countedIds(finder: Finder, dataset: Hdf5Dataset, count: number): Int32Array {
  const points = finder.named(COORDINATES.name).filter((each) => isNumeric(each) && COORDINATES.fits(each));
  if (points.length === 0 || points.some(({ shape }) => sizeOfShape(shape) === 3 * count))
    return countedNodeIds(finder.source, count);
  const problem = `${described(dataset)} does not hold a value for each node of ${described(points[0])}`;
  throw new InputError(
    finder.source.at,
    problem,
    `Set ${KEY} to temperatures at the nodes, or name their HDF5_NodeIds`,
  );
}

function layOutTable(
  finder: Finder,
  paths: Hdf5Paths,
  dataset: Hdf5Dataset,
  order?: (typeof ORDERS)[number],
): StoredTable & StepTimes {
  const { at, findings } = finder.source;
  const { path, shape } = dataset;
  const stepAxes = order ? [ORDERS.indexOf(order)] : [0, 1];
  const nodeCounts = stepAxes.map((axis) => shape[1 - axis]);
  const idList = findNodeIds(finder, paths.nodeIds, dataset, nodeCounts);
  const foundIds = idList && readNodeIds(finder.source, idList);
  const possible = stepAxes.filter((axis) => !foundIds || shape[1 - axis] === foundIds.length);
  const { times, steps } = readTimes(
    finder,
    paths.times,
    path,
    possible.map((axis) => shape[axis]),
  );
  const fitting = possible.filter((axis) => shape[axis] === times.length);
  if (fitting.length > 1 && times.length > 1) {
    const problem = `${described(dataset)} is square, so its rows could be steps or nodes`;
    throw new InputError(at, problem, `Set ${KEY} to ${ORDERS.map((each) => `${path};${each}`).join(" or ")}`);
  }
  const stepsFirst = fitting[0] === 0;
  if (!order) findings.note(`${at.file}: ${path} has a row for each ${stepsFirst ? "step" : "node"}`);
  const nodeIds = foundIds ?? countedIds(finder, dataset, shape[1 - fitting[0]]);
  return { dataset, stepsFirst, times: times.slice(0, stepsToRead(finder.source, times.length)), steps, nodeIds };
}

/** Where each step lists its own nodes, their order may change from step to step. */
async function streamLists(
  finder: Finder,
  paths: Hdf5Paths,
  { pattern, datasets }: { pattern: string; datasets: Hdf5Dataset[] },
  open: (steps: StepCount | undefined) => [TemperatureSink, Feed],
): Promise<void> {
  const { source } = finder;
  const { file, at, findings, progress } = source;
  const depth = pattern.split("/").findLastIndex((name) => name.includes("*")) + 1;
  const groupOf = (path: string): string => path.split("/", depth).join("/");
  const groups =
    depth > 0 ? { pattern: groupOf(pattern), paths: datasets.map(({ path }) => groupOf(path)) } : undefined;
  const { times, steps } = readTimes(finder, paths.times, pattern, [datasets.length], groups);
  const [sink, feed] = open(steps);
  // Read before anything is sized by it, to prove that the file backs this many nodes.
  const nodeCount = file.slab(datasets[0], wholeOf(datasets[0])).length;
  const idLists = findStepNodeIds(finder, paths.nodeIds, datasets);
  let ids = idLists ? readNodeIds(source, idLists[0]) : countedIds(finder, datasets[0], nodeCount);
  let columns: NodeColumns | undefined;
  for (const [step, dataset] of datasets.slice(0, stepsToRead(source, datasets.length)).entries()) {
    await progress(step / datasets.length);
    if (idLists && step > 0 && idLists[step] !== idLists[step - 1])
      ids = checkedIds(file.numbers(idLists[step]), idLists[step].path, at);
    const pieces = [{ variable: dataset.path, ids, values: file.slab(dataset, wholeOf(dataset)) }];
    if (!columns) {
      columns = new NodeColumns(pieces, at, findings);
      sink.columns(columns.ids, at);
    }
    feed(step, times[step], columns.gather(dataset.path, pieces));
  }
}

export async function readPlainTemperatures(
  source: Hdf5Source,
  paths: Hdf5Paths,
  sinkFor: SinkFor,
  givenUnit: string | undefined,
): Promise<void> {
  const { file, at } = source;
  const finder = new Finder(source);
  const [given, order] = splitHint(paths.temperatures, ORDERS);
  const pattern = absolute(given?.value ?? findTemperatures(finder));
  const datasets = expand(file, pattern).flatMap((path) => file.dataset(path) ?? []);
  if (datasets.length === 0) throw finder.unknown(given ?? { value: pattern, at });
  const [first] = datasets;
  const count = sizeOfShape(first.shape);
  const isTable = !pattern.includes("*") && hasTwoAxes(first);
  const misfit = datasets.find(
    (each) => !isNumeric(each) || count === 0 || sizeOfShape(each.shape) !== count || !(isTable || isVector(each)),
  );
  if (misfit) {
    const problem = `${described(misfit)} does not hold one temperature for each node and step`;
    throw new InputError(
      given?.at ?? at,
      problem,
      `Set ${KEY} to a table of steps and nodes, or to equally long lists`,
    );
  }
  checkUnpacked(source, first);
  const symbol = unitAttribute(source, first.path);
  const open = (steps: StepCount | undefined): [TemperatureSink, Feed] => {
    const sink = sinkFor({ steps });
    return [sink, feedFor(source, sink, { dataset: first, declared: symbol ? { symbol } : undefined, givenUnit })];
  };
  if (!isTable) return streamLists(finder, paths, { pattern, datasets }, open);
  const table = layOutTable(finder, paths, first, order);
  return streamTable(source, table, ...open(table.steps));
}
