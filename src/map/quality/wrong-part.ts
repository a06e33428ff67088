// Warns of target parts that draw on other source parts than the one that they lie on.
import type { Findings } from "../../base/findings.ts";
import { counted, listed } from "../../base/wording.ts";
import { labelOf } from "../../model/mesh.ts";
import { findBestParts } from "../pairing/best-parts.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Surface } from "../pairing/surface.ts";

/** So many elements in all, and at least so many of each target part, tell well enough which source part it lies on. */
const [VOTERS, LEAST_VOTERS] = [2048, 24];

/** What the target draws on one source mesh. */
export interface Drawing {
  /** The first search on it. */
  readonly pairing: Pairing;
  readonly file: string;
  readonly partCount: number;
  /** By target part and source part: how many target elements draw on it, the most first. */
  readonly drawn: ReadonlyMap<number, ReadonlyMap<number, number>>;
}

/** Those that draw on several parts and, if a source part is left over, all: any of them may belong to that. */
function suspectsOf({ pairing, partCount, drawn }: Drawing): Set<number> {
  const isOneLeft = new Set([...drawn.values()].flatMap((parts) => [...parts.keys()])).size < partCount;
  const isSuspect = (part: number, { size }: ReadonlyMap<number, number>): boolean =>
    size > (isOneLeft ? 0 : 1) && !pairing.partPairs?.has(part);
  return new Set([...drawn].flatMap(([part, parts]) => (isSuspect(part, parts) ? [part] : [])));
}

/** `firstNumber` is that of the first PartPair line that it may propose; it returns the next. */
export function warnOfWrongParts(drawing: Drawing, target: Surface, firstNumber: number, findings: Findings): number {
  const { pairing, file, drawn } = drawing;
  const suspects = suspectsOf(drawing);
  if (suspects.size === 0) return firstNumber;
  const voters = Math.max(LEAST_VOTERS, Math.floor(VOTERS / suspects.size));
  const best = findBestParts(
    pairing.source,
    target,
    pairing.options,
    (part) => (suspects.has(part) ? voters : 0),
    pairing,
  );
  const cases = [...drawn].flatMap(([part, parts]) => {
    if (!suspects.has(part)) return [];
    const own = best.get(part) ?? [...parts.keys()][0];
    const strays = [...parts].reduce((sum, [other, elements]) => sum + (other === own ? 0 : elements), 0);
    return strays > 0 ? [{ part, parts, own, strays }] : [];
  });
  const nameOf = (part: number): string => labelOf(pairing.source.mesh.labels, part);
  for (const [rank, { part, parts, own, strays }] of cases.sort((a, b) => b.strays - a.strays).entries()) {
    const name = labelOf(target.mesh.labels, part);
    const shares = listed(
      Array.from(parts, ([other, elements]) => `${nameOf(other)} for ${counted(elements, "element")}`),
    );
    const line = `PartPair#${firstNumber + rank} = ${nameOf(own)} ${name}`;
    findings.warnOfPart(
      `wrong source part ${file}`,
      strays,
      `target part ${name} draws on ${counted(parts.size, "part")} of ${file} (${shares}), and most of it lies on part ${nameOf(own)}; if these are different sheets, add ${line}, or PairParts = BEST for all parts`,
    );
  }
  return firstNumber + cases.length;
}
