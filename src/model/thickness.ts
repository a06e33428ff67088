// The thickness of elements.
import { lengthOf, minus, vectorAt } from "./affine.ts";
import { isThickShell, isTriangle, pliesOf } from "./mesh.ts";
import type { Model } from "./model.ts";

/** Four values an element; NaN where it keeps its own. `unchanged` marks values that are as they were read. */
export interface CornerThickness {
  readonly values: Float64Array;
  readonly unchanged: Uint8Array;
}

/** Each element's thickness at its corners, from its own cards or else its section; NaN if the deck does not tell. */
export function cornerThickness({ mesh, parts }: Model): Float64Array {
  const values = new Float64Array(mesh.corners.length);
  for (let element = 0; element < mesh.elementIds.length; element++) {
    const section = parts.get(mesh.partIds[element])?.thickness;
    const layers = pliesOf(mesh, element)?.reduce((sum, layer) => sum + layer, 0);
    for (let k = 0, at = 4 * element; k < 4; k++, at++) {
      if (isThickShell(mesh, element))
        values[at] = lengthOf(minus(vectorAt(mesh.xyz, mesh.upperNodes[at]), vectorAt(mesh.xyz, mesh.corners[at])));
      else values[at] = layers || mesh.thickness[at] || section?.[k] || Number.NaN;
    }
    if (isTriangle(mesh, element)) values[4 * element + 3] = values[4 * element + 2];
    if (
      Number.isNaN(values[4 * element] + values[4 * element + 1] + values[4 * element + 2] + values[4 * element + 3])
    ) {
      values.fill(Number.NaN, 4 * element, 4 * element + 4);
    }
  }
  return values;
}

/** Each element's mean thickness in the result; NaN if it has none. */
export function meanThickness(target: Model, mapped: CornerThickness | undefined): Float64Array {
  const own = cornerThickness(target);
  return Float64Array.from(target.mesh.elementIds, (_, element) => {
    const at = 4 * element;
    const corners = mapped && !Number.isNaN(mapped.values[at]) ? mapped.values : own;
    const sum = corners[at] + corners[at + 1] + corners[at + 2];
    return isTriangle(target.mesh, element) ? sum / 3 : (sum + corners[at + 3]) / 4;
  });
}
