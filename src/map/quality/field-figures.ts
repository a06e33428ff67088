// The range and mean of each mapped field, on the source and on the target.

import type { Model } from "../../model/model.ts";
import { cornerThickness } from "../../model/thickness.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Plan } from "../pairing/plan.ts";
import type { Surface } from "../pairing/surface.ts";
import type { FieldFigures, FieldRange } from "../summary.ts";
import { type CurveRecorder, nodesOfElements, sourcePeaksOf } from "../transfer/temperatures.ts";
import {
  type AddField,
  type CornerField,
  mergePart,
  type Sides,
  type StateTallies,
  type Tallies,
  Tally,
  tallyField,
} from "./tallies.ts";

/** What the oven passes leave for the figures. */
export interface HeatFields {
  /** The curves of each pass, if they are to be written. */
  readonly passes: readonly CurveRecorder[];
  /** If there is one oven mesh. */
  readonly sourceDegrees: CornerField | undefined;
}

/** Fields that are tallied together. */
export interface FieldGroup {
  readonly nameOf: (field: number) => string;
  /** Absent if the fields come from several meshes. */
  readonly source: Surface | undefined;
  /** Those of states are known only when the result is made. */
  readonly tallies: Sides | keyof StateTallies;
}

const STATE_NAMES = {
  stress: (field: number): string => ["vonMisesStress", "plasticStrain"][field] ?? `history${field - 1}`,
  strain: (): string => "equivalentStrain",
};

/** Of a field that comes from one source mesh, by the pairing that maps it. */
function tallySource(plan: Plan, pairing: Pairing | undefined, add: AddField): Omit<Sides, "target"> {
  const partIds = pairing && plan.covers.get(pairing);
  if (!partIds) return { source: new Map(), covered: new Map() };
  const { source } = pairing;
  return {
    source: tallyField(source, add),
    covered: tallyField({ ...source, mesh: { ...source.mesh, partIds } }, add),
  };
}

function tallyTargetPeaks(target: Surface, heated: Uint8Array, passes: readonly CurveRecorder[]): Tallies {
  return tallyField(target, (scratch, into) => {
    const peaks = scratch.array(Float64Array, target.mesh.nodeIds.length).fill(-Infinity);
    const nodes = nodesOfElements(target.mesh, heated);
    for (const pass of passes) pass.raiseTargetPeaks(nodes, peaks);
    scratch.wasm.tallyNodeField(into, peaks, heated);
  });
}

export function tallyFields(plan: Plan, sources: readonly Model[], heat: HeatFields | undefined): FieldGroup[] {
  const { source, target, thickness, degree, heated } = plan;
  const groups: FieldGroup[] = (["stress", "strain"] as const).map((name) => ({
    nameOf: STATE_NAMES[name],
    source,
    tallies: name,
  }));
  const add = (name: string, pairing: Pairing | undefined, onSource: AddField, onTarget: Tallies): void => {
    const tallies = { ...tallySource(plan, pairing, onSource), target: onTarget };
    groups.push({ nameOf: () => name, source: pairing?.source, tallies });
  };
  if (thickness) {
    const onTarget = tallyField(target, ({ wasm }, into) => wasm.tallyCornerField(into, thickness.values));
    const onSource: AddField = (scratch, into) =>
      scratch.wasm.tallyCornerField(into, cornerThickness(scratch, sources[0]));
    add("thickness", plan.thicknessPairing, onSource, onTarget);
  }
  const oven = plan.ovenPairings?.length === 1 ? plan.ovenPairings[0] : undefined;
  if (degree) {
    const { values, start, reached } = degree;
    const onTarget = tallyField(target, ({ wasm }, into) => wasm.tallyPointField(into, values, start, reached));
    const onSource: AddField = (scratch, into) =>
      scratch.wasm.tallyCornerField(into, heat?.sourceDegrees?.(scratch) ?? new Float64Array(0));
    add("hardeningDegree", oven, onSource, onTarget);
  }
  if (heated && heat?.passes.length) {
    const onSource: AddField = (scratch, into) =>
      scratch.wasm.tallyNodeField(into, sourcePeaksOf(heat.passes, scratch), undefined);
    add("peakTemperature", oven, onSource, tallyTargetPeaks(target, heated, heat.passes));
  }
  return groups;
}

function rangeOf(tallies: Float64Array | undefined, at: number): FieldRange | null {
  if (!tallies || at >= tallies.length) return null;
  const [min, max, sum, area] = [Tally.min, Tally.max, Tally.sum, Tally.area].map((which) => tallies[at + which]);
  return { min, max, mean: area > 0 ? Math.min(max, Math.max(min, sum / area)) : null };
}

/** `drawnParts` gives the parts of a source mesh that the target part draws on. */
export function figuresOfPart(
  groups: readonly FieldGroup[],
  states: StateTallies,
  part: number,
  drawnParts: (source: Surface) => Iterable<number>,
): Record<string, FieldFigures> {
  const figures: Record<string, FieldFigures> = {};
  for (const { nameOf, source, tallies } of groups) {
    const sides = typeof tallies === "string" ? states[tallies] : tallies;
    const joint: Tallies = new Map();
    for (const drawn of source ? drawnParts(source) : [])
      mergePart(joint, part, sides.source.get(drawn) ?? new Float64Array(0));
    for (let field = 0; ; field++) {
      const target = rangeOf(sides.target.get(part), Tally.count * field);
      if (!target) break;
      figures[nameOf(field)] = {
        source: rangeOf(joint.get(part), Tally.count * field),
        covered: rangeOf(sides.covered.get(part), Tally.count * field),
        target,
      };
    }
  }
  return figures;
}
