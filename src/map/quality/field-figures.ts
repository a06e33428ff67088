// The range and mean of each mapped field, on the source and on the target.
import { gatherCorners } from "../../model/corner-blend.ts";
import type { Model } from "../../model/model.ts";
import { cornerThickness } from "../../model/thickness.ts";
import type { Plan } from "../pairing/plan.ts";
import type { Surface } from "../pairing/surface.ts";
import { type CurveRecorder, nodesOfElements } from "../transfer/temperatures.ts";
import {
  type CornerField,
  mergePart,
  type Sides,
  type StateTallies,
  type Tallies,
  Tally,
  tallyCorners,
  tallyPoints,
} from "./tallies.ts";

export interface FieldRange {
  readonly min: number;
  readonly max: number;
  /** Weighted by element area; null if the elements have none. */
  readonly mean: number | null;
}

export interface FieldFigures {
  /** Over the whole of the source parts that the target part draws on. null for oven passes on several meshes. */
  readonly source: FieldRange | null;
  /** Over the elements that got the field, before CLEAR and the equations. */
  readonly target: FieldRange;
}

/** What the oven passes leave for the figures. */
export interface HeatFields {
  /** Which of the job's source meshes have temperatures. */
  readonly sources: readonly number[];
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

function listedCorners(values: Float64Array): CornerField {
  return (element, out) => {
    for (let k = 0; k < 4; k++) out[k] = values[4 * element + k];
  };
}

function sourcePeaks({ mesh }: Surface, passes: readonly CurveRecorder[]): CornerField {
  const peaks = passes.map((pass) => pass.sourcePeaks).reduce((a, b) => a.map((peak, node) => Math.max(peak, b[node])));
  return (element, out) => gatherCorners(mesh, element, peaks, out);
}

function targetPeaks({ mesh }: Surface, heated: Uint8Array, passes: readonly CurveRecorder[]): CornerField {
  const peaks = new Float64Array(mesh.nodeIds.length).fill(-Infinity);
  for (const node of nodesOfElements(mesh, heated)) {
    for (const pass of passes) peaks[node] = Math.max(peaks[node], pass.peakOf(node));
  }
  return (element, out) => (heated[element] ? gatherCorners(mesh, element, peaks, out) : out.fill(Number.NaN));
}

export function tallyFields(plan: Plan, sources: readonly Model[], heat: HeatFields | undefined): FieldGroup[] {
  const { source, target, thickness, degree, heated } = plan;
  const groups: FieldGroup[] = (["stress", "strain"] as const).map((name) => ({
    nameOf: STATE_NAMES[name],
    source,
    tallies: name,
  }));
  const add = (name: string, from: Surface | undefined, field: CornerField | undefined, onTarget: Tallies): void => {
    const tallies = { source: from && field ? tallyCorners(from, field) : new Map(), target: onTarget };
    groups.push({ nameOf: () => name, source: from, tallies });
  };
  const ovenMesh = heat?.sources.length === 1 ? sources[heat.sources[0]].mesh : undefined;
  const oven = plan.pairings.find((pairing) => pairing.source.mesh === ovenMesh)?.source;
  if (thickness)
    add(
      "thickness",
      source,
      listedCorners(cornerThickness(sources[0])),
      tallyCorners(target, listedCorners(thickness.values)),
    );
  if (degree)
    add("hardeningDegree", oven, heat?.sourceDegrees, tallyPoints(target, degree.values, degree.start, degree.reached));
  if (heated && heat?.passes.length) {
    const onTarget = tallyCorners(target, targetPeaks(target, heated, heat.passes));
    add("peakTemperature", oven, oven && sourcePeaks(oven, heat.passes), onTarget);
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
      figures[nameOf(field)] = { source: rangeOf(joint.get(part), Tally.count * field), target };
    }
  }
  return figures;
}
