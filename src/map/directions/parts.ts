import type { Kernels, Structs } from "#kernel-layouts";
import { withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import { labelOf } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";

export const partName = ({ mesh }: Model, id: number): string => labelOf(mesh.labels, id);

/** `fill` calls a kernel of assembly/directions/surveys.ts. Gives its values by part id, but for those that are 0. */
export function tallyByPart(
  { mesh }: Model,
  fill: (wasm: Kernels, tally: Structs["PartTally"]) => void,
): Map<number, number> {
  return withScratch((scratch) => {
    const { groupOf, ids } = groupByPart(scratch, mesh);
    const values = scratch.array(Int32Array, ids.length).fill(0);
    fill(scratch.wasm, { groupOf, values });
    return new Map(ids.flatMap((id, group) => (values[group] === 0 ? [] : [[id, values[group]] as const])));
  });
}
