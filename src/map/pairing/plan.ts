// Decides, before anything is written, where every target element's values will come from.
import type { Findings } from "../../base/findings.ts";
import type { Model } from "../../model/model.ts";
import type { ElementState } from "../../model/state.ts";
import type { CornerThickness } from "../../model/thickness.ts";
import { type Equation, variablesOf } from "../job/equation.ts";
import type { Hardening, HistoryKinds, PointKeys, SearchOptions } from "../job/job.ts";
import { gatherDegrees, type JoinDegrees, reachedByAll, type TargetDegrees } from "./degrees.ts";
import { FieldPairer, type MappedState } from "./field-pairer.ts";
import { warnOfOddForms } from "./odd-elements.ts";
import type { Pairing } from "./pairing.ts";
import type { SearchProgress } from "./partners.ts";
import { type Surface, surfaceOf } from "./surface.ts";
import { PointChooser, type TargetPoints } from "./target-points.ts";

/** One kind of state: the target's own, and what replaces it where the source reaches. */
export interface FieldPlan {
  readonly own: ElementState;
  readonly mapped?: MappedState;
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
  /** For each element: 1 if every oven mesh reaches it. */
  readonly heated?: Uint8Array;
  /** Every search that the job made. */
  readonly pairings: readonly Pairing[];
  readonly rotateToTargetPlane: boolean;
  readonly nearestLayer: boolean;
  /** Source history variables, from 1: the first of each tensor, and those that are never blended. */
  readonly historyTensors: readonly number[];
  readonly discreteHistories: readonly number[];
  readonly hasEquations: boolean;
  /** The highest history variable that the job assigns. */
  readonly highestHistory: number;
}

/** The sources with different meshes. The first gives stresses, strains and thickness. */
export interface Meshes {
  readonly sources: readonly Model[];
  /** The first source itself, if there is nothing to search. */
  readonly target: Model;
}

/** Which of the sources have temperatures and, with hardening, how their degrees combine. */
export interface Heating {
  readonly sources: readonly number[];
  readonly join: JoinDegrees | undefined;
}

export interface PlanOptions {
  readonly commandFile: string;
  readonly search: SearchOptions;
  readonly points: PointKeys | undefined;
  readonly mapStress: boolean;
  readonly mapStrain: boolean;
  readonly mapThickness: boolean;
  readonly rotateToTargetPlane: boolean;
  readonly throughThickness: "LINEAR" | "NEAREST" | "CONSERVE";
  readonly historyKinds: HistoryKinds;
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
  const { sources, target } = meshes;
  const surface = surfaceOf(target.mesh);
  const context = { options: job.search, findings, advance };
  const pairers = sources.map(
    (source) => new FieldPairer({ source, target, sameMesh: source === target }, surface, context),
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
  const ovens = heating?.sources.map((source) => pairers[source].pairCentres(counts));
  if (!ovens && first.pairings.size === 0) first.pairCentres(counts);

  const assigned = job.equations.map(({ target: variable }) => (variable.name === "HISV" ? variable.index : 0));
  return {
    source: first.source,
    target: surface,
    points: chooser.points,
    stress: { own: target.stress, mapped: stress },
    strain: { own: target.strain, mapped: strain },
    degree: ovens && heating?.join && job.hardening && gatherDegrees(ovens, heating.join, job.hardening.history),
    thickness,
    heated: ovens && reachedByAll(ovens),
    pairings: pairers.flatMap(({ pairings }) => [...pairings]),
    rotateToTargetPlane: job.rotateToTargetPlane && sources[0] !== target,
    nearestLayer: job.throughThickness === "NEAREST",
    historyTensors: job.historyKinds.tensors.map(({ value }) => value.first),
    discreteHistories: job.historyKinds.discrete.map(({ value }) => value),
    hasEquations: assigned.length > 0,
    highestHistory: assigned.reduce((a, b) => Math.max(a, b), job.hardening?.history ?? 0),
  };
}
