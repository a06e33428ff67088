// A shell mesh from tables of coordinates and corner nodes.

import { InputError, type Place } from "../../base/input-error.ts";
import { listed } from "../../base/wording.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import type { Hdf5Paths } from "../format.ts";
import { checkCount, checkedIds, indexOfDistinct, type NumberArray } from "../stored-numbers.ts";
import { COORDINATES, described, Finder, hasWidth, idName, isInteger, isVector, type WantedDataset } from "./finder.ts";
import { type Hdf5Dataset, sizeOfShape } from "./library/file.ts";
import { countedNodeIds, findNodeIds, readNodeIds } from "./node-ids.ts";
import { type GivenPath, splitHint } from "./paths.ts";
import { type Hdf5Mesh, missingNode, shellMesh } from "./shell-mesh.ts";
import type { Hdf5Source } from "./source.ts";

const NUMBERINGS = ["ids", "rows0", "rows1"] as const;
type Numbering = (typeof NUMBERINGS)[number];
const MEANINGS = { ids: "node ids", rows0: "node rows counted from 0", rows1: "node rows counted from 1" };

const ELEMENTS: WantedDataset = {
  key: "HDF5_Elements",
  needs: "three or four corner nodes for each shell",
  name: /(conn|elem|shell|cell|quad|tria|face|topolog)[a-z]*$|^(elem|shell|cell)[a-z]*\/node[a-z]*$/,
  fits: (dataset) => isInteger(dataset) && hasWidth(dataset, [3, 4]),
};
const ELEMENT_IDS = new RegExp(`${idName("element|elem|shell|cell")}|/eids?$`);
const PART_IDS = new RegExp(`${idName("part|property")}|/(pid|part)s?$`);

interface Table {
  readonly rows: number;
  readonly width: number;
  readonly values: NumberArray;
}

/** A row for each node or element, also where a Fortran program has stored a column for each. */
function readTable(
  { file, at, findings }: Hdf5Source,
  dataset: Hdf5Dataset,
  widths: number[],
  what: "nodes" | "elements",
): Table {
  const byRows = widths.includes(dataset.shape[1]);
  const [rows, width] = byRows ? dataset.shape : dataset.shape.toReversed();
  checkCount(rows, what, at);
  if (!byRows || widths.includes(rows)) {
    findings.note(`${at.file}: the ${byRows ? "rows" : "columns"} of ${dataset.path} are taken as ${what}`);
  }
  const stored = file.numbers(dataset);
  const values = byRows ? stored : stored.map((_, index) => stored[(index % width) * rows + Math.floor(index / width)]);
  return { rows, width, values };
}

/** Node positions, -1 where there is no such node. A fourth value that is below every node marks a triangle. */
function cornersBy(numbering: Numbering, { rows, width, values }: Table, nodeIds: Int32Array): Int32Array {
  const index = numbering === "ids" ? new IdIndex(nodeIds) : undefined;
  const lowest = numbering === "rows0" ? 0 : 1;
  const corners = new Int32Array(4 * rows);
  for (let row = 0; row < rows; row++) {
    for (let corner = 0; corner < 4; corner++) {
      const isRepeat = corner === 3 && (width === 3 || values[row * width + 3] < lowest);
      const value = values[row * width + (isRepeat ? 2 : corner)];
      const node = index ? index.find(value) : value - lowest;
      corners[4 * row + corner] = node >= 0 && node < nodeIds.length ? node : -1;
    }
  }
  return corners;
}

interface Connectivity {
  readonly path: string;
  readonly table: Table;
  readonly elementIds: Int32Array;
}

function resolveCorners(
  { at, findings }: Hdf5Source,
  { path, table, elementIds }: Connectivity,
  nodeIds: Int32Array,
  hint?: Numbering,
): Int32Array {
  const readings = (hint ? [hint] : NUMBERINGS).map((numbering) => {
    const corners = cornersBy(numbering, table, nodeIds);
    return { numbering, corners, misses: corners.reduce((sum, node) => sum + (node < 0 ? 1 : 0), 0) };
  });
  const [best] = readings.toSorted((a, b) => a.misses - b.misses);
  if (best.misses > 0) {
    const corner = best.corners.indexOf(-1);
    throw missingNode(elementIds[corner >> 2], table.values[(corner >> 2) * table.width + (corner & 3)], at);
  }
  const possible = readings.filter(({ misses }) => misses === 0);
  if (possible.some(({ corners }) => corners.some((node, corner) => node !== best.corners[corner]))) {
    const problem = `${path} could hold ${possible.map(({ numbering }) => MEANINGS[numbering]).join(" or ")}`;
    const choices = possible.map(({ numbering }) => `${path};${numbering}`);
    throw new InputError(at, problem, `Set HDF5_Elements to ${choices.join(" or ")}`);
  }
  if (!hint) findings.note(`${at.file}: ${path} holds ${MEANINGS[best.numbering]}; no other reading fits`);
  return best.corners;
}

const isListOf = (count: number) => (dataset: Hdf5Dataset) => isVector(dataset) && sizeOfShape(dataset.shape) === count;

function readIds({ file }: Hdf5Source, dataset: Hdf5Dataset, at: Place): Int32Array {
  return checkedIds(file.numbers(dataset), dataset.path, at);
}

function elementIdsOf(finder: Finder, count: number): Int32Array {
  const { at, findings } = finder.source;
  const candidates = finder.named(ELEMENT_IDS).filter(isInteger).filter(isListOf(count));
  if (candidates.length !== 1) {
    const paths = listed(candidates.map(({ path }) => path));
    if (paths) findings.warn(`the element ids could be any of ${paths}, so the elements are numbered from 1`, at);
    else findings.note(`${at.file}: no element ids were found, so the elements are numbered from 1`);
    return new Int32Array(count).map((_, row) => row + 1);
  }
  findings.note(`${at.file}: element ids are taken from ${candidates[0].path}`);
  const ids = readIds(finder.source, candidates[0], at);
  indexOfDistinct(ids, candidates[0].path, at);
  return ids;
}

function partIdsOf(finder: Finder, given: GivenPath | undefined, count: number): Int32Array {
  const { at, findings } = finder.source;
  const needs = `the part ids of ${count} elements`;
  const dataset = finder.optional({ key: "HDF5_PartIds", needs, name: PART_IDS, fits: isListOf(count) }, given);
  if (dataset) return readIds(finder.source, dataset, at);
  findings.note(`${at.file}: no part ids were found, so all elements are in part 1; HDF5_PartIds names them`);
  return new Int32Array(count).fill(1);
}

/** Some programs keep triangles and quadrilaterals apart. */
function warnOfOtherElements(finder: Finder, used: Hdf5Dataset): void {
  const others = finder.named(ELEMENTS.name).filter((each) => ELEMENTS.fits(each) && each.path !== used.path);
  if (others.length === 0) return;
  const { at, findings } = finder.source;
  findings.warn(`only ${used.path} is read as shells, not ${listed(others.map(described))}`, at);
}

export function readPlainMesh(source: Hdf5Source, paths: Hdf5Paths): Hdf5Mesh {
  const finder = new Finder(source);
  const points = finder.required(COORDINATES, paths.coordinates);
  const coordinates = readTable(source, points, [3], "nodes");
  const idList = findNodeIds(finder, paths.nodeIds, points, [coordinates.rows]);
  const nodeIds = idList ? readNodeIds(source, idList) : countedNodeIds(source, coordinates.rows);
  const [givenElements, numbering] = splitHint(paths.elements, NUMBERINGS);
  const elements = finder.required(ELEMENTS, givenElements);
  warnOfOtherElements(finder, elements);
  const table = readTable(source, elements, [3, 4], "elements");
  const elementIds = elementIdsOf(finder, table.rows);
  const corners = resolveCorners(source, { path: elements.path, table, elementIds }, nodeIds, numbering);
  const partIds = partIdsOf(finder, paths.partIds, table.rows);
  const xyz = new Float64Array(coordinates.values);
  return { mesh: shellMesh({ nodeIds, xyz, elementIds, partIds, corners }, source.at), partTitles: new Map() };
}
