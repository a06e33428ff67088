// The measures of stress and strain at each element's extreme points.
import type { Findings } from "../../base/findings.ts";
import type { ElementField } from "../../model/field-mesh.ts";
import type { Model } from "../../model/model.ts";
import type { ElementState } from "../../model/state.ts";
import { strainMeasures, stressMeasures } from "../methods/measures.ts";
import { componentOfRows, type PointValues, WorstPoints } from "./element-fields.ts";
import { ElementRecord } from "./element-record.ts";
import { type PointBlock, pointBlocks } from "./point-blocks.ts";

/** These keep their lowest value. */
const SMALLEST = ["s3", "e3"];

/** Groups of values. Each group is taken at the point where its first value is extreme. */
function stressGroups({ tensors, positions }: PointBlock): PointValues[] {
  const measures = ["mises", "pressure", "triaxiality", "lodeXi", "lodeAngle", "tresca", "principal"] as const;
  const { tresca, principal, ...atPeak } = stressMeasures({ stress: tensors, measures });
  return [
    { ...atPeak, zeta: positions },
    { tresca },
    { s1: componentOfRows(principal, 3, 0) },
    { s3: componentOfRows(principal, 3, 2) },
  ];
}

function strainGroups({ tensors }: PointBlock): PointValues[] {
  const { equivalent, volumetric, principal } = strainMeasures({
    strain: tensors,
    measures: ["equivalent", "volumetric", "principal"],
  });
  return [
    { equivalentStrain: equivalent, volumetricStrain: volumetric },
    { e1: componentOfRows(principal, 3, 0) },
    { e3: componentOfRows(principal, 3, 2) },
  ];
}

function measureFields(
  { mesh, file }: Model,
  state: ElementState,
  groupsOf: (block: PointBlock) => PointValues[],
  findings: Findings,
): ElementField[] {
  if (state.recordOf.every((record) => record < 0)) return [];
  const kept: WorstPoints[] = [];
  for (const block of pointBlocks({ mesh, cases: [new ElementRecord(file, state)], strains: [] }, findings)) {
    groupsOf(block).forEach((group, at) => {
      const [leading] = Object.keys(group);
      kept[at] ??= new WorstPoints(mesh.elementIds.length, leading, SMALLEST.includes(leading) ? -1 : 1);
      kept[at].add(block.elements, group);
    });
  }
  return kept.flatMap(({ fields }) => fields);
}

/** The measures of stress and those of strain, as far as the model has any. */
export function peakMeasures(model: Model, findings: Findings): Record<"stress" | "strain", ElementField[]> {
  return {
    stress: measureFields(model, model.stress, stressGroups, findings),
    strain: measureFields(model, model.strain, strainGroups, findings),
  };
}
