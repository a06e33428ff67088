// Decides, before anything is written, where every target element's values will come from.

import type { Findings } from "../../base/findings.ts";
import { kernels } from "../../kernels/scratch.ts";
import type { Model } from "../../model/model.ts";
import type { ElementState, RowForm } from "../../model/state.ts";
import type { CornerThickness } from "../../model/thickness.ts";
import { type AverageFigures, Averager, type AveragerOptions } from "../average/averager.ts";
import { findCovered } from "../average/covered.ts";
import {
  type DirectionOptions,
  type DirectionSearch,
  type Directions,
  mapMainDirection,
} from "../directions/main-direction.ts";
import { type Equation, variablesOf } from "../job/equation.ts";
import type { Hardening, PointKeys } from "../job/job.ts";
import { type RuleOptions, type StateRules, stateRulesOf } from "../transfer/state-rules.ts";
import { finishThickness, type ThicknessOptions } from "../transfer/thickness.ts";
import { gatherDegrees, type JoinDegrees, reachedByAll, type TargetDegrees } from "./degrees.ts";
import { FieldPairer } from "./field-pairer.ts";
import type { MappedField } from "./method.ts";
import { warnOfOddForms } from "./odd-elements.ts";
import type { Pairing } from "./pairing.ts";
import type { PartPairs, SearchProgress } from "./partners.ts";
import { type Surface, surfaceOf } from "./surface.ts";
import { PointChooser, type TargetPoints } from "./target-points.ts";

/** One kind of state: the target's own, and what replaces it where the source reaches. */
export interface FieldPlan {
  readonly own: ElementState;
  readonly mapped?: MappedField;
}

/** Plain data: all that is needed to make any block of the result. */
export interface Plan {
  readonly source: Surface;
  readonly target: Surface;
  readonly points: TargetPoints;
  readonly stress: FieldPlan;
  readonly strain: FieldPlan;
  readonly degree?: TargetDegrees;
  readonly thickness?: CornerThickness;
  /** Absent if the source gave no thickness. */
  readonly thicknessPairing?: Pairing;
  readonly directions?: Directions;
  /** With each oven mesh. */
  readonly ovenPairings?: readonly Pairing[];
  /** For each element: 1 if every oven mesh reaches it. */
  readonly heated?: Uint8Array;
  /** Every search that the job made. */
  readonly pairings: readonly Pairing[];
  /** For each of them, and each source element: the target part that it lies under, or `UNCOVERED`. */
  readonly covers: ReadonlyMap<Pairing, Int32Array>;
  /** With Average, by target part. */
  readonly averages?: ReadonlyMap<number, AverageFigures>;
  readonly rotateToTargetPlane: boolean;
  readonly rules: StateRules;
  readonly hasEquations: boolean;
  /** The highest history variable that the job assigns. */
  readonly highestHistory: number;
}

/** The sources with different meshes. The first gives stresses, strains and thickness. */
export interface Meshes {
  readonly sources: readonly Model[];
  /** The first source itself, if there is nothing to search. */
  readonly target: Model;
  /** For each source, if the job pairs parts. */
  readonly partPairs?: readonly PartPairs[];
}

/** Which of the sources have temperatures and, with hardening, how their degrees combine. */
export interface Heating {
  readonly sources: readonly number[];
  readonly join: JoinDegrees | undefined;
}

export interface PlanOptions extends DirectionOptions, RuleOptions, ThicknessOptions, AveragerOptions {
  readonly commandFile: string;
  readonly mainDirection: DirectionOptions["mainDirection"];
  readonly points: PointKeys | undefined;
  readonly rotateToTargetPlane: boolean;
  readonly maxHistories: number;
  readonly hardening: Hardening | undefined;
  readonly equations: readonly Equation[];
}

function holdsAny({ records, recordOf }: ElementState): boolean {
  return records.length > 0 && recordOf.some((record) => record >= 0);
}

function choosePoints(job: PlanOptions, { sources: [source], target }: Meshes, findings: Findings): PointChooser {
  const chooser = new PointChooser(target, job.points, { file: job.commandFile }, findings);
  const replacesStress = job.mapStress && holdsAny(source.stress);
  const changesValues = job.hardening !== undefined || job.equations.length > 0;
  const needsPoints = replacesStress || changesValues || (job.mapStrain && holdsAny(source.strain));
  chooser.choose({ keepsOwn: !replacesStress, needsPoints });
  return chooser;
}

/** The fields that come from the first source. */
function planSourceFields(
  job: PlanOptions,
  search: DirectionSearch,
  chooser: PointChooser,
  findings: Findings,
): Pick<Plan, "stress" | "strain" | "thickness" | "thicknessPairing" | "directions" | "averages"> {
  const { source, target, targetSurface: surface, pairer, counts } = search;
  const averages = job.search.algorithm === "Average" && source !== target;
  const averager = averages ? new Averager(job, { source, target, surface, counts }, findings) : undefined;
  const planState = (name: RowForm["name"], isMapped: boolean): FieldPlan => {
    const mapped = isMapped ? pairer.pairState(source[name], counts) : undefined;
    return { own: target[name], mapped: mapped && { ...mapped, lists: averager?.listsOf(mapped) } };
  };
  const stress = planState("stress", job.mapStress);
  if (stress.mapped) chooser.keepUnreached(stress.mapped.pairing.reached);
  const strain = planState("strain", job.mapStrain);
  const mapped = job.mapThickness ? pairer.mapThickness(counts) : undefined;
  if (mapped) averager?.averageThickness(mapped.pairing, mapped);
  const thickness = finishThickness(job, surface, mapped, findings);
  const state = job.mainDirection?.from === "HISV" ? source.stress : undefined;
  const samplesOf = averager && ((pairing: Pairing) => averager.elementLists(pairing, state));
  const directions = mapMainDirection(job, { ...search, samplesOf }, findings);
  return {
    stress,
    strain,
    thickness,
    thicknessPairing: mapped?.pairing,
    directions,
    averages: averager?.figures(thickness),
  };
}

function coverOf(pairing: Pairing, target: Surface, options: PlanOptions["search"]): Int32Array {
  const cover = findCovered(pairing, target, options);
  kernels().nameCoveringParts(cover, target.mesh.partIds);
  return cover;
}

export function planMapping(
  job: PlanOptions,
  meshes: Meshes,
  heating: Heating | undefined,
  findings: Findings,
  advance?: SearchProgress,
): Plan {
  const { sources, target, partPairs } = meshes;
  const surface = surfaceOf(target.mesh);
  const context = { options: job.search, findings, advance };
  const pairers = sources.map(
    (source, index) =>
      new FieldPairer({ source, target, sameMesh: source === target, partPairs: partPairs?.[index] }, surface, context),
  );
  if (job.equations.some((equation) => variablesOf(equation).some(({ name }) => name === "ELELENGTH")))
    warnOfOddForms(findings, "target", surface, ", so &ELELENGTH is 0");
  const [first] = pairers;
  const chooser = choosePoints(job, meshes, findings);
  const { counts } = chooser.points;
  const rules = stateRulesOf(job, sources[0], target, findings);
  const search = { source: sources[0], target, targetSurface: surface, pairer: first, counts };
  const fields = planSourceFields(job, { ...search, sourceFrame: rules.frames.source }, chooser, findings);
  const ovens = heating?.sources.map((source) => pairers[source].pairCentres(counts));
  if (!ovens && first.pairings.size === 0) first.pairCentres(counts);

  const pairings = pairers.flatMap((pairer) => [...pairer.pairings]);
  const assigned = job.equations.map(({ target: variable }) => (variable.name === "HISV" ? variable.index : 0));
  const padded = job.maxHistories < Infinity ? job.maxHistories : 0;
  return {
    source: first.source,
    target: surface,
    points: chooser.points,
    ...fields,
    degree: ovens && heating?.join && job.hardening && gatherDegrees(ovens, heating.join, job.hardening.history),
    ovenPairings: ovens,
    heated: ovens && reachedByAll(ovens),
    pairings,
    covers: new Map(pairings.map((pairing) => [pairing, coverOf(pairing, surface, job.search)])),
    rotateToTargetPlane: job.rotateToTargetPlane && sources[0] !== target,
    rules,
    hasEquations: assigned.length > 0,
    highestHistory: assigned.reduce((a, b) => Math.max(a, b), Math.max(job.hardening?.history ?? 0, padded)),
  };
}
