import type { Findings } from "../../base/findings.ts";
import type { InputError } from "../../base/input-error.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import { kernels } from "../../kernels/scratch.ts";
import { countIds } from "../../kernels/selection.ts";
import { boundsOf } from "../../model/geometry.ts";
import { labelOf } from "../../model/mesh.ts";
import type { DeckContents } from "../contents.ts";
import { propertiesOf } from "./part-properties.ts";
import { readDeck } from "./read-deck.ts";
import { selectModel } from "./select-model.ts";

export async function inspectDeck(inputs: Inputs, file: NamedFile, findings: Findings): Promise<DeckContents> {
  const deck = await readDeck(file, inputs, findings, { stress: true, strain: true });
  const { mesh, stress } = selectModel(deck, undefined, findings, true);
  const elementsOf = new Map([...Array.from(deck.parts.keys(), (id) => [id, 0] as const), ...countIds(mesh.partIds)]);
  const { thickShells, triangles } = kernels().countCells(mesh);
  for (const { text, at, concerns, error } of deck.caveats)
    if (!error && !concerns.startsWith("target")) findings.warnOfKind(text, () => text, at);
  const warnOfUnknown = (error: InputError): void =>
    findings.warnOfKind(error.remedy, () => `${error.problem}; a job that needs this card will stop`, error);
  deck.unknowns.forEach(warnOfUnknown);
  const partList = Array.from(elementsOf, ([id, elements]) => {
    const { title, planePoints = null, positions, unknown } = propertiesOf(deck, id);
    if (elements > 0 && unknown?.points && !deck.unknowns.includes(unknown.points)) warnOfUnknown(unknown.points);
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
    solids: [...deck.others.counts.values()].reduce((sum, count) => sum + count, 0),
    parts: deck.parts.size,
    partList,
    partSets: deck.sets.PART.ids,
    initialStresses: deck.stress.ownerIds.length,
    initialStrains: deck.strain.ownerIds.length,
    maxHistories: Math.max(0, kernels().mostHistoriesOf(stress.records)),
    bounds: deck.nodes.ids.length > 0 ? boundsOf(deck.nodes.xyz.view()) : null,
    warnings: findings.warnings,
  };
}
