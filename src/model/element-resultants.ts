// The resultants N, M and Q of every element of a mesh.
import type { Findings } from "../base/findings.ts";
import { dot, plus, times, type Vector, vectorAt } from "./affine.ts";
import { axesOf, componentsIn } from "./element-frame.ts";
import type { ElementField, FieldMesh, Layers } from "./field-mesh.ts";
import { measureShapes } from "./geometry.ts";
import { isThickShell, type Mesh } from "./mesh.ts";
import type { Model } from "./model.ts";
import { type PartRule, resultantsOf, ruleWeights, straightWeights, type Weights, weightsOf } from "./resultants.ts";

export const RESULTANTS = ["Nxx", "Nyy", "Nxy", "Mxx", "Myy", "Mxy", "Qx", "Qy"];

function midSurfaceCorners(mesh: Mesh, element: number): Vector[] {
  return [0, 1, 2, 3].map((k) => {
    const lower = vectorAt(mesh.xyz, mesh.corners[4 * element + k]);
    return isThickShell(mesh, element)
      ? times(plus(lower, vectorAt(mesh.xyz, mesh.upperNodes[4 * element + k])), 0.5)
      : lower;
  });
}

/** Undefined if two points coincide, or if they are not given. */
function weightsAt(positions: readonly number[], rule: PartRule, findings: Findings): Weights | undefined {
  if (new Set(positions).size < positions.length) return undefined;
  const weights = weightsOf(positions, rule);
  const isStraight = String(weights.moment) === String(straightWeights(positions).moment);
  if (isStraight && !ruleWeights("gauss", positions))
    findings.note("where the layers are those of no known rule, the resultants join them by straight lines");
  return weights;
}

/** Works the weights out anew only when an element's part or layers differ from those of the one before. */
function weigher(
  { mesh, parts }: Pick<Model, "mesh" | "parts">,
  { start, positions }: Layers,
  findings: Findings,
): (element: number) => Weights | undefined {
  let known: number[] = [];
  let knownPart: number | undefined;
  let weights: Weights | undefined;
  return (element) => {
    const [first, end, part] = [start[element], start[element + 1], mesh.partIds[element]];
    if (
      part !== knownPart ||
      known.length !== end - first ||
      known.some((position, at) => position !== positions[first + at])
    ) {
      [known, knownPart] = [Array.from(positions.subarray(first, end)), part];
      weights = weightsAt(known, { ...parts.get(part), hasLayUps: mesh.plies.length > 0 }, findings);
    }
    return weights;
  };
}

/** Of the tensors from row `first` on. */
function weightedSum(
  columns: readonly Float64Array[],
  first: number,
  weights: readonly number[],
  factor: number,
): Float64Array {
  const sum = new Float64Array(6);
  for (let k = 0; k < 6; k++) {
    for (let layer = 0; layer < weights.length; layer++) sum[k] += factor * weights[layer] * columns[k][first + layer];
  }
  return sum;
}

/** From the stress among `state`; none without one. `thickness` has one value an element. */
export function elementResultants(
  { mesh, parts, file }: Pick<Model, "mesh" | "parts" | "file">,
  state: Pick<FieldMesh, "layers" | "fields">,
  thickness: Float64Array,
  findings: Findings,
): ElementField[] {
  const columns = state.fields.find(({ kind }) => kind === "stress")?.columns;
  if (!columns) return [];
  const fields = RESULTANTS.map((name) => ({ name, values: new Float64Array(thickness.length).fill(Number.NaN) }));
  const { start } = state.layers.stress;
  const weightsFor = weigher({ mesh, parts }, state.layers.stress, findings);
  const { normals } = measureShapes(mesh);
  for (let element = 0; element < thickness.length; element++) {
    if (start[element] === start[element + 1]) continue;
    const weights = weightsFor(element);
    const axes = axesOf(midSurfaceCorners(mesh, element));
    if (!axes || !weights || Number.isNaN(thickness[element])) {
      const reason = !axes ? "is collapsed" : !weights ? "has two layers at the same T" : "has no thickness";
      findings.warnOfKind(reason, () => `element ${mesh.elementIds[element]} ${reason}, so it gets no resultants`, {
        file,
      });
      continue;
    }
    // T of a thick shell may run against the normal of its corners.
    const side = dot(axes[2], vectorAt(normals, element)) < 0 ? -1 : 1;
    const force = componentsIn(axes, weightedSum(columns, start[element], weights.force, 1), 0);
    const moment = componentsIn(axes, weightedSum(columns, start[element], weights.moment, side), 0);
    const values = resultantsOf(thickness[element], force, moment);
    for (let at = 0; at < values.length; at++) fields[at].values[element] = values[at];
  }
  return fields;
}
