// What `meshferry inspect` prints without --json.
import { counted, grouped, listed, rounded } from "../base/wording.ts";
import type { DeckContents } from "../formats/keyword/inspect-deck.ts";
import type { CurveSummary } from "../inspect/curves.ts";
import type { Hdf5Contents } from "../inspect/hdf5.ts";
import type { Contents, VariableValues } from "../inspect/inspect.ts";
import type { LsdaContents } from "../inspect/lsda.ts";
import { nameOf } from "../io/paths.ts";
import { alignRows } from "../map/report/summary.ts";
import { describeTree } from "./inspect-tree.ts";

const LINE_WIDTH = 100;

const span = (min: number, max: number): string => `${rounded(min, 6)} to ${rounded(max, 6)}`;

function describeDeck(deck: DeckContents): string[] {
  const { bounds } = deck;
  const rows = alignRows([
    ["Format", `LS-DYNA keyword deck in ${counted(deck.files.length, "file")}`],
    ["Nodes", grouped(deck.nodes)],
    ["Shells", `${grouped(deck.shells)} (${counted(deck.triangles, "triangle")})`],
    ["Thick shells", grouped(deck.thickShells)],
    ["Solids", grouped(deck.solids)],
    ["Stresses", `${counted(deck.initialStresses, "record")}, up to ${counted(deck.maxHistories, "history variable")}`],
    ["Strains", counted(deck.initialStrains, "record")],
    [
      "Extent",
      bounds ? ["x", "y", "z"].map((axis, k) => `${axis} ${span(bounds.min[k], bounds.max[k])}`).join(", ") : "none",
    ],
    ["Part sets", listed(deck.partSets, 20) || "none"],
  ]);
  const parts = deck.partList.map(({ id, elements, planePoints, layers, title }) => [
    id,
    grouped(elements),
    layers ? `${planePoints ?? "?"} x ${layers}` : "-",
    title,
  ]);
  const table = [["Part", "Shells", "Points", "Title"], ...parts].map(([id, elements, points, title]) =>
    `${String(id).padStart(10)}${String(elements).padStart(12)}${String(points).padStart(9)}  ${title}`.trimEnd(),
  );
  return parts.length > 0 ? [...rows, "", ...table] : rows;
}

function curveRows({ nodes, steps, time, temperature }: CurveSummary): [string, string][] {
  return [
    ["Nodes", grouped(nodes)],
    ["Steps", grouped(steps)],
    ["Time", span(time.min, time.max)],
    ["Temperature", span(temperature.min, temperature.max)],
  ];
}

function describeBinary(contents: LsdaContents | Hdf5Contents): string[] {
  const { files, variables, curves, whyNoCurves, notes } = contents;
  const isLsda = contents.format === "LSDA";
  const family = `${counted(files.length, "file")}: ${listed(files.map(nameOf))}`;
  const rows = alignRows([
    ["Format", isLsda ? `LSDA (binout) in ${family}` : "HDF5"],
    ["Variables", grouped(variables.length)],
    ...(curves ? curveRows(curves) : [["Temperature", `none that a job would read: ${whyNoCurves}`] as const]),
    ...notes.map((note, index) => [index === 0 ? "Read so" : "", note] as const),
  ]);
  return [...rows, "", ...describeTree(variables, isLsda ? [] : contents.attributes)];
}

export function describeContents(contents: Contents): string[] {
  if (contents.format === "LS-DYNA") return describeDeck(contents);
  if (contents.format !== "CSV") return describeBinary(contents);
  return alignRows([["Format", `temperature curves as CSV, ${contents.layout}`], ...curveRows(contents)]);
}

/** Numbers in columns, in the order in which they are stored; anything else a line each. */
export function describeValues({ values, times, text }: VariableValues): string[] {
  if (text !== undefined) return [text];
  if (times)
    return alignRows([["Time", "Temperature"], ...times.map((time, step) => [`${time}`, `${values[step]}`] as const)]);
  const cells = values.map((value) => (typeof value === "object" ? JSON.stringify(value) : String(value)));
  if (!values.some((value) => typeof value === "number")) return cells;
  const width = cells.reduce((most, cell) => Math.max(most, cell.length), 0);
  const columns = Math.min(10, Math.max(1, Math.floor(LINE_WIDTH / (width + 2))));
  return Array.from({ length: Math.ceil(cells.length / columns) }, (_, line) =>
    cells
      .slice(line * columns, (line + 1) * columns)
      .map((cell) => cell.padStart(width))
      .join("  "),
  );
}
