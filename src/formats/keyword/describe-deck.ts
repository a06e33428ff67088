import { alignRows, counted, fromTo, grouped, listed } from "../../base/wording.ts";
import type { DeckContents } from "../contents.ts";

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
    [
      "Extent",
      bounds ? ["x", "y", "z"].map((axis, k) => `${axis} ${fromTo(bounds.min[k], bounds.max[k])}`).join(", ") : "none",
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
