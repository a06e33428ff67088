import { membersOf } from "../../kernels/group-members.ts";
import { withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import type { Mesh } from "../../model/mesh.ts";

/** How many elements each part has. */
export function partSizes(mesh: Mesh): Map<number, number> {
  return withScratch((scratch) => {
    const { groupOf, ids } = groupByPart(scratch, mesh);
    const { starts } = membersOf(scratch, groupOf, ids.length);
    return new Map(ids.map((id, group) => [id, starts[group + 1] - starts[group]]));
  });
}
