// The parts of a VMAP file with their nodes. Mesh and temperatures share this, so that they number nodes alike.

import { InputError } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { inNumericOrder } from "../../base/numbered-names.ts";
import { listed } from "../../base/wording.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { checkCount, checkedIds, indexOfDistinct, joinedIds } from "../stored-numbers.ts";
import { described } from "./finder.ts";
import { type Hdf5Dataset, type Hdf5File, sizeOfShape } from "./library/file.ts";
import type { Hdf5Source } from "./source.ts";

export interface VmapPart {
  readonly name: string;
  /** As in the file. */
  readonly nodeIds: Int32Array;
  /** What is added to them, to keep them apart from those of other parts. */
  readonly nodeOffset: number;
}

export function vmapRoot(file: Hdf5File): string | undefined {
  return ["/VMAP/SIMULATION", "/VMAP"].find((root) =>
    file.children(root).some((name) => name === "GEOMETRY" || name === "VARIABLES"),
  );
}

export function vmapDataset({ file, at }: Hdf5Source, path: string): Hdf5Dataset {
  const dataset = file.dataset(path);
  if (dataset) return dataset;
  throw new InputError(at, `this VMAP file lacks ${path}`, "Export it again, or name its datasets with the HDF5_ keys");
}

/** The rows of a table under SYSTEM; none if it is absent. */
export function systemTable({ file }: Hdf5Source, root: string, name: string): Record<string, unknown>[] {
  const dataset = file.dataset(`${root}/SYSTEM/${name}`) ?? file.dataset(`/VMAP/SYSTEM/${name}`);
  return dataset?.type === "compound" ? (file.values(dataset) as Record<string, unknown>[]) : [];
}

export function baseUnit(
  source: Hdf5Source,
  root: string,
  quantity: string,
): { symbol: string; scale: number; offset: number } | undefined {
  const row = systemTable(source, root, "UNITSYSTEM").find(
    (each) => String(each.myUnitQuantity).toUpperCase() === quantity,
  );
  return row && { symbol: String(row.myUnitSymbol), scale: Number(row.mySIScale), offset: Number(row.mySIShift) };
}

/** Offsets that put each part's ids above those of the part before. */
export function offsetsApart(
  { at, findings }: Hdf5Source,
  what: "node" | "element",
  idsByPart: readonly Int32Array[],
): number[] {
  let highest = 0;
  const offsets = idsByPart.map((ids) => {
    const offset = highest;
    highest += ids.reduce((most, id) => Math.max(most, id), 0);
    return offset;
  });
  if (highest > LIMITS.id) {
    throw new InputError(
      at,
      `${what} ids repeat between parts and are too large to be moved apart`,
      "Renumber the model",
    );
  }
  findings.warn(
    `${what} ids repeat between parts, so those of each part in turn are raised by ${listed(offsets, 20)}`,
    at,
  );
  return offsets;
}

function readPoints(source: Hdf5Source, group: string): { ids: Int32Array; xyz: Float64Array } {
  const { file, at } = source;
  const identifiers = vmapDataset(source, `${group}/MYIDENTIFIERS`);
  const coordinates = vmapDataset(source, `${group}/MYCOORDINATES`);
  checkCount(sizeOfShape(identifiers.shape), "nodes", at);
  const ids = checkedIds(file.numbers(identifiers), identifiers.path, at);
  indexOfDistinct(ids, identifiers.path, at);
  const [rows, width] = coordinates.shape;
  if (rows !== ids.length || coordinates.shape.length !== 2 || (width !== 2 && width !== 3)) {
    throw new InputError(
      at,
      `${described(coordinates)} does not hold the coordinates of ${ids.length} nodes`,
      "Export the file again",
    );
  }
  const stored = file.numbers(coordinates);
  const xyz = new Float64Array(3 * rows);
  for (let index = 0; index < stored.length; index++)
    xyz[3 * Math.floor(index / width) + (index % width)] = stored[index];
  return { ids, xyz };
}

/** An id that several parts have is one shared node, unless any such id stands for two places. */
export function readVmapParts(source: Hdf5Source, root: string): { parts: VmapPart[]; xyz: Float64Array } {
  const names = inNumericOrder(source.file.children(`${root}/GEOMETRY`));
  const points = names.map((name) => readPoints(source, `${root}/GEOMETRY/${name}/POINTS`));
  const idsByPart = points.map(({ ids }) => ids);
  const ids = joinedIds(idsByPart);
  checkCount(ids.length, "nodes", source.at);
  const xyz = new Float64Array(3 * ids.length);
  let filled = 0;
  for (const part of points) {
    xyz.set(part.xyz, filled);
    filled += part.xyz.length;
  }
  let clash = false;
  new IdIndex(ids, (node, first) => {
    for (let axis = 0; axis < 3; axis++) clash ||= xyz[3 * node + axis] !== xyz[3 * first + axis];
  });
  const offsets = clash ? offsetsApart(source, "node", idsByPart) : [];
  return {
    xyz,
    parts: names.map((name, part) => ({ name, nodeIds: idsByPart[part], nodeOffset: offsets[part] ?? 0 })),
  };
}
