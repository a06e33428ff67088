// The quality figures of each target part, as lines of the log and as tables of the report.
import { alignRows, counted, grouped, listed, rounded } from "../../base/wording.ts";
import type { Table } from "../../model/report.ts";
import { percentOf } from "../quality/coverage.ts";
import type { FieldFigures, FieldRange, PartName, PartQuality, Percentiles } from "../summary.ts";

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

/** A share from 0 to 1. Rounding noise shows as 0. */
export const percentText = (share: number): string => `${rounded(Number((100 * share).toFixed(3)), 3)}%`;

const FIELD_COLUMNS = ["Source min", "Mean", "Max", "Covered min", "Mean", "Max", "Target min", "Mean", "Max"];
const fieldCells = ({ source, covered, target }: FieldFigures): string[] => [source, covered, target].flatMap(cellsOf);

/** The lines that only some jobs have. */
function describeExtras({ resultants, fallbackPoints, mass, roundTrip = {} }: PartQuality): [string, string][] {
  const rows: [string, string][] = [];
  if (resultants) {
    const { force, moment, misesRise } = resultants;
    const rise = misesRise > 0 ? `; von Mises stress raised by up to ${rounded(misesRise)}` : "";
    rows.push(["Layers", `force changed by ${percentText(force)}, moment by ${percentText(moment)}${rise}`]);
  }
  if (fallbackPoints !== undefined)
    rows.push(["Averaging", `${counted(fallbackPoints, "point")} without a sample, projected`]);
  if (mass) {
    const scaled = mass.factor === 1 ? "" : `; thicknesses scaled by ${rounded(mass.factor, 6)}`;
    rows.push(["Thickness x area", `source ${rounded(mass.source, 6)}, target ${rounded(mass.target, 6)}${scaled}`]);
  }
  for (const [index, [name, { rms, max }]] of Object.entries(roundTrip).entries())
    rows.push([index === 0 ? "Round trip" : "", `${name}: RMS ${rounded(rms)}, largest ${rounded(max)}`]);
  return rows;
}

export function describePartFigures(part: PartQuality): string[] {
  const { points, mappedPoints, elements, unmappedElements, flippedElements, redirectedElements } = part;
  const counts = [`${grouped(unmappedElements)} unmapped`, `${grouped(flippedElements)} flipped`];
  if (redirectedElements > 0) counts.push(`${grouped(redirectedElements)} redirected by MaxNormalAngle`);
  const sources = part.sourceParts.map((source) => `${describePart(source)} for ${grouped(source.targetElements)}`);
  const fields = Object.entries(part.fields).map(([name, figures]) => [name, inColumns(fieldCells(figures))] as const);
  const header = ["", inColumns(FIELD_COLUMNS.map((column) => column.toLowerCase()))] as const;
  return alignRows([
    ["Points", `${grouped(mappedPoints)} of ${grouped(points)} mapped (${percentOf(mappedPoints, points)}%)`],
    ["Elements", `${grouped(elements)}: ${counts.join(", ")}`],
    ["Source parts", sources.join(", ") || "none"],
    ["Distance", describePercentiles(part.distance)],
    ["Normal angle", describePercentiles(part.normalAngleDegrees)],
    ...describeExtras(part),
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
    columns: ["Part", "Field", ...FIELD_COLUMNS],
    rows: parts.flatMap(({ id, fields }) =>
      Object.entries(fields).map(([name, figures]) => [String(id), name, ...fieldCells(figures)]),
    ),
    note: "Source is the whole of the parts that the target part draws on. Covered is those of their elements that lie under it.",
  };
  const averaging = {
    title: "Averaging",
    columns: ["Part", "Projected points", "Source mass", "Target mass", "Factor"],
    rows: parts.flatMap(({ fallbackPoints, mass, ...part }) => {
      const masses = [mass?.source, mass?.target, mass?.factor].map((value) => value ?? "-");
      return fallbackPoints === undefined ? [] : [[describePart(part), fallbackPoints, ...masses]];
    }),
    note: "A point without a sample is projected. Mass is thickness times area, and the factor is that of ConserveMass.",
  };
  const roundTrip = {
    title: "Round trip",
    columns: ["Part", "Field", "RMS", "Largest"],
    rows: parts.flatMap(({ id, roundTrip = {} }) =>
      Object.entries(roundTrip).map(([name, { rms, max }]) => [String(id), name, rounded(rms), rounded(max)]),
    ),
    note: "The result, mapped back onto the source, minus the source.",
  };
  return [coverage, fields, averaging, roundTrip].filter(({ rows }) => rows.length > 0);
}
