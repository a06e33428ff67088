// Which JMAK parameters each source element has, and its degree from those of its nodes.
import type { Structs } from "#kernel-layouts";
import { describePlace, InputError, type Place } from "../../base/input-error.ts";
import { listed } from "../../base/wording.ts";
import { allocate } from "../../kernels/memory.ts";
import { kernels, withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import { labelOf, type Mesh } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import type { Hardening } from "../job/job.ts";
import type { Material } from "./oven.ts";

export interface Materials {
  readonly list: readonly Material[];
  /** By element: a position in `list`. */
  readonly materialOf: Int32Array;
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

export function assignMaterials(source: Model, { parameters }: Hardening, partsInSet: PartsInSet): Materials {
  const { mesh } = source;
  const lineOf = linesOfParts(source, parameters, partsInSet);
  const used = [...new Set(lineOf.values())];
  const count = mesh.nodeIds.length;
  const [materialOf, members] = [
    allocate(Int32Array, mesh.elementIds.length),
    allocate(Uint8Array, used.length * count),
  ];
  withScratch((scratch) => {
    const { groupOf, ids } = groupByPart(scratch, mesh);
    const ofGroup = Int32Array.from(ids, (part) => used.indexOf(lineOf.get(part) ?? used[0]));
    scratch.wasm.assignElements(mesh, groupOf, ofGroup, materialOf, members);
  });
  const list = used.map(({ value }, material) => ({
    parameters: value,
    members: members.subarray(material * count, (material + 1) * count),
  }));
  return { list, materialOf };
}

/** Turns the reduced times, by material and then by node, into degrees in place. */
export function nodeDegrees(
  mesh: Mesh,
  { list, materialOf }: Materials,
  atNodes: Float64Array,
  { initialDegree }: Hardening,
): Structs["NodeDegrees"] {
  for (const [material, { members, parameters }] of list.entries()) {
    const own = atNodes.subarray(material * members.length, (material + 1) * members.length);
    kernels().findDegrees({ ...parameters, scales: initialDegree === "SCALE" }, members, own);
  }
  return { mesh, materialOf, atNodes };
}

export function elementDegrees(nodes: Structs["NodeDegrees"]): Float64Array {
  const degrees = allocate(Float64Array, nodes.materialOf.length);
  kernels().findElementDegrees(nodes, degrees);
  return degrees;
}
