import { alignRows, counted, fromTo, grouped, listed } from "../../base/wording.ts";
import type { DeckContents } from "../contents.ts";

function solidRows({ solidStresses, solidStrains, maxSolidHistories }: DeckContents): [string, string][] {
  return [
    ["Solid stresses", `${counted(solidStresses, "record")}, up to ${counted(maxSolidHistories, "history variable")}`],
    ["Solid strains", counted(solidStrains, "record")],
  ];
}

export function describeDeck(deck: DeckContents): string[] {
  const { bounds } = deck;
  const rows = alignRows([
    ["Format", `LS-DYNA keyword deck in ${counted(deck.files.length, "file")}`],
    ["Nodes", grouped(deck.nodes)],
    ["Shells", `${grouped(deck.shells)} (${counted(deck.triangles, "triangle")})`],
    ["Thick shells", grouped(deck.thickShells)],
    ["Solids", grouped(deck.solids)],
    ["Stresses", `${counted(deck.initialStresses, "record")}, up to ${counted(deck.maxHistories, "history variable")}`],
    ["Strains", counted(deck.initialStrains, "record")],
    ...(deck.solidStresses + deck.solidStrains > 0 ? solidRows(deck) : []),
    [
      "Extent",
      bounds ? ["x", "y", "z"].map((axis, k) => `${axis} ${fromTo(bounds.min[k], bounds.max[k])}`).join(", ") : "none",
    ],
    ["Part sets", listed(deck.partSets, 20) || "none"],
  ]);
  const parts = deck.partList.map(({ id, elements, planePoints, layers, solids, solidPoints, title }) => [
    id,
    grouped(elements),
    layers ? `${planePoints ?? "?"} x ${layers}` : (solidPoints ?? "-"),
    grouped(solids),
    title,
  ]);
  const table = [["Part", "Shells", "Points", "Solids", "Title"], ...parts].map(
    ([id, elements, points, solids, title]) =>
      `${String(id).padStart(10)}${String(elements).padStart(12)}${deck.solids > 0 ? String(solids).padStart(12) : ""}${String(points).padStart(9)}  ${title}`.trimEnd(),
  );
  return parts.length > 0 ? [...rows, "", ...table] : rows;
}
