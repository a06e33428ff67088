import type { Findings } from "../../base/findings.ts";
import { InputError, QualityError } from "../../base/input-error.ts";
import { counted, grouped, listed, rounded } from "../../base/wording.ts";
import type { Job } from "../job/job.ts";
import type { Plan } from "../pairing/plan.ts";

/** How well the source reaches the target. An element counts as mapped if it got every field that the job maps. */
export interface Coverage {
  readonly targetPoints: number;
  readonly mappedPoints: number;
  readonly maxDistance: number;
  readonly unmappedIds: number[];
}

/** Whether any of the job's fields reaches an element. */
export function isReached({ pairings }: Plan, element: number): boolean {
  for (const { reached } of pairings) if (reached[element]) return true;
  return false;
}

export function measureCoverage({ pairings, points, target }: Plan, job: Job, findings: Findings): Coverage {
  const coverage = { targetPoints: 0, mappedPoints: 0, maxDistance: 0, unmappedIds: [] as number[] };
  let nearest = Infinity;
  let farthestId = 0;
  let anyReached = false;
  for (let element = 0; element < points.counts.length; element++) {
    let mapped = true;
    for (const { reached, start, distance } of pairings) {
      mapped &&= reached[element] === 1;
      anyReached ||= reached[element] === 1;
      for (let at = start[element]; at < start[element + 1]; at++) {
        if (distance[at] < nearest) nearest = distance[at];
        if (!reached[element] || distance[at] <= coverage.maxDistance) continue;
        coverage.maxDistance = distance[at];
        farthestId = target.mesh.elementIds[element];
      }
    }
    coverage.targetPoints += points.counts[element];
    if (mapped) coverage.mappedPoints += points.counts[element];
    else coverage.unmappedIds.push(target.mesh.elementIds[element]);
  }
  const { unmappedIds, targetPoints, mappedPoints } = coverage;
  if (unmappedIds.length > 0) {
    const points = `${grouped(targetPoints - mappedPoints)} of ${counted(targetPoints, "target point")}`;
    const elements = `${counted(unmappedIds.length, "element")}: ${listed(unmappedIds)}; the log lists all`;
    const guard = job.search.maxNormalAngle ? ", but not MaxNormalAngle" : "";
    findings.warn(
      `${points} are unmapped and keep the target's own values (${elements}). REPEAT = YES lifts the search radius${guard}`,
    );
  }
  if (!anyReached) throw nothingReached(job, nearest);
  requireLimits(job, coverage, farthestId);
  return coverage;
}

function nothingReached(job: Job, nearest: number): InputError {
  const { maxNormalAngle } = job.search;
  if (maxNormalAngle) {
    return new InputError(
      maxNormalAngle.at,
      `no target point has a source element within both the search radius and MaxNormalAngle = ${maxNormalAngle.value}`,
      "Check that the source lies on the target, then raise the angle or Search_Radius",
    );
  }
  return new InputError(
    (job.target ?? job.sources[0].file).at,
    `no target point has a source point within the search radius; the nearest pair is ${rounded(nearest)} apart`,
    "Bring the source onto the target with TRAFO_OPTION or with RotateSRC and MoveSRC, or raise Search_Radius",
  );
}

function requireLimits({ minCoverage, maxDistance }: Job, coverage: Coverage, farthestId: number): void {
  const { mappedPoints, targetPoints, unmappedIds } = coverage;
  if (minCoverage && (100 * mappedPoints) / targetPoints < minCoverage.value) {
    const share = `${grouped(mappedPoints)} of ${counted(targetPoints, "target point")} (${percentOf(mappedPoints, targetPoints)}%)`;
    throw new QualityError(
      minCoverage.at,
      `only ${share} are mapped, fewer than MinCoverage = ${minCoverage.value}`,
      `Look at the unmapped elements (${listed(unmappedIds)}), and check the alignment, the parts and Search_Radius`,
    );
  }
  if (maxDistance && coverage.maxDistance > maxDistance.value) {
    throw new QualityError(
      maxDistance.at,
      `target element ${farthestId} gets its data from ${rounded(coverage.maxDistance, 7)} away, more than MaxDistance = ${maxDistance.value}`,
      "Check the alignment there, or lower Search_Radius to leave such elements unmapped",
    );
  }
}

/** Rounded down, so that 100 means all. */
export function percentOf(part: number, whole: number): number {
  return Math.floor((1000 * part) / whole) / 10;
}
