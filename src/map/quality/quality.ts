// The figures by which a mapping is judged, for each target part.
import type { Findings } from "../../base/findings.ts";
import { counted, listed } from "../../base/wording.ts";
import { labelOf } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Meshes, Plan } from "../pairing/plan.ts";
import { cosineBetween, type Surface } from "../pairing/surface.ts";
import { type FieldFigures, type FieldGroup, figuresOfPart, type HeatFields, tallyFields } from "./field-figures.ts";
import { type Percentiles, percentilesOf } from "./percentiles.ts";
import type { StateTallies } from "./tallies.ts";

export interface PartName {
  /** A string for a text label. */
  readonly id: number | string;
  readonly title: string;
}

/** An entry of `parts` in the summary. */
export interface PartQuality extends PartName {
  readonly elements: number;
  readonly unmappedElements: number;
  /** In-plane points. */
  readonly points: number;
  readonly mappedPoints: number;
  readonly coveragePercent: number;
  /** From a point to its partner, over all searches of the job. null if nothing is mapped. */
  readonly distance: Percentiles | null;
  /** Between the planes of a point's element and its partner's, from 0 to 90. */
  readonly normalAngleDegrees: Percentiles | null;
  /** Elements with a partner whose normal opposes their own. */
  readonly flippedElements: number;
  /** Mapped elements for which MaxNormalAngle passed over the nearest partner. */
  readonly redirectedElements: number;
  /** Parts of the first source that is searched, with the target elements that draw on each; the most first. */
  readonly sourceParts: readonly (PartName & { readonly targetElements: number })[];
  readonly fields: Readonly<Record<string, FieldFigures>>;
}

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

/** For each part, the start and end of each run of its elements. */
function runsOfParts(partIds: Int32Array): Map<number, number[]> {
  const runs = new Map<number, number[]>();
  for (let first = 0, end = 1; first < partIds.length; first = end++) {
    while (end < partIds.length && partIds[end] === partIds[first]) end++;
    const own = runs.get(partIds[first]);
    if (own) own.push(first, end);
    else runs.set(partIds[first], [first, end]);
  }
  return new Map([...runs].sort(([a], [b]) => Number(a < 0) - Number(b < 0) || Math.abs(a) - Math.abs(b)));
}

/** How many of the elements draw on each source part, the most first. */
function countDrawnParts(pairings: readonly Pairing[], runs: readonly number[]): Map<number, number> {
  const { partIds } = pairings[0].source.mesh;
  const counts = new Map<number, { elements: number; last: number }>();
  let part = Number.NaN;
  let count = { elements: 0, last: -1 };
  for (let run = 0; run < runs.length; run += 2) {
    for (let element = runs[run]; element < runs[run + 1]; element++) {
      for (let search = 0; search < pairings.length; search++) {
        const { reached, start, donor } = pairings[search];
        for (let at = start[element]; reached[element] && at < start[element + 1]; at++) {
          if (partIds[donor[at]] !== part) {
            part = partIds[donor[at]];
            count = counts.get(part) ?? { elements: 0, last: -1 };
            counts.set(part, count);
          }
          if (count.last !== element) count.elements++;
          count.last = element;
        }
      }
    }
  }
  return new Map(Array.from(counts, ([id, { elements }]) => [id, elements] as const).sort((a, b) => b[1] - a[1]));
}

/** `distances` and `slants` are room for a value of each point of each pairing. */
function measureGeometry(
  { pairings, target, points: { counts } }: Plan,
  runs: readonly number[],
  distances: Float64Array,
  slants: Float64Array,
): Omit<PartQuality, keyof PartName | "sourceParts" | "fields"> {
  const tally = { elements: 0, unmappedElements: 0, points: 0, mappedPoints: 0 };
  const turns = { flippedElements: 0, redirectedElements: 0 };
  let pairs = 0;
  let angles = 0;
  for (let run = 0; run < runs.length; run += 2) {
    for (let element = runs[run]; element < runs[run + 1]; element++) {
      let mapped = 1;
      let flipped = 0;
      let redirected = 0;
      for (let search = 0; search < pairings.length; search++) {
        const { source, reached, start, donor, distance, guarded } = pairings[search];
        mapped &= reached[element];
        if (!reached[element]) continue;
        if (guarded) redirected |= guarded.redirected[element];
        for (let at = start[element]; at < start[element + 1]; at++) {
          const cosine = cosineBetween(source, donor[at], target, element);
          if (cosine < 0) flipped = 1;
          distances[pairs++] = distance[at];
          if (target.shapes.areas[element] > 0) slants[angles++] = 1 - Math.abs(cosine);
        }
      }
      tally.elements++;
      tally.unmappedElements += 1 - mapped;
      tally.points += counts[element];
      tally.mappedPoints += mapped * counts[element];
      turns.flippedElements += flipped;
      turns.redirectedElements += redirected;
    }
  }
  // Below this, two unit normals differ by rounding alone.
  const toDegrees = (slant: number): number => (slant < 1e-15 ? 0 : (Math.acos(1 - slant) * 180) / Math.PI);
  return {
    ...tally,
    coveragePercent: (100 * tally.mappedPoints) / tally.points,
    distance: percentilesOf(distances.subarray(0, pairs)),
    normalAngleDegrees: percentilesOf(slants.subarray(0, angles), toDegrees),
    ...turns,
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

export function measureQuality(plan: Plan, meshes: Meshes, heat: HeatFields | undefined, findings: Findings): Quality {
  const { pairings } = plan;
  const runsOf = runsOfParts(plan.target.mesh.partIds);
  const modelOf = ({ mesh }: Surface): Model => meshes.sources.find((model) => model.mesh === mesh) ?? meshes.target;
  const drawn = new Map<Surface, Map<number, Map<number, number>>>();
  for (const source of new Set(pairings.map((pairing) => pairing.source))) {
    const own = pairings.filter((pairing) => pairing.source === source);
    const byPart = new Map(Array.from(runsOf, ([part, runs]) => [part, countDrawnParts(own, runs)]));
    for (const [part, parts] of byPart)
      warnOfSeveralParts(findings, nameOf(meshes.target, part), modelOf(source), parts);
    drawn.set(source, byPart);
  }
  const pairCount = pairings.reduce((sum, { donor }) => sum + donor.length, 0);
  const [distances, slants] = [new Float64Array(pairCount), new Float64Array(pairCount)];
  const [{ source: first }] = pairings;
  const parts = new Map(
    Array.from(runsOf, ([part, runs]) => {
      const sourceParts = Array.from(drawn.get(first)?.get(part) ?? [], ([id, targetElements]) => ({
        ...nameOf(modelOf(first), id),
        targetElements,
      }));
      return [part, { ...nameOf(meshes.target, part), ...measureGeometry(plan, runs, distances, slants), sourceParts }];
    }),
  );
  return { parts, drawn, fields: tallyFields(plan, meshes.sources, heat) };
}

export function partFigures({ parts, drawn, fields }: Quality, states: StateTallies): PartQuality[] {
  return Array.from(parts, ([part, figures]) => ({
    ...figures,
    fields: figuresOfPart(fields, states, part, (source) => drawn.get(source)?.get(part)?.keys() ?? []),
  }));
}
