// Decides, before anything is written, where every target element's values will come from.

import type { Findings } from "../../base/findings.ts";
import type { Model } from "../../model/model.ts";
import type { ElementState } from "../../model/state.ts";
import type { CornerThickness } from "../../model/thickness.ts";
import { type DirectionOptions, type Directions, mapMainDirection } from "../directions/main-direction.ts";
import { type Equation, variablesOf } from "../job/equation.ts";
import type { Hardening, PointKeys, SearchOptions } from "../job/job.ts";
import type { DonorLists } from "../transfer/donor-lists.ts";
import { type RuleOptions, type StateRules, stateRulesOf } from "../transfer/state-rules.ts";
import { finishThickness, type ThicknessOptions } from "../transfer/thickness.ts";
import { gatherDegrees, type JoinDegrees, reachedByAll, type TargetDegrees } from "./degrees.ts";
import { FieldPairer, type MappedState } from "./field-pairer.ts";
import { warnOfOddForms } from "./odd-elements.ts";
import type { Pairing } from "./pairing.ts";
import type { PartPairs, SearchProgress } from "./partners.ts";
import { type Surface, surfaceOf } from "./surface.ts";
import { PointChooser, type TargetPoints } from "./target-points.ts";

export interface MappedField extends MappedState {
  /** With Average. */
  readonly lists?: DonorLists;
  /** For each source element, a target element that it lies under; -1 for none. */
  readonly covered?: Int32Array;
}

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
  /** For each element: 1 if every oven mesh reaches it. */
  readonly heated?: Uint8Array;
  /** Every search that the job made. */
  readonly pairings: readonly Pairing[];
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

export interface PlanOptions extends DirectionOptions, RuleOptions, ThicknessOptions {
  readonly commandFile: string;
  readonly search: SearchOptions;
  readonly points: PointKeys | undefined;
  readonly mapThickness: boolean;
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

  const stress = job.mapStress ? first.pairState(sources[0].stress, counts) : undefined;
  if (stress) chooser.keepUnreached(stress.pairing.reached);
  const strain = job.mapStrain ? first.pairState(sources[0].strain, counts) : undefined;
  const thickness = job.mapThickness ? first.mapThickness(counts) : undefined;
  const rules = stateRulesOf(job, sources[0], target, findings);
  const search = {
    source: sources[0],
    target,
    sourceFrame: rules.frames.source,
    targetSurface: surface,
    pairer: first,
    counts,
  };
  const directions = mapMainDirection(job, search, findings);
  const ovens = heating?.sources.map((source) => pairers[source].pairCentres(counts));
  if (!ovens && first.pairings.size === 0) first.pairCentres(counts);

  const assigned = job.equations.map(({ target: variable }) => (variable.name === "HISV" ? variable.index : 0));
  const padded = job.maxHistories < Infinity ? job.maxHistories : 0;
  return {
    source: first.source,
    target: surface,
    points: chooser.points,
    stress: { own: target.stress, mapped: stress },
    strain: { own: target.strain, mapped: strain },
    degree: ovens && heating?.join && job.hardening && gatherDegrees(ovens, heating.join, job.hardening.history),
    thickness: finishThickness(job, surface, thickness, findings),
    thicknessPairing: thickness?.pairing,
    directions,
    heated: ovens && reachedByAll(ovens),
    pairings: pairers.flatMap(({ pairings }) => [...pairings]),
    rotateToTargetPlane: job.rotateToTargetPlane && sources[0] !== target,
    rules,
    hasEquations: assigned.length > 0,
    highestHistory: assigned.reduce((a, b) => Math.max(a, b), Math.max(job.hardening?.history ?? 0, padded)),
  };
}
