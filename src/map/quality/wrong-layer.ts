// Warns of a part of which only some elements oppose their partners, as where a hem's flange takes the outer sheet.
import { Facing, type Structs } from "#kernel-layouts";
import type { Findings } from "../../base/findings.ts";
import { counted, grouped } from "../../base/wording.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { groupElements } from "../../model/groups.ts";
import { labelOf } from "../../model/mesh.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Surface } from "../pairing/surface.ts";

/** Elements of one target part that face their partners in another way than most. */
interface Minority {
  readonly elements: number;
  readonly example: number;
  /** Whether a mesh has mixed normals there, with which MaxNormalAngle cannot work. */
  readonly isMixed: boolean;
}

function sidesOf(scratch: Scratch, surface: Surface): Structs["SheetSides"] {
  const { nodeIds, corners, elementIds } = surface.mesh;
  const bytes = (): Uint8Array => scratch.array(Uint8Array, elementIds.length).fill(0);
  const sides = { sheetOf: scratch.array(Int32Array, elementIds.length), turned: bytes(), isMixed: bytes() };
  withScratch((own) => {
    const chains = {
      first: own.array(Int32Array, nodeIds.length).fill(-1),
      next: own.array(Int32Array, corners.length),
    };
    own.wasm.findSheets({ surface, ...chains, ...sides, atEdge: own.array(Uint8Array, elementIds.length).fill(0) });
  });
  scratch.wasm.flagMixedSheets(sides, elementIds.length);
  return sides;
}

/** By target part. A reversed element, on either side, is no reason: it counts as if it agreed with its sheet. */
function findMinorities(scratch: Scratch, pairs: Pairing, target: Surface): Map<number, Minority> {
  const { partIds } = target.mesh;
  const [sourceSides, targetSides] = [pairs.source, target].map((surface) => sidesOf(scratch, surface));
  const search = { pairs, reached: pairs.reached };
  // Parts that the user has paired may well be meshed different ways up.
  const survey = { search, target, sourceSides, targetSides, separatesParts: pairs.partPairs !== undefined };
  const facings = scratch.array(Uint8Array, partIds.length);
  const groups = groupElements(scratch, partIds.length, (table) => scratch.wasm.groupBySheets(table, survey, facings));
  const [counts, firsts] = [0, 1].map(() => scratch.array(Int32Array, Facing.count * groups.firsts.length).fill(0));
  scratch.wasm.countFacings(groups.groupOf, facings, counts, firsts);

  const isMixedAt = ({ isMixed, sheetOf }: Structs["SheetSides"], element: number): boolean =>
    isMixed[sheetOf[element]] === 1;
  const minorities = new Map<number, Minority>();
  for (let at = 0; at < counts.length; at += Facing.count) {
    const fewer = at + (counts[at + Facing.alike] < counts[at + Facing.opposed] ? Facing.alike : Facing.opposed);
    if (counts[fewer] === 0) continue;
    const example = firsts[fewer];
    const known = minorities.get(partIds[example]);
    const isMixed = isMixedAt(targetSides, example) || isMixedAt(sourceSides, pairs.donor[pairs.start[example]]);
    minorities.set(partIds[example], { example, isMixed, ...known, elements: counts[fewer] + (known?.elements ?? 0) });
  }
  return minorities;
}

/** `suspects` has the mapped elements of each target part in which some, but not all, are flipped. */
export function warnOfWrongLayers(
  { pairing, file }: { readonly pairing: Pairing; readonly file: string },
  target: Surface,
  suspects: ReadonlyMap<number, number>,
  findings: Findings,
): void {
  const { labels, elementIds } = target.mesh;
  for (const [part, { elements, example, isMixed }] of withScratch((scratch) =>
    findMinorities(scratch, pairing, target),
  )) {
    const mapped = suspects.get(part);
    if (mapped === undefined) continue;
    const share = `${grouped(elements)} of the ${counted(mapped, "mapped element")} of target part ${labelOf(labels, part)}`;
    const remedy = `${isMixed ? "Make the normals of each part agree, on both sides, and add" : "Add"} MaxNormalAngle = 45`;
    findings.warnOfPart(
      `wrong layer ${file}`,
      elements,
      `in ${share}, such as ${elementIds[example]}, the partner in ${file} faces the other way than in the rest, so the values may be those of the wrong layer, as in a hem. ${remedy}`,
    );
  }
}
