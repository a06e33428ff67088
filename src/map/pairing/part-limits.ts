// Holds the points of a search to the source parts that they may draw on.
import type { Structs } from "#kernel-layouts";
import type { FaceIndex } from "../../kernels/face-index.ts";
import { type GroupMembers, membersOf } from "../../kernels/group-members.ts";
import { kernels, type Scratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import type { PartLimits, Partners, Search } from "./partners.ts";
import { redirect } from "./search.ts";

/** An earlier search on the same source. A point's later fields come from the part that gave its first. */
export type Lead = Omit<Structs["LeadingSearch"], "partOf">;

function packLists(scratch: Scratch, lists: readonly (readonly number[])[]): GroupMembers {
  const all = lists.flat();
  const [starts, order] = [scratch.array(Int32Array, lists.length + 1), scratch.array(Int32Array, all.length)];
  order.set(all);
  starts[0] = 0;
  for (const [list, { length }] of lists.entries()) starts[list + 1] = starts[list] + length;
  return { count: lists.length, starts, order };
}

/** Undefined if every point may draw on any part. The result lies in `scratch`. */
export function limitParts(scratch: Scratch, search: Search, lead: Lead | undefined): PartLimits | undefined {
  const { source, target, start, partPairs } = search;
  if (!partPairs && !lead?.leadsAll) return undefined;
  const { groupOf: partOf, ids } = groupByPart(scratch, source.mesh);
  if (!partPairs && ids.length === 1) return undefined;
  const groupOfPart = new Map(ids.map((id, group) => [id, group]));
  const lists = ids.map((_, group) => [group]);
  const targetParts = groupByPart(scratch, target.mesh);
  const listOfPart = Int32Array.from(targetParts.ids, (part) => {
    const paired = partPairs?.get(part);
    return paired ? lists.push(paired.flatMap((id) => groupOfPart.get(id) ?? [])) - 1 : -1;
  });
  const listOf = scratch.array(Int32Array, start[start.length - 1]);
  scratch.wasm.spreadLists(start, targetParts.groupOf, listOfPart, listOf);
  if (lead) scratch.wasm.followLead({ ...lead, partOf }, start, listOf);
  return { partOf, groups: membersOf(scratch, partOf, ids.length), lists: packLists(scratch, lists), listOf };
}

/** The nearest partner is mostly of the right part, so only the others are sought again, part by part. */
export function redirectStrays(
  search: Search,
  { partOf, lists }: PartLimits,
  partners: Partners,
  faces: FaceIndex,
): void {
  redirect(search, partners, faces, (pairs, queries) => kernels().listStrays(pairs, partOf, lists, queries));
}
