// Joins each part's figures, once the result is made.
import type { Findings } from "../../base/findings.ts";
import type { Mapping } from "../mapping.ts";
import type { PartQuality } from "../summary.ts";
import { partFigures } from "./quality.ts";
import { judgeStresses, type LossOptions } from "./state-losses.ts";
import type { StateTallies } from "./tallies.ts";

export function finalFigures(
  options: LossOptions,
  { quality, plan }: Mapping,
  tallies: StateTallies,
  findings: Findings,
): PartQuality[] {
  const figures = partFigures(quality, tallies);
  const parts = new Map(
    Array.from(quality.parts.keys(), (part, index) => [part, { ...figures[index], ...plan.figures?.get(part) }]),
  );
  return judgeStresses(parts, tallies, options, findings);
}
