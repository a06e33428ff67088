// Which nodes the rows of a dataset belong to. Mesh and results may each have a list of their own, in another order.
import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { folderOf, nameOf } from "../../io/paths.ts";
import { checkCount, checkedIds, indexOfDistinct } from "../stored-numbers.ts";
import { type Finder, idName, isInteger, isNumeric, isVector, plainName } from "./finder.ts";
import { type Hdf5Dataset, sizeOfShape } from "./library/file.ts";
import { expand, type GivenPath } from "./paths.ts";
import type { Hdf5Source } from "./source.ts";

const KEY = "HDF5_NodeIds";
const NAME = new RegExp(`${idName("node|nodal|grid|point|vertex|knoten")}|/n(ode|id)s?$|^(mesh|geometry|model)?/ids?$`);

const isListOf = (counts: readonly number[]) => (each: Hdf5Dataset) =>
  isNumeric(each) && isVector(each) && counts.includes(sizeOfShape(each.shape));

/** The one list in the dataset's own group that is named like node ids. */
function listBeside({ file }: Hdf5Source, owner: Hdf5Dataset, counts: readonly number[]): Hdf5Dataset | undefined {
  const group = folderOf(owner.path);
  const lists = file
    .children(group)
    .filter((name) => NAME.test(plainName(group + name)) && group + name !== owner.path)
    .flatMap((name) => file.dataset(group + name) ?? [])
    .filter(isListOf(counts));
  return lists.length === 1 ? lists[0] : undefined;
}

function areEqual({ file }: Hdf5Source, a: Hdf5Dataset, b: Hdf5Dataset): boolean {
  if (a.path === b.path) return true;
  const [first, second] = [file.numbers(a), file.numbers(b)];
  return first.length === second.length && first.every((id, row) => id === second[row]);
}

/** `counts` are the numbers of nodes that `owner` allows. Undefined if the file has no ids. */
export function findNodeIds(
  finder: Finder,
  given: GivenPath | undefined,
  owner: Hdf5Dataset,
  counts: readonly number[],
): Hdf5Dataset | undefined {
  const { source } = finder;
  const beside = listBeside(source, owner, counts);
  // A pattern names the lists of the steps, and says nothing of other datasets.
  const named = given?.value.includes("*") ? undefined : given;
  if (beside && !named) {
    finder.only(KEY, [beside.path]);
    return beside;
  }
  const fits = isListOf(counts);
  const needs = `the ids of ${[...new Set(counts)].join(" or ")} nodes`;
  const dataset = finder.optional({ key: KEY, needs, name: NAME, fits }, named);
  if (dataset && beside && !areEqual(source, dataset, beside)) {
    const text = `the nodes of ${owner.path} are taken from ${dataset.path}, though ${beside.path} beside it differs`;
    source.findings.warn(text, named?.at);
  }
  if (dataset) return dataset;
  const unnamed = finder.all.filter(
    (each) =>
      isInteger(each) &&
      fits(each) &&
      each.path !== owner.path &&
      !/(elem|shell|part|pid|step|time|temp)[^/]*$/i.test(each.path),
  );
  if (unnamed.length > 0) throw finder.notFound(KEY, needs, unnamed);
  return undefined;
}

/** A list for each step: the same one throughout, unless the steps have their own. */
export function findStepNodeIds(
  finder: Finder,
  given: GivenPath | undefined,
  steps: readonly Hdf5Dataset[],
): Hdf5Dataset[] | undefined {
  const { source } = finder;
  const counts = [sizeOfShape(steps[0].shape)];
  if (given?.value.includes("*")) {
    const lists = expand(source.file, given.value).flatMap((path) => source.file.dataset(path) ?? []);
    if (lists.length === steps.length && lists.every(isListOf(counts))) return lists;
    const problem = `${given.value} does not hold ${counted(counts[0], "id")} for each of ${counted(steps.length, "step")}`;
    throw new InputError(given.at, problem, `Check ${KEY}`);
  }
  let list = findNodeIds(finder, given, steps[0], counts);
  if (!list) return undefined;
  const lists: Hdf5Dataset[] = [];
  // One that the key names in the first step's group is no proof that later steps keep its order.
  const ownLists = !given || folderOf(list.path) === folderOf(steps[0].path);
  for (const [step, dataset] of steps.entries()) {
    const isNewGroup = step > 0 && folderOf(dataset.path) !== folderOf(steps[step - 1].path);
    if (ownLists && isNewGroup) list = namesake(source, list, dataset) ?? listBeside(source, dataset, counts) ?? list;
    lists.push(list);
  }
  return lists;
}

function namesake({ file }: Hdf5Source, list: Hdf5Dataset, step: Hdf5Dataset): Hdf5Dataset | undefined {
  return file.dataset(folderOf(step.path) + nameOf(list.path));
}

export function readNodeIds({ file, at }: Hdf5Source, list: Hdf5Dataset): Int32Array {
  checkCount(sizeOfShape(list.shape), "nodes", at);
  const ids = checkedIds(file.numbers(list), list.path, at);
  indexOfDistinct(ids, list.path, at);
  return ids;
}

export function countedNodeIds({ at, findings }: Hdf5Source, count: number): Int32Array {
  checkCount(count, "nodes", at);
  findings.warn(`no node ids were found, so the nodes are numbered from 1 in file order; ${KEY} names them`, at);
  return new Int32Array(count).map((_, row) => row + 1);
}
