// RoundTrip: maps the result back onto the source by ClosestPoint, and measures what the two ways have lost.
import { Difference } from "#kernel-layouts";
import { Findings } from "../../base/findings.ts";
import type { Run } from "../../io/run.ts";
import { allocate } from "../../kernels/memory.ts";
import { kernels, type Scratch, type Struct, withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import type { Model } from "../../model/model.ts";
import type { ElementState } from "../../model/state.ts";
import { cornerThickness } from "../../model/thickness.ts";
import type { SearchOptions } from "../job/job.ts";
import type { Mapping } from "../mapping.ts";
import type { MappedField, MethodOptions, SourcePairer } from "../pairing/method.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { PartPairs } from "../pairing/part-pairs.ts";
import type { Plan } from "../pairing/plan.ts";
import { PointChooser, type TargetPoints } from "../pairing/target-points.ts";
import type { PartQuality } from "../summary.ts";
import { mappedBlocks, resultModel, resultState, type Trip } from "./result-model.ts";

export type RoundTripOptions = MethodOptions & Pick<Trip, "sources">;

type FieldDifferences = Record<string, NonNullable<PartQuality["roundTrip"]>[string]>;

/** Fields that share one search each way. */
interface Comparison {
  readonly there: Pairing;
  readonly back: Pairing;
  readonly names: readonly string[];
  readonly compare: (scratch: Scratch, into: Struct<"Differences">) => void;
}

/** A source part gets its values back from the target parts that have drawn on it. */
function pairsBack({ quality, plan, meshes }: Mapping): PartPairs {
  const pairs = new Map(Array.from(meshes.sources[0].parts.keys(), (part): [number, number[]] => [part, []]));
  for (const [targetPart, drawn] of quality.drawn.get(plan.source) ?? [])
    for (const sourcePart of drawn.keys()) pairs.get(sourcePart)?.push(targetPart);
  return pairs;
}

function pairerBack(options: MethodOptions, mapping: Mapping): SourcePairer {
  const { plan, meshes } = mapping;
  const { radius } = options.search;
  const search: SearchOptions = {
    ...options.search,
    algorithm: "ClosestPoint",
    radius: radius === "SrcEleLen" ? "TarEleLen" : radius === "TarEleLen" ? "SrcEleLen" : radius,
  };
  const [[target], sameMesh] = [meshes.sources, plan.source === plan.target];
  return meshes.method.newPairer({
    source: resultModel(mapping),
    target,
    sameMesh,
    partPairs: sameMesh ? undefined : pairsBack(mapping),
    surface: plan.source,
    points: pointsOf(target, target.stress),
    hasOuterStrains: false,
    options: { ...options, search },
    // The first way has given the warnings.
    context: { options: search, findings: new Findings() },
  });
}

/** Those of each element's own record. */
function pointsOf(source: Model, state: ElementState): TargetPoints {
  const chooser = new PointChooser({ ...source, stress: state }, undefined, source, new Findings());
  chooser.choose({ keepsOwn: true, needsPoints: false });
  // Strains at the two outermost points may come without T.
  const placed = (list: readonly number[]): readonly number[] =>
    list.length === 2 && list[0] === list[1] ? [-1, 1] : list;
  return { ...chooser.points, positions: chooser.points.positions.map(placed) };
}

const swapped = <T>({ source, target }: Readonly<Record<"source" | "target", T>>) => ({
  source: target,
  target: source,
});

function planBack(plan: Plan, points: TargetPoints, pairing: Pairing): Plan {
  const { frames, layerRules, throughThickness } = plan.rules;
  const rules = {
    ...plan.rules,
    frames: swapped(frames),
    layerRules: swapped(layerRules),
    throughThickness: throughThickness === "CONSERVE" ? "LINEAR" : throughThickness,
    hasOuterStrains: false,
  };
  return { ...plan, ...swapped(plan), points, pairings: [pairing], rules };
}

function compareState(trip: Trip, pairer: SourcePairer, mapped: MappedField): Comparison | undefined {
  const { plan, meshes, quality } = trip.mapping;
  const { state } = mapped;
  const points = pointsOf(meshes.sources[0], state);
  const back = pairer.pairState(resultState(trip, mapped), points.counts);
  const nameOf = quality.fields.find(({ tallies }) => tallies === state.form.name)?.nameOf;
  if (!back || !nameOf) return undefined;
  const length = state.form.name === "stress" ? 2 + kernels().mostHistoriesOf(state.records) : 1;
  return {
    there: mapped.pairing,
    back: back.pairing,
    names: Array.from({ length }, (_, field) => nameOf(field)),
    compare(scratch, into) {
      const own = scratch.pin("ElementState", state);
      for (const block of mappedBlocks(trip, planBack(plan, points, back.pairing), back))
        scratch.wasm.compareStates(into, block, own);
    },
  };
}

function compareThickness({ meshes }: Mapping, pairer: SourcePairer, there: Pairing): Comparison | undefined {
  const [source] = meshes.sources;
  const back = pairer.mapThickness(allocate(Uint8Array, source.mesh.elementIds.length).fill(1));
  const compare: Comparison["compare"] = (scratch, into) =>
    back && scratch.wasm.compareCorners(into, source.mesh, back.values, cornerThickness(scratch, source));
  return back && { there, back: back.pairing, names: ["thickness"], compare };
}

function addFigures(parts: Map<number, FieldDifferences>, plan: Plan, fields: Comparison): void {
  const { there, back, names, compare } = fields;
  const covered = plan.covers.get(there);
  if (!covered) return;
  withScratch((scratch) => {
    const { groupOf: partOf, ids } = groupByPart(scratch, plan.target.mesh);
    const sums = scratch.array(Float64Array, Difference.count * names.length * ids.length).fill(0);
    compare(scratch, scratch.pin("Differences", { pairs: back, covered, partOf, fields: names.length, sums }));
    for (const [part, id] of ids.entries()) {
      const figures = parts.get(id) ?? {};
      parts.set(id, figures);
      for (const [field, name] of names.entries()) {
        const sum = sums.subarray(Difference.count * (names.length * part + field));
        if (sum[Difference.points] === 0) continue;
        figures[name] = {
          rms: Math.sqrt(sum[Difference.squares] / sum[Difference.points]),
          max: sum[Difference.greatest],
        };
      }
    }
  });
}

/** By target part and field: what has come back minus the source, over the source's points under the target. */
export function measureRoundTrip(run: Run, options: RoundTripOptions, mapping: Mapping): Map<number, FieldDifferences> {
  const { plan } = mapping;
  const trip = { run, sources: options.sources, mapping };
  const pairer = pairerBack(options, mapping);
  const parts = new Map<number, FieldDifferences>();
  const add = (fields: Comparison | undefined): void => fields && addFigures(parts, plan, fields);
  for (const { mapped } of [plan.stress, plan.strain]) add(mapped && compareState(trip, pairer, mapped));
  add(plan.thicknessPairing && compareThickness(mapping, pairer, plan.thicknessPairing));
  return parts;
}
