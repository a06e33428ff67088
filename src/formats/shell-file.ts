// The model file of any format that holds plain shells in parts, and no sections or states.
import { IdIndex } from "../kernels/id-index.ts";
import { allocate, copyOf } from "../kernels/memory.ts";
import { withScratch } from "../kernels/scratch.ts";
import { countIds, marksOf, pick, positionsOfMarks } from "../kernels/selection.ts";
import { vectorAt } from "../model/affine.ts";
import { IdSets } from "../model/id-sets.ts";
import { Labels } from "../model/labels.ts";
import { meshOfShells, type PlainShells } from "../model/mesh.ts";
import type { Model } from "../model/model.ts";
import { type RowForm, STRAIN, STRESS } from "../model/state.ts";
import type { ModelFile, Parts } from "./model-file.ts";

function copyChosen<T extends Int32Array | Float64Array>(values: T, chosen: Int32Array | undefined, width = 1): T {
  return chosen ? pick(values, chosen, width) : copyOf(values);
}

/** A copy of the shells of some parts, with the nodes that they use. Of nodes with equal ids, corners name the first. */
export function shellsOfParts({ nodeIds, xyz, elementIds, partIds, corners }: PlainShells, parts: Parts): PlainShells {
  const chosen = parts && positionsOfMarks(marksOf(partIds, parts));
  const nodes = pick(nodeIds, pick(corners, chosen, 4));
  const used = withScratch((scratch) => {
    const [isUsed, ranks] = [
      scratch.array(Uint8Array, nodeIds.length).fill(0),
      scratch.array(Int32Array, nodeIds.length),
    ];
    scratch.wasm.findNodes(new IdIndex(nodeIds), nodes, isUsed);
    const positions = positionsOfMarks(isUsed, ranks);
    if (positions) scratch.wasm.renumberNodes(nodes, ranks);
    return positions;
  });
  return {
    nodeIds: copyChosen(nodeIds, used),
    xyz: copyChosen(xyz, used, 3),
    elementIds: copyChosen(elementIds, chosen),
    partIds: copyChosen(partIds, chosen),
    corners: nodes,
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
      parts: new Map(Array.from(countIds(mesh.partIds).keys(), (id) => [id, { title: titleOf(id), cautions: [] }])),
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
    holds: { stress: false, strain: false },
    usedCurveIds: new Set(),
    isLent: false,
    partIds: () => [...new Set([...partTitles.keys(), ...countIds(shells.partIds).keys()])],
    titleOf,
    nodeAt(id) {
      const node = shells.nodeIds.indexOf(id);
      return node < 0 ? undefined : vectorAt(shells.xyz, node);
    },
    select,
  };
}
