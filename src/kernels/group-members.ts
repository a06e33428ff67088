import type { Structs } from "#kernel-layouts";
import type { Scratch } from "./scratch.ts";

/** A group has the positions in `order` from `starts[group]` to before the next start. */
export type GroupMembers = Structs["GroupMembers"];

/** Sorts positions by their group, of which there are `count`. Those of one group keep their order. */
export function membersOf(scratch: Scratch, groupOf: Int32Array, count: number): GroupMembers {
  const [starts, order] = [scratch.array(Int32Array, count + 2), scratch.array(Int32Array, groupOf.length)];
  scratch.wasm.sortByGroup(groupOf, starts, order);
  return { count, starts, order };
}
