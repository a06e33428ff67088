// Jobs whose results are for one deck, and define curves with the same ids.
import { counted, listed } from "../base/wording.ts";
import type { Summary } from "../map/summary.ts";

/** The temperature curves that a job wrote. */
export interface WrittenCurves {
  /** The physical path of the target. */
  readonly target: string;
  /** The target's parts that the job is about. */
  readonly parts: string;
  readonly first: number;
  readonly last: number;
}

export function writtenCurves({ curveIds, parts }: Summary, target: string): WrittenCurves | undefined {
  // A job that names no parts still reaches a little way into the neighbours of its panel.
  const best = parts.reduce((most, { coveragePercent }) => Math.max(most, coveragePercent), 0);
  const own = parts.filter(({ coveragePercent }) => coveragePercent >= best / 2);
  return curveIds && { target, parts: own.map(({ id }) => id).join(), ...curveIds };
}

const fromTo = ({ first, last }: WrittenCurves): string => (first === last ? `id ${first}` : `ids ${first} to ${last}`);

/** A warning for each job that clashes. Jobs on the same parts are variants, of which a deck takes only one. */
export function curveClashes(jobs: readonly { name: string; curves?: WrittenCurves }[]): (string | undefined)[] {
  const writers = jobs.flatMap(({ name, curves }) => (curves ? { name, ...curves } : []));
  const most = writers.reduce((count, { first, last }) => Math.max(count, last - first + 1), 0);
  return jobs.map(({ curves: own }) => {
    if (!own) return undefined;
    const others = writers.filter(
      ({ target, parts, first, last }) =>
        first <= own.last && last >= own.first && parts !== own.parts && target === own.target,
    );
    if (others.length === 0) return undefined;
    const clash = `its temperature curves (${fromTo(own)}) share ids with those of ${listed(
      others.map(({ name }) => name),
      3,
    )}`;
    const remedy = `give each job a FirstCurveId of its own, with room for ${counted(most, "curve")}`;
    return `${clash}, so the results cannot go into one deck; ${remedy}`;
  });
}
