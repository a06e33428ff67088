// Reads one source, and finds what its sheets claim of the body.
import { selectShells } from "../formats/model-file.ts";
import { openSource } from "../formats/open.ts";
import { namedFile } from "../io/inputs.ts";
import type { Run } from "../io/run.ts";
import { labelOf } from "../model/mesh.ts";
import type { Model } from "../model/model.ts";
import { type Claim, claimsOf } from "./claims.ts";
import { isSound } from "./decide.ts";
import { type Sheet, sheetsOf } from "./sheets.ts";

export interface SourceFacts {
  readonly path: string;
  readonly holds: Readonly<Record<"stress" | "strain" | "thickness", boolean>>;
  /** The user's names of its parts. */
  readonly names: ReadonlyMap<number, string>;
  readonly claims: readonly Claim[];
}

/** Factors between the usual units of length. */
const SCALES = [1, 1000, 1e-3, 25.4, 1 / 25.4, 10, 0.1];
const MOST_OF = 0.8;

/** Tools have no results. A file without any results tells its blank by the thickness at the nodes, if at all. */
function formedIn({ mesh, stress, strain }: Model): (elements: Int32Array) => boolean {
  const tests = [
    (element: number) => stress.recordOf[element] >= 0 || strain.recordOf[element] >= 0,
    (element: number) => mesh.thickness[4 * element] > 0,
  ];
  const isFormed = tests.find((test) => mesh.elementIds.some((_, element) => test(element)));
  return (elements) => !isFormed || elements.some(isFormed);
}

function claimsAt(sheets: readonly Sheet[], body: readonly Sheet[], scale: number, advance: () => void): Claim[] {
  const claims: Claim[] = [];
  const used = new Set<number>();
  for (const sheet of sheets) {
    if (sheet.parts.some((part) => used.has(part))) continue;
    const found = claimsOf(sheet, body, scale);
    // Of an assembly that finds only a small piece of itself, the parts are tried one by one.
    const isFound = found.some((claim) => isSound(claim) && claim.share >= MOST_OF);
    if (isFound) for (const part of sheet.parts) used.add(part);
    claims.push(...found);
    advance();
  }
  return claims;
}

/** `likelyScale` is tried first. */
export async function readSource(
  run: Run,
  path: string,
  body: readonly Sheet[],
  likelyScale = 1,
): Promise<SourceFacts> {
  const named = namedFile(path);
  const meshOnly = await openSource(run, named, undefined, {});
  // The states take most of the reading, and are needed only to tell a blank from its tools.
  const hasOnePart = meshOnly.shellParts.every((part) => part === meshOnly.shellParts[0]);
  const file = hasOnePart
    ? meshOnly
    : await openSource(run, named, undefined, { stress: true, strain: !meshOnly.holds.stress });
  const model = selectShells(file, { at: named.at, isLast: true }, run.findings);
  const sheets = sheetsOf(model.mesh, hasOnePart ? undefined : formedIn(model), true);
  const claims: Claim[] = [];
  for (const scale of new Set([likelyScale, ...SCALES])) {
    const found = claimsAt(sheets, body, scale, () => run.advance(0));
    // Another unit is one more way to fit by chance, so only a sound claim counts there.
    if (scale === likelyScale || found.some(isSound)) claims.push(...found);
    if (claims.some(isSound)) break;
  }
  return {
    ...{ path, claims, holds: { ...file.holds, thickness: model.mesh.thickness.length > 0 } },
    names: new Map(Array.from(model.parts.keys(), (part) => [part, labelOf(model.mesh.labels, part)])),
  };
}
