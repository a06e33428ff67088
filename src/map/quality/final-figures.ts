// Joins each part's figures, once the result is made.
import type { Findings } from "../../base/findings.ts";
import type { Mapping } from "../mapping.ts";
import type { PartQuality } from "../summary.ts";
import { partFigures } from "./quality.ts";
import { judgeStresses, type LossOptions } from "./state-losses.ts";
import type { StateTallies } from "./tallies.ts";

/** `roundTrips` is by target part, if the job asks for them. */
export function finalFigures(
  options: LossOptions,
  { quality, plan }: Mapping,
  { tallies, roundTrips }: { tallies: StateTallies; roundTrips?: ReadonlyMap<number, PartQuality["roundTrip"]> },
  findings: Findings,
): PartQuality[] {
  const figures = partFigures(quality, tallies);
  const parts = Array.from(quality.parts.keys(), (part, index): [number, PartQuality] => [
    part,
    { ...figures[index], ...plan.figures?.get(part), ...(roundTrips && { roundTrip: roundTrips.get(part) ?? {} }) },
  ]);
  return judgeStresses(new Map(parts), tallies, options, findings);
}
