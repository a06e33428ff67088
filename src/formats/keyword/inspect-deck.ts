import type { Findings } from "../../base/findings.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import { boundsOf } from "../../model/geometry.ts";
import { isThickShell, isTriangle, labelOf } from "../../model/mesh.ts";
import { RecordSlot } from "../../model/state.ts";
import type { DeckContents } from "../contents.ts";
import { propertiesOf } from "./part-properties.ts";
import { readDeck } from "./read-deck.ts";
import { selectModel } from "./select-model.ts";

export async function inspectDeck(inputs: Inputs, file: NamedFile, findings: Findings): Promise<DeckContents> {
  const deck = await readDeck(file, inputs, findings, { stress: true, strain: true });
  const { mesh, stress } = selectModel(deck, undefined, findings);
  const elementsOf = new Map(Array.from(deck.parts.keys(), (id) => [id, 0]));
  let [thickShells, triangles, maxHistories] = [0, 0, 0];
  mesh.partIds.forEach((part, element) => {
    elementsOf.set(part, (elementsOf.get(part) ?? 0) + 1);
    if (isThickShell(mesh, element)) thickShells++;
    else if (isTriangle(mesh, element)) triangles++;
  });
  for (let at = RecordSlot.histories; at < stress.records.length; at += RecordSlot.count)
    maxHistories = Math.max(maxHistories, stress.records[at]);
  for (const { text, at, concerns } of deck.caveats)
    if (concerns !== "target") findings.warnOfKind(text, () => text, at);
  const partList = Array.from(elementsOf, ([id, elements]) => {
    const { title, planePoints = null, positions } = propertiesOf(deck, id);
    return {
      id: id < 0 ? labelOf(mesh.labels, id) : id,
      title,
      elements,
      planePoints,
      layers: positions?.length ?? null,
    };
  });
  return {
    format: "LS-DYNA",
    files: deck.files,
    nodes: deck.nodes.ids.length,
    shells: mesh.elementIds.length - thickShells,
    triangles,
    thickShells,
    solids: deck.solidCount,
    parts: deck.parts.size,
    partList,
    partSets: deck.sets.PART.ids,
    initialStresses: deck.stress.ownerIds.length,
    initialStrains: deck.strain.ownerIds.length,
    maxHistories,
    bounds: deck.nodes.ids.length > 0 ? boundsOf(deck.nodes.xyz.view()) : null,
    warnings: findings.warnings,
  };
}
