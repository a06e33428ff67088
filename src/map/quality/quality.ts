// The figures by which a mapping is judged, for each target part.

import { PartSlot, Percentile } from "#kernel-layouts";
import type { Findings } from "../../base/findings.ts";
import { type GroupMembers, membersOf } from "../../kernels/group-members.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import { familyOf, labelOf } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Meshes, Plan } from "../pairing/plan.ts";
import type { Surface } from "../pairing/surface.ts";
import type { PartName, PartQuality } from "../summary.ts";
import { type FieldGroup, figuresOfPart, type HeatFields, tallyFields } from "./field-figures.ts";
import { percentilesIn } from "./percentiles.ts";
import { pinSearches } from "./searches.ts";
import type { StateTallies } from "./tallies.ts";
import { warnOfWrongLayers } from "./wrong-layer.ts";
import { type Drawing, warnOfWrongParts } from "./wrong-part.ts";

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

const pairCountOf = (pairings: readonly Pairing[]): number =>
  pairings.reduce((sum, { donor }) => sum + donor.length, 0);

/** For each target part, how many of its elements draw on each part of the pairings' one source, the most first. */
function countDrawnParts(scratch: Scratch, pairings: readonly Pairing[], parts: GroupMembers): Map<number, number>[] {
  const { groupOf: partOf, ids } = groupByPart(scratch, pairings[0].source.mesh);
  const [entryOf, lastElement] = [0, 1].map(() => scratch.array(Int32Array, ids.length).fill(-1));
  const entries = scratch.array(Int32Array, 2 * Math.min(pairCountOf(pairings), parts.count * ids.length));
  const starts = scratch.array(Int32Array, parts.count + 1);
  const searches = pinSearches(scratch, pairings);
  scratch.wasm.countDrawnParts({ searches, partOf, entryOf, lastElement, entries, starts }, parts);
  return Array.from({ length: parts.count }, (_, part) => {
    const drawn: [number, number][] = [];
    for (let at = 2 * starts[part]; at < 2 * starts[part + 1]; at += 2) drawn.push([ids[entries[at]], entries[at + 1]]);
    return new Map(drawn.sort((a, b) => b[1] - a[1]));
  });
}

type PairFigures = Omit<PartQuality, keyof PartName | "sourceParts" | "fields">;

/** Below this slant, two unit normals differ by rounding alone. */
const toDegrees = (slant: number): number => (slant < 1e-15 ? 0 : (Math.acos(1 - slant) * 180) / Math.PI);

function measurePairs(scratch: Scratch, { pairings, target, points }: Plan, parts: GroupMembers): PairFigures[] {
  const twoOf = (length: number): Float64Array[] => [0, 1].map(() => scratch.array(Float64Array, length));
  const [distances, slants] = twoOf(pairCountOf(pairings));
  const [distanceRows, slantRows] = twoOf(Percentile.count * parts.count);
  const counts = scratch.array(Int32Array, PartSlot.count * parts.count).fill(0);
  const searches = pinSearches(scratch, pairings);
  const hasPlanes = [target, pairings[0].source].every(({ mesh }) => familyOf(mesh) === "shells");
  const survey = { searches, hasPlanes, ...target.shapes, counts: points.counts, distances, slants };
  scratch.wasm.measurePartPairs(survey, parts, { counts, distances: distanceRows, slants: slantRows });
  return Array.from({ length: parts.count }, (_, part) => {
    const at = PartSlot.count * part;
    return {
      elements: parts.starts[part + 1] - parts.starts[part],
      unmappedElements: counts[at + PartSlot.unmappedElements],
      points: counts[at + PartSlot.points],
      mappedPoints: counts[at + PartSlot.mappedPoints],
      coveragePercent: (100 * counts[at + PartSlot.mappedPoints]) / counts[at + PartSlot.points],
      distance: percentilesIn(distanceRows, part),
      normalAngleDegrees: percentilesIn(slantRows, part, toDegrees),
      flippedElements: counts[at + PartSlot.flippedElements],
      redirectedElements: counts[at + PartSlot.redirectedElements],
    };
  });
}

/** The sources that are searched. Without MaxNormalAngle, a part in which all or none oppose is sound. */
function warnOfWrongSheets(
  drawings: readonly Drawing[],
  target: Surface,
  parts: Quality["parts"],
  findings: Findings,
): void {
  const suspects = new Map<number, number>();
  for (const [part, { elements, unmappedElements, flippedElements }] of parts)
    if (flippedElements > 0 && flippedElements !== elements - unmappedElements)
      suspects.set(part, elements - unmappedElements);
  let number: number | undefined;
  for (const drawing of drawings) {
    const { options, guarded } = drawing.pairing;
    number = warnOfWrongParts(drawing, target, number ?? options.partPairs.length + 1, findings);
    if (!guarded && suspects.size > 0) warnOfWrongLayers(drawing, target, suspects, findings);
  }
}

function measureParts(scratch: Scratch, plan: Plan, meshes: Meshes, findings: Findings): Omit<Quality, "fields"> {
  const { pairings } = plan;
  const { groupOf, ids } = groupByPart(scratch, plan.target.mesh);
  const members = membersOf(scratch, groupOf, ids.length);
  // By rising id, with labels last.
  const sorted = [...ids.entries()].sort(([, a], [, b]) => Number(a < 0) - Number(b < 0) || Math.abs(a) - Math.abs(b));
  const modelOf = ({ mesh }: Surface): Model => meshes.sources.find((model) => model.mesh === mesh) ?? meshes.target;
  const drawn = new Map<Surface, Map<number, Map<number, number>>>();
  const drawings: Drawing[] = [];
  for (const source of new Set(pairings.map((pairing) => pairing.source))) {
    const own = pairings.filter((pairing) => pairing.source === source);
    const byGroup = countDrawnParts(scratch, own, members);
    const byPart = new Map(sorted.map(([group, part]) => [part, byGroup[group]]));
    const { file, parts } = modelOf(source);
    if (source !== plan.target) drawings.push({ pairing: own[0], file, partCount: parts.size, drawn: byPart });
    drawn.set(source, byPart);
  }
  const figures = measurePairs(scratch, plan, members);
  const [{ source: first }] = pairings;
  const parts = new Map(
    sorted.map(([group, part]) => {
      const sourceParts = Array.from(drawn.get(first)?.get(part) ?? [], ([id, targetElements]) => ({
        ...nameOf(modelOf(first), id),
        targetElements,
      }));
      return [part, { ...nameOf(meshes.target, part), ...figures[group], sourceParts }];
    }),
  );
  warnOfWrongSheets(drawings, plan.target, parts, findings);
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
