// The two sides of a mapping as meshes with fields.

import type { Run } from "../../io/run.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { cloudOf } from "../../model/cloud.ts";
import { type FieldMesh, type MeshField, scalarField } from "../../model/field-mesh.ts";
import { PLASTIC_STRAIN, STRESS } from "../../model/state.ts";
import { describeModel } from "../../report/model-fields.ts";
import { declaredPlaces } from "../directions/places.ts";
import { NodeEquations } from "../equations/at-nodes.ts";
import type { HistoryKinds } from "../job/job.ts";
import type { Mapping } from "../mapping.ts";
import { nodesOfElements } from "../transfer/temperatures.ts";
import { transferOf } from "../transfer/transfer.ts";
import type { WriteOptions } from "../write/write-result.ts";
import { targetCurves } from "../write/write-temperatures.ts";
import { ResultDirections, sourceDirections } from "./direction-fields.ts";
import { displacementAtNodes, displacementOfPartners } from "./morph-fields.ts";
import { coverageFields, degreeField, meanDegrees, partnerFields, partnersOf } from "./plan-fields.ts";
import { writtenStates } from "./written-states.ts";

interface Declarations {
  readonly historyKinds: HistoryKinds;
}

function peakField(peaks: Float64Array): MeshField {
  return scalarField("peak_temperature", "Peak temperature (°C)", peaks, { at: "node" });
}

function writtenPeaks(options: WriteOptions, { plan, equations, heated }: Mapping): MeshField[] {
  if (!options.mapTemperature || !plan.heated || !heated) return [];
  const { mesh } = plan.target;
  const atNodes = new NodeEquations(equations.atNodes);
  try {
    const curves = targetCurves(options, mesh, nodesOfElements(mesh, plan.heated), heated.passes, atNodes);
    const index = new IdIndex(curves.nodeIds);
    const peaks = new Float64Array(mesh.nodeIds).map((id) => {
      const node = index.find(id);
      return node < 0 ? Number.NaN : curves.curveOf(node).values.reduce((a, b) => Math.max(a, b));
    });
    if (options.temperatureEquations.length === 0) return [peakField(peaks)];
    // An equation may have changed the unit, so these get a name and a scale of their own.
    return [scalarField("peak_temperature_written", "Peak temperature, after equations", peaks, { at: "node" })];
  } finally {
    atNodes.close();
  }
}

export function describeTarget(run: Run, options: WriteOptions & Declarations, mapping: Mapping): FieldMesh {
  const { plan, meshes, heated } = mapping;
  const firstIsPaired = !heated || heated.sources.includes(0) || plan.thickness !== undefined;
  const pairing =
    (plan.stress.mapped ?? plan.strain.mapped ?? plan.directions)?.pairing ??
    (firstIsPaired ? plan.pairings[0] : undefined);
  const partners = pairing && partnersOf(pairing);
  const directions = new ResultDirections(plan, declaredPlaces(options.historyKinds, plan.rules.frames.target));
  const described = describeModel("Result", meshes.target, {
    states: writtenStates(run, plan, transferOf(plan, mapping.equations, options), (block) => directions.add(block)),
    thickness: plan.thickness,
    fields: [
      ...(plan.degree ? [degreeField(meanDegrees(plan.degree))] : []),
      ...writtenPeaks(options, mapping),
      ...directions.fields(),
      ...coverageFields(plan),
      ...(partners ? partnerFields(plan, partners) : []),
      ...(partners && meshes.bending
        ? [displacementOfPartners(meshes.bending.displacements, plan.source.mesh, partners)]
        : []),
    ],
  });
  return { ...described, file: options.result.path, partners };
}

/** A cloud's records have zeros where its table has no column. Those are no values. */
function withGivenColumns(mesh: FieldMesh, given: Uint8Array | undefined): FieldMesh {
  const columnOf = (name: string): number | undefined => {
    const [, history] = /^history_(\d+)$/.exec(name) ?? [];
    return history ? PLASTIC_STRAIN + Number(history) : { stress: STRESS.tensor, plastic_strain: PLASTIC_STRAIN }[name];
  };
  return { ...mesh, fields: mesh.fields.filter(({ name }) => given?.[columnOf(name) ?? -1] !== 0) };
}

/** Each source mesh where it was moved to, in the target's units. */
export function describeSources({ historyKinds }: Declarations, { meshes, heated, plan }: Mapping): FieldMesh[] {
  const { sources, bending } = meshes;
  return sources.map((source, index) => {
    const degrees = heated?.degreesByMesh.get(source.mesh);
    const peaks = (heated?.extremes ?? []).filter(({ mesh }) => mesh === source.mesh).map((pass) => pass.peaks);
    const fields = degrees ? [degreeField(degrees)] : [];
    if (peaks.length > 0)
      fields.push(peakField(peaks.reduce((all, next) => all.map((peak, node) => Math.max(peak, next[node])))));
    if (index === 0)
      fields.push(...sourceDirections(plan, source.stress, declaredPlaces(historyKinds, plan.rules.frames.source)));
    if (index === 0 && bending) fields.push(displacementAtNodes(bending.displacements));
    const described = describeModel(sources.length > 1 ? `Source ${index + 1}` : "Source", source, { fields });
    return withGivenColumns(described, cloudOf(source.mesh)?.stressColumns);
  });
}
