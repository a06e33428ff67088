// Decides, before anything is written, where every target element's values will come from.
import type { Findings } from "../../base/findings.ts";
import type { Model } from "../../model/model.ts";
import type { ElementState } from "../../model/state.ts";
import type { CornerThickness } from "../../model/thickness.ts";
import { variablesOf } from "../job/equation.ts";
import type { Job } from "../job/job.ts";
import { gatherDegrees, type JoinDegrees, reachedByAll, type TargetDegrees } from "./degrees.ts";
import { FieldPairer, type MappedState } from "./field-pairer.ts";
import { warnOfOddForms } from "./odd-elements.ts";
import type { FindNearest, Pairing } from "./pairing.ts";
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

function holdsAny({ recordOf }: ElementState): boolean {
  return recordOf.some((record) => record >= 0);
}

function choosePoints(job: Job, { sources: [source], target }: Meshes, findings: Findings): PointChooser {
  const chooser = new PointChooser(target, job.points, { file: job.commandFile }, findings);
  const { counts } = chooser.points;
  const replacesStress = job.mapStress && holdsAny(source.stress);
  const needsPoints =
    replacesStress || job.hardening || job.equations.length > 0 || (job.mapStrain && holdsAny(source.strain));
  for (let element = 0; element < counts.length; element++) {
    if (!replacesStress && chooser.keepOwn(element)) continue;
    if (needsPoints) chooser.chooseAnew(element);
    else counts[element] = 1;
  }
  chooser.warn();
  return chooser;
}

export async function planMapping(
  job: Job,
  meshes: Meshes,
  heating: Heating | undefined,
  findings: Findings,
  find: FindNearest,
): Promise<Plan> {
  const { sources, target } = meshes;
  const surface = surfaceOf(target.mesh);
  const pairers = sources.map(
    (source) => new FieldPairer(job.search, { source, target, sameMesh: source === target }, surface, findings, find),
  );
  if (job.equations.some((equation) => variablesOf(equation).some(({ name }) => name === "ELELENGTH")))
    warnOfOddForms(findings, "target", surface, ", so &ELELENGTH is 0");
  const [first] = pairers;
  const chooser = choosePoints(job, meshes, findings);
  const { counts } = chooser.points;

  const stress = job.mapStress ? await first.pairState(sources[0].stress, counts) : undefined;
  for (let element = 0; stress && element < counts.length; element++) {
    if (!stress.pairing.reached[element]) chooser.keepOwn(element);
  }
  const strain = job.mapStrain ? await first.pairState(sources[0].strain, counts) : undefined;
  const thickness = job.mapThickness ? await first.mapThickness(counts) : undefined;
  const ovens: Pairing[] | undefined = heating && [];
  for (const source of heating?.sources ?? []) ovens?.push(await pairers[source].pairCentres(counts));
  if (!ovens && first.pairings.size === 0) await first.pairCentres(counts);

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
    historyTensors: job.historyKinds.tensors.map(({ value }) => value),
    discreteHistories: job.historyKinds.discrete.map(({ value }) => value),
    hasEquations: assigned.length > 0,
    highestHistory: assigned.reduce((a, b) => Math.max(a, b), job.hardening?.history ?? 0),
  };
}
