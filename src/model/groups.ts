// Elements that are alike, so that what is the same for them is decided once.
import type { Scratch, Struct } from "../kernels/scratch.ts";
import type { Mesh } from "./mesh.ts";

/** Numbered in the order of their first elements. The arrays lie in scratch memory. */
export interface Groups {
  readonly groupOf: Int32Array;
  readonly firsts: Int32Array;
}

export interface PartGroups extends Groups {
  /** The part of each group. */
  readonly ids: readonly number[];
}

/** `fill` calls a kernel that enters each element's key; see assembly/model/groups.ts. */
export function groupElements(scratch: Scratch, count: number, fill: (table: Struct<"GroupTable">) => boolean): Groups {
  const groupOf = scratch.array(Int32Array, count);
  for (let most = 1 << 10; ; most *= 8) {
    const firsts = scratch.array(Int32Array, most);
    const lookUp = {
      keyStarts: scratch.array(Int32Array, most + 1).fill(0, 0, 1),
      keys: scratch.array(Float64Array, 4 * most),
      slots: scratch.array(Int32Array, 2 * most).fill(0),
    };
    const table = scratch.pin("GroupTable", { groupOf, firsts, ...lookUp, count: 0, latest: 0 });
    const fits = fill(table);
    for (const { byteOffset } of Object.values(lookUp)) scratch.free(byteOffset);
    if (fits) return { groupOf, firsts: firsts.subarray(0, table.count) };
  }
}

export function groupByPart(scratch: Scratch, { partIds }: Mesh): PartGroups {
  const groups = groupElements(scratch, partIds.length, (table) => scratch.wasm.groupByValue(table, partIds));
  return { ...groups, ids: Array.from(groups.firsts, (element) => partIds[element]) };
}
