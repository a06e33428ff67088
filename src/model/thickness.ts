// The thickness of elements.
import { type Scratch, withScratch } from "../kernels/scratch.ts";
import { groupByPart } from "./groups.ts";
import type { Model } from "./model.ts";

/** Four values an element; NaN where it keeps its own. `unchanged` marks values that are as they were read. */
export interface CornerThickness {
  readonly values: Float64Array;
  readonly unchanged: Uint8Array;
}

/** Each element's thickness at its corners, from its own cards or else its section; NaN if the deck does not tell. */
export function cornerThickness(scratch: Scratch, { mesh, parts }: Model): Float64Array {
  const values = scratch.array(Float64Array, mesh.corners.length);
  const { groupOf, ids } = groupByPart(scratch, mesh);
  const sections = new Float64Array(4 * ids.length);
  for (const [group, id] of ids.entries()) sections.set(parts.get(id)?.thickness ?? [], 4 * group);
  scratch.wasm.measureCornerThickness(mesh, groupOf, sections, values);
  return values;
}

/** For a result that depends on the thickness: stops if an element would take it from a section that is not known. */
export function requireThickness(model: Model, mapped?: CornerThickness): void {
  if (![...model.parts.values()].some(({ unknown }) => unknown?.thickness)) return;
  meanThickness(model, mapped).forEach((mean, element) => {
    const error = Number.isNaN(mean) && model.parts.get(model.mesh.partIds[element])?.unknown?.thickness;
    if (error) throw error;
  });
}

/** Each element's mean thickness in the result; NaN if it has none. */
export function meanThickness(target: Model, mapped: CornerThickness | undefined): Float64Array {
  const means = new Float64Array(target.mesh.elementIds.length);
  withScratch((scratch) =>
    scratch.wasm.averageThickness(target.mesh, cornerThickness(scratch, target), mapped?.values, means),
  );
  return means;
}
