// All that comes before writing: the meshes are read, aligned and paired, and the oven curves integrated.

import type { Run } from "../io/run.ts";
import { type Aligned, align, warnOfSizes } from "./align/align.ts";
import type { EquationInputs } from "./equations/at-points.ts";
import { readEquationInputs } from "./equations/read-inputs.ts";
import { type Heat, heat } from "./hardening/heat.ts";
import type { Job } from "./job/job.ts";
import { type Plan, planMapping } from "./pairing/plan.ts";
import { searchOf } from "./pairing/search.ts";
import { type Coverage, measureCoverage } from "./quality/coverage.ts";
import { measureQuality, type Quality } from "./quality/quality.ts";
import { findInputs } from "./read/find-inputs.ts";
import { readModels } from "./read/read-models.ts";
import { applyHistoryKinds } from "./transfer/history-kinds.ts";

/** Tells where each value of the result comes from. The values themselves are made while they are written. */
export interface Mapping {
  readonly meshes: Aligned;
  readonly heated: Heat | undefined;
  readonly plan: Plan;
  readonly quality: Quality;
  readonly coverage: Coverage;
  readonly equations: EquationInputs;
  /** Of the target's file. */
  readonly usedCurveIds: ReadonlySet<number>;
}

export async function mapJob(run: Run, job: Job): Promise<Mapping> {
  const { findings } = run;
  const { alignment } = job;
  await findInputs(run, job);
  const read = await run.stage("read", () => readModels(run, job));
  if (!alignment) warnOfSizes(run, read);
  const meshes: Aligned = alignment ? await run.stage("align", () => align(run, alignment, read)) : read;
  applyHistoryKinds(job, meshes, meshes.transform, findings);
  const isHeated = job.hardening || job.mapTemperature;
  const heated = isHeated ? await run.stage("harden", () => heat(run, job, read.files, meshes)) : undefined;
  const { plan, quality } = await run.stage("pair", async () => {
    const plan = await planMapping(job, meshes, heated, findings, searchOf(run));
    return { plan, quality: measureQuality(plan, meshes, heated, findings) };
  });
  const coverage = measureCoverage(plan, job, findings);
  const equations = await readEquationInputs(run, job, meshes.target, plan);
  const { usedCurveIds } = read.targetFile;
  return { meshes, heated, plan, quality, coverage, equations, usedCurveIds };
}
