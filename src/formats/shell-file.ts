// The model file of any format that holds plain shells in parts, and no sections or states.
import { positionsWhere } from "../base/column.ts";
import type { NumbersType } from "../kernels/heap.ts";
import { allocate } from "../kernels/memory.ts";
import { vectorAt } from "../model/affine.ts";
import { IdSets } from "../model/id-sets.ts";
import { Labels } from "../model/labels.ts";
import { meshOfShells, type PlainShells } from "../model/mesh.ts";
import type { Model } from "../model/model.ts";
import { type RowForm, STRAIN, STRESS } from "../model/state.ts";
import type { ModelFile, Parts } from "./model-file.ts";

function pick<T extends Int32Array | Float64Array>(values: T, chosen: Int32Array, width = 1): T {
  const picked = allocate(values.constructor as NumbersType<T>, width * chosen.length);
  for (let entry = 0; entry < chosen.length; entry++)
    for (let k = 0; k < width; k++) picked[width * entry + k] = values[width * chosen[entry] + k];
  return picked;
}

/** A copy of the shells of some parts, with the nodes that they use. */
export function shellsOfParts(shells: PlainShells, parts: Parts): PlainShells {
  const chosen = positionsWhere(shells.partIds.length, (element) => !parts || parts.has(shells.partIds[element]));
  const corners = pick(shells.corners, chosen, 4);
  const positions = new Int32Array(shells.nodeIds.length);
  for (const node of corners) positions[node] = 1;
  const used = positionsWhere(positions.length, (node) => positions[node] === 1);
  for (let at = 0; at < used.length; at++) positions[used[at]] = at;
  for (let at = 0; at < corners.length; at++) corners[at] = positions[corners[at]];
  return {
    nodeIds: pick(shells.nodeIds, used),
    xyz: pick(shells.xyz, used, 3),
    elementIds: pick(shells.elementIds, chosen),
    partIds: pick(shells.partIds, chosen),
    corners,
  };
}

/** Ids are distinct, and every node of `shells` is a corner. */
export function shellFile(path: string, shells: PlainShells, partTitles: ReadonlyMap<number, string>): ModelFile {
  const titleOf = (part: number): string => partTitles.get(part) ?? "";
  const select = (parts: Parts, _: unknown, isLast: boolean): Model => {
    const mesh = meshOfShells(isLast && !parts ? shells : shellsOfParts(shells, parts));
    const recordOf = allocate(Int32Array, mesh.elementIds.length).fill(-1);
    const none = (form: RowForm) => ({ form, records: new Int32Array(0), pages: [], hasLongNumbers: false, recordOf });
    return {
      file: path,
      mesh,
      parts: new Map(Array.from(new Set(mesh.partIds), (id) => [id, { title: titleOf(id), cautions: [] }])),
      stress: none(STRESS),
      strain: none(STRAIN),
    };
  };
  return {
    path,
    labels: new Labels(),
    partSets: new IdSets("part"),
    includes: [],
    shellParts: shells.partIds,
    solidCount: 0,
    holds: { stress: false, strain: false },
    usedCurveIds: new Set(),
    isLent: false,
    partIds: () => [...new Set([...partTitles.keys(), ...new Set(shells.partIds)])],
    titleOf,
    nodeAt(id) {
      const node = shells.nodeIds.indexOf(id);
      return node < 0 ? undefined : vectorAt(shells.xyz, node);
    },
    select,
  };
}
