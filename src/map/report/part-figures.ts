// The quality figures of each target part, as lines of the log and as tables of the report.
import { alignRows, grouped, listed, rounded } from "../../base/wording.ts";
import type { Table } from "../../model/report.ts";
import { percentOf } from "../quality/coverage.ts";
import type { FieldRange, PartName, PartQuality, Percentiles } from "../summary.ts";

export function describePart({ id, title }: PartName): string {
  const words = title.trim().replace(/\p{Cc}/gu, " ");
  return words ? `${id} (${words})` : String(id);
}

function describePercentiles(figures: Percentiles | null): string {
  if (!figures) return "none";
  const { median, p95, p99, max } = figures;
  return `median ${rounded(median)}, 95% ${rounded(p95)}, 99% ${rounded(p99)}, largest ${rounded(max)}`;
}

const inColumns = (cells: readonly string[]): string => cells.map((cell) => cell.padStart(12)).join("");

function cellsOf(range: FieldRange | null): string[] {
  return [range?.min, range?.mean, range?.max].map((value) => (typeof value === "number" ? rounded(value) : "-"));
}

export function describePartFigures(part: PartQuality): string[] {
  const { points, mappedPoints, elements, unmappedElements, flippedElements, redirectedElements } = part;
  const counts = [`${grouped(unmappedElements)} unmapped`, `${grouped(flippedElements)} flipped`];
  if (redirectedElements > 0) counts.push(`${grouped(redirectedElements)} redirected by MaxNormalAngle`);
  const sources = part.sourceParts.map((source) => `${describePart(source)} for ${grouped(source.targetElements)}`);
  const fields = Object.entries(part.fields).map(
    ([name, { source, target }]) => [name, inColumns([...cellsOf(source), ...cellsOf(target)])] as const,
  );
  const header = ["", inColumns(["source min", "mean", "max", "target min", "mean", "max"])] as const;
  return alignRows([
    ["Points", `${grouped(mappedPoints)} of ${grouped(points)} mapped (${percentOf(mappedPoints, points)}%)`],
    ["Elements", `${grouped(elements)}: ${counts.join(", ")}`],
    ["Source parts", sources.join(", ") || "none"],
    ["Distance", describePercentiles(part.distance)],
    ["Normal angle", describePercentiles(part.normalAngleDegrees)],
    ...(fields.length > 0 ? [header, ...fields] : []),
  ]);
}

export function partTables(parts: readonly PartQuality[]): Table[] {
  const ofSome = (figures: Percentiles | null): string[] =>
    [figures?.median, figures?.p95, figures?.max].map((value) => (value === undefined ? "-" : rounded(value)));
  const coverage = {
    title: "Target parts",
    columns: [
      "Part",
      "Mapped %",
      "Flipped",
      "Median distance",
      "95%",
      "Largest",
      "Median angle",
      "95%",
      "Largest",
      "Source parts",
    ],
    rows: parts.map((part) => [
      describePart(part),
      percentOf(part.mappedPoints, part.points),
      part.flippedElements,
      ...ofSome(part.distance),
      ...ofSome(part.normalAngleDegrees),
      listed(part.sourceParts.map(({ id }) => id)),
    ]),
  };
  const fields = {
    title: "Mapped fields, before CLEAR and the equations",
    columns: ["Part", "Field", "Source min", "Mean", "Max", "Target min", "Mean", "Max"],
    rows: parts.flatMap((part) =>
      Object.entries(part.fields).map(([name, { source, target }]) => [
        String(part.id),
        name,
        ...cellsOf(source),
        ...cellsOf(target),
      ]),
    ),
  };
  return fields.rows.length > 0 ? [coverage, fields] : [coverage];
}
