import type { Findings } from "../../base/findings.ts";
import { counted } from "../../base/wording.ts";
import { labelOf, type Mesh } from "../../model/mesh.ts";
import { sumByPart } from "../average/part-counts.ts";

export const NO_SHEET =
  "the line along the shells' normal does not run from one side of a sheet to the other, as at a cut edge, a rib or a joint";

/** Warns of each target part that has some of the points that `counts` has by element, and returns their sums. */
export function warnOfPoints(findings: Findings, target: Mesh, counts: Uint8Array, words: string): Map<number, number> {
  const sums = sumByPart(target, counts);
  for (const [part, count] of sums) {
    const where = `at ${counted(count, "point")} of target part ${labelOf(target.labels, part)}`;
    if (count > 0) findings.warnOfPart(words, count, `${where}, ${words}`);
  }
  return sums;
}
