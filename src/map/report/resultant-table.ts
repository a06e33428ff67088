// Force and moment of each target part, before and after the mapping.
import { rounded } from "../../base/wording.ts";
import type { FieldMesh } from "../../model/field-mesh.ts";
import { measureShapes } from "../../model/geometry.ts";
import { labelOf, type Mesh } from "../../model/mesh.ts";
import type { Table } from "../../model/report.ts";
import type { PartQuality } from "../summary.ts";
import { describePart, percentText } from "./part-figures.ts";

const NOTE =
  "Source and result are the RMS of the equivalent value per unit length, over the part's elements and over their " +
  "nearest source elements. The change is what the other layers alone did, point by point; ThroughThickness = CONSERVE " +
  "removes it, and may raise a von Mises stress by the amount shown.";

/** By part: the RMS of a field over the result's elements that have a partner, on the source and on the result. */
function compare(name: string, source: FieldMesh, result: FieldMesh, mesh: Mesh): Map<string, string[]> {
  const [before, after] = [source, result].map(({ fields }) => fields.find((field) => field.name === name)?.columns[0]);
  if (!before || !after || !result.partners) return new Map();
  const { areas } = measureShapes(mesh);
  const sums = new Map<number, number[]>();
  for (const [element, partner] of result.partners.entries()) {
    if (partner < 0 || Number.isNaN(before[partner] + after[element])) continue;
    const sum = sums.get(mesh.partIds[element]) ?? [0, 0, 0];
    sums.set(mesh.partIds[element], sum);
    sum[0] += areas[element];
    sum[1] += areas[element] * before[partner] ** 2;
    sum[2] += areas[element] * after[element] ** 2;
  }
  const roots = ([area, ...squares]: number[]): string[] => squares.map((square) => rounded(Math.sqrt(square / area)));
  return new Map(Array.from(sums, ([id, sum]) => [labelOf(mesh.labels, id), roots(sum)]));
}

/** `mesh` is the target's. */
export function resultantTables(
  parts: readonly PartQuality[],
  source: FieldMesh,
  result: FieldMesh,
  mesh: Mesh,
): Table[] {
  const [forces, moments] = ["N_equivalent", "M_equivalent"].map((name) => compare(name, source, result, mesh));
  const rows = parts.flatMap(({ resultants, ...part }) => {
    if (!resultants) return [];
    const [force, moment] = [forces, moments].map((all) => all.get(String(part.id)) ?? ["-", "-"]);
    const [forceChange, momentChange] = [resultants.force, resultants.moment].map(percentText);
    return [[describePart(part), ...force, forceChange, ...moment, momentChange, rounded(resultants.misesRise)]];
  });
  const columns = ["Part", "Force: source", "Result", "Change", "Moment: source", "Result", "Change", "Von Mises rise"];
  return rows.length > 0 ? [{ title: "Force and moment", columns, rows, note: NOTE }] : [];
}
