// Which JMAK parameters each source element has, and its degree from those of its nodes.
import { describePlace, InputError, type Place } from "../../base/input-error.ts";
import { listed } from "../../base/wording.ts";
import { isThickShell, isTriangle, labelOf, type Mesh } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import type { Hardening } from "../job/job.ts";
import { degreeAfter } from "./jmak.ts";
import type { Material } from "./oven.ts";

export interface Materials {
  readonly list: readonly Material[];
  readonly ofPart: ReadonlyMap<number, number>;
}

type Line = Hardening["parameters"][number];
export type PartsInSet = (setId: number, at: Place) => readonly number[];

function linesOfParts({ mesh, parts }: Model, lines: readonly Line[], partsInSet: PartsInSet): Map<number, Line> {
  const claimed = new Map<number, Line>();
  const [forAll, secondForAll] = lines.filter(({ value }) => value.partSet === "ALL");
  if (secondForAll)
    throw new InputError(
      secondForAll.at,
      `ALL already has parameters, at ${describePlace(forAll.at)}`,
      "Remove one line",
    );
  for (const line of lines) {
    for (const part of line.value.partSet === "ALL" ? [] : partsInSet(line.value.partSet, line.at)) {
      const earlier = claimed.get(part);
      if (earlier) {
        const problem = `part ${labelOf(mesh.labels, part)} is in set ${line.value.partSet} and in set ${earlier.value.partSet} of ${describePlace(earlier.at)}`;
        throw new InputError(line.at, problem, "Let only one JMAK_Parameter line cover it");
      }
      if (parts.has(part)) claimed.set(part, line);
    }
  }
  const left = [...parts.keys()].filter((part) => !claimed.has(part));
  if (left.length > 0 && !forAll) {
    const problem = `no JMAK parameters cover source part ${listed(left.map((part) => labelOf(mesh.labels, part)))}`;
    throw new InputError(lines[0].at, problem, "Add a line for ALL, or leave it out with SourcePID#i");
  }
  for (const part of left) claimed.set(part, forAll);
  return claimed;
}

/** Stores an element's distinct corner nodes, top ones too for a thick shell, and returns their count. */
function cornersOf(mesh: Mesh, element: number, out: Int32Array): number {
  const count = isTriangle(mesh, element) ? 3 : 4;
  for (let k = 0; k < count; k++) out[k] = mesh.corners[4 * element + k];
  if (!isThickShell(mesh, element)) return count;
  for (let k = 0; k < count; k++) out[count + k] = mesh.upperNodes[4 * element + k];
  return 2 * count;
}

export function assignMaterials(source: Model, { parameters }: Hardening, partsInSet: PartsInSet): Materials {
  const { mesh } = source;
  const lineOf = linesOfParts(source, parameters, partsInSet);
  const used = [...new Set(lineOf.values())];
  const ofPart = new Map(Array.from(lineOf, ([part, line]) => [part, used.indexOf(line)]));
  const members = used.map(() => new Uint8Array(mesh.nodeIds.length));
  const corners = new Int32Array(8);
  for (let element = 0; element < mesh.elementIds.length; element++) {
    const own = members[ofPart.get(mesh.partIds[element]) ?? 0];
    for (let k = cornersOf(mesh, element, corners) - 1; k >= 0; k--) own[corners[k]] = 1;
  }
  const list = used.map(({ value }, material) => ({ parameters: value, members: members[material] }));
  return { list, ofPart };
}

/** The degree by material, then by node, from `reducedTimes` in the same order. */
export function nodeDegrees(
  materials: Materials,
  reducedTimes: readonly Float64Array[],
  { initialDegree }: Hardening,
): Float64Array[] {
  return materials.list.map(({ members, parameters }, material) => {
    return reducedTimes[material].map((x, node) => (members[node] ? degreeAfter(x, parameters, initialDegree) : 0));
  });
}

/** Each element's degree: the mean over its corners. */
export function elementDegrees(mesh: Mesh, materials: Materials, atNodes: readonly Float64Array[]): Float64Array {
  const degrees = new Float64Array(mesh.elementIds.length);
  const corners = new Int32Array(8);
  for (let element = 0; element < degrees.length; element++) {
    const own = atNodes[materials.ofPart.get(mesh.partIds[element]) ?? 0];
    const count = cornersOf(mesh, element, corners);
    let sum = 0;
    for (let k = 0; k < count; k++) sum += own[corners[k]];
    degrees[element] = sum / count;
  }
  return degrees;
}
