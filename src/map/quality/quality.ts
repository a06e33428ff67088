// The figures by which a mapping is judged, for each target part.

import type { Findings } from "../../base/findings.ts";
import { counted, listed } from "../../base/wording.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { groupByPart, membersOf } from "../../model/groups.ts";
import { labelOf, type Mesh } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Meshes, Plan } from "../pairing/plan.ts";
import type { Surface } from "../pairing/surface.ts";
import type { PartName, PartQuality } from "../summary.ts";
import { type FieldGroup, figuresOfPart, type HeatFields, tallyFields } from "./field-figures.ts";
import { percentilesOf } from "./percentiles.ts";
import { pinSearches } from "./searches.ts";
import type { StateTallies } from "./tallies.ts";

/** All that is known before the result is made. Parts are in the order of their ids. */
export interface Quality {
  readonly parts: ReadonlyMap<number, Omit<PartQuality, "fields">>;
  /** By source mesh, target part and source part: how many target elements draw on it. */
  readonly drawn: ReadonlyMap<Surface, ReadonlyMap<number, ReadonlyMap<number, number>>>;
  readonly fields: readonly FieldGroup[];
}

function nameOf({ mesh, parts }: Model, part: number): PartName {
  return { id: part < 0 ? labelOf(mesh.labels, part) : part, title: parts.get(part)?.title ?? "" };
}

/** The elements of each part, by rising id, with labels last. */
function elementsByPart(scratch: Scratch, mesh: Mesh): [part: number, elements: Int32Array][] {
  const groups = groupByPart(scratch, mesh);
  return membersOf(scratch, groups)
    .map((elements, group): [number, Int32Array] => [groups.ids[group], elements])
    .sort(([a], [b]) => Number(a < 0) - Number(b < 0) || Math.abs(a) - Math.abs(b));
}

/** Gives a function that counts how many of some elements draw on each part of one source, the most first. */
function drawnPartCounter(
  scratch: Scratch,
  pairings: readonly Pairing[],
): (elements: Int32Array) => Map<number, number> {
  const { groupOf: partOf, ids } = groupByPart(scratch, pairings[0].source.mesh);
  const [counts, lastElement, drawn] = [0, -1, 0].map((value) => scratch.array(Int32Array, ids.length).fill(value));
  const searches = pinSearches(scratch, pairings);
  const parts = scratch.pin("DrawnParts", { searches, partOf, elements: counts, lastElement, drawn, count: 0 });
  return (elements) => {
    const groups = [...drawn.subarray(0, scratch.wasm.countDrawnParts(parts, elements))];
    const found = new Map(groups.sort((a, b) => counts[b] - counts[a]).map((group) => [ids[group], counts[group]]));
    for (const group of groups) counts[group] = 0;
    return found;
  };
}

type PairFigures = Omit<PartQuality, keyof PartName | "sourceParts" | "fields">;

/** Below this slant, two unit normals differ by rounding alone. */
const toDegrees = (slant: number): number => (slant < 1e-15 ? 0 : (Math.acos(1 - slant) * 180) / Math.PI);

function pairMeasurer(scratch: Scratch, plan: Plan): (elements: Int32Array) => PairFigures {
  const pairCount = plan.pairings.reduce((sum, { donor }) => sum + donor.length, 0);
  const [distances, slants] = [scratch.array(Float64Array, pairCount), scratch.array(Float64Array, pairCount)];
  const [searches, { counts }] = [pinSearches(scratch, plan.pairings), plan.points];
  const survey = scratch.pin("PairSurvey", { searches, ...plan.target.shapes, counts, distances, slants });
  return (elements) => {
    const found = scratch.wasm.measurePartPairs(survey, elements);
    return {
      elements: elements.length,
      unmappedElements: found.unmappedElements,
      points: found.points,
      mappedPoints: found.mappedPoints,
      coveragePercent: (100 * found.mappedPoints) / found.points,
      distance: percentilesOf(distances.subarray(0, found.distances)),
      normalAngleDegrees: percentilesOf(slants.subarray(0, found.slants), toDegrees),
      flippedElements: found.flippedElements,
      redirectedElements: found.redirectedElements,
    };
  };
}

function warnOfSeveralParts(
  findings: Findings,
  target: PartName,
  source: Model,
  drawn: ReadonlyMap<number, number>,
): void {
  if (drawn.size < 2) return;
  findings.warnOfKind(`several source parts ${source.file}`, () => {
    const parts = Array.from(
      drawn,
      ([part, elements]) => `${nameOf(source, part).id} for ${counted(elements, "element")}`,
    );
    return `target part ${target.id} draws on ${drawn.size} parts of ${source.file} (${listed(parts)}); if these are different sheets, choose one with SourcePID#i`;
  });
}

function measureParts(scratch: Scratch, plan: Plan, meshes: Meshes, findings: Findings): Omit<Quality, "fields"> {
  const { pairings } = plan;
  const members = elementsByPart(scratch, plan.target.mesh);
  const modelOf = ({ mesh }: Surface): Model => meshes.sources.find((model) => model.mesh === mesh) ?? meshes.target;
  const drawn = new Map<Surface, Map<number, Map<number, number>>>();
  for (const source of new Set(pairings.map((pairing) => pairing.source))) {
    const own = pairings.filter((pairing) => pairing.source === source);
    const countDrawn = drawnPartCounter(scratch, own);
    const byPart = new Map(members.map(([part, elements]) => [part, countDrawn(elements)]));
    for (const [part, parts] of byPart)
      warnOfSeveralParts(findings, nameOf(meshes.target, part), modelOf(source), parts);
    drawn.set(source, byPart);
  }
  const measurePairs = pairMeasurer(scratch, plan);
  const [{ source: first }] = pairings;
  const parts = new Map(
    members.map(([part, elements]) => {
      const sourceParts = Array.from(drawn.get(first)?.get(part) ?? [], ([id, targetElements]) => ({
        ...nameOf(modelOf(first), id),
        targetElements,
      }));
      return [part, { ...nameOf(meshes.target, part), ...measurePairs(elements), sourceParts }];
    }),
  );
  return { parts, drawn };
}

export function measureQuality(plan: Plan, meshes: Meshes, heat: HeatFields | undefined, findings: Findings): Quality {
  const figures = withScratch((scratch) => measureParts(scratch, plan, meshes, findings));
  return { ...figures, fields: tallyFields(plan, meshes.sources, heat) };
}

export function partFigures({ parts, drawn, fields }: Quality, states: StateTallies): PartQuality[] {
  return Array.from(parts, ([part, figures]) => ({
    ...figures,
    fields: figuresOfPart(fields, states, part, (source) => drawn.get(source)?.get(part)?.keys() ?? []),
  }));
}
