import { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import { kernels } from "../../kernels/scratch.ts";
import { countIds, marksOf, pick, positionsOfMarks } from "../../kernels/selection.ts";
import { boundsOf } from "../../model/geometry.ts";
import { labelOf } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import type { DeckContents } from "../contents.ts";
import type { Deck } from "./deck.ts";
import { propertiesOf } from "./part-properties.ts";
import { readDeck } from "./read-deck.ts";
import { selectModel } from "./select-model.ts";

interface SolidContents extends Pick<DeckContents, "solidStresses" | "solidStrains" | "maxSolidHistories"> {
  readonly pointsOf: ReadonlyMap<number, number>;
}

const NO_SOLIDS: SolidContents = { solidStresses: 0, solidStrains: 0, maxSolidHistories: 0, pointsOf: new Map() };

function warnOfCaveats(deck: Deck, findings: Findings): void {
  for (const { text, at, concerns, error } of deck.caveats)
    if (!error && !concerns.startsWith("target")) findings.warnOfKind(text, () => text, at);
  for (const error of deck.unknowns) warnOfUnknown(error, findings);
}

function warnOfUnknown(error: InputError, findings: Findings): void {
  findings.warnOfKind(error.remedy, () => `${error.problem}; a job that needs this card will stop`, error);
}

function mostPointsByPart({ mesh, parts }: Model): Map<number, number> {
  const pointsOf = new Map<number, number>();
  for (const kind of new Set(mesh.cellKinds)) {
    const ofKind = positionsOfMarks(marksOf(Int32Array.from(mesh.cellKinds), [kind]));
    for (const part of countIds(pick(mesh.partIds, ofKind)).keys()) {
      const points = parts.get(part)?.solidPoints?.[kind];
      if (points) pointsOf.set(part, Math.max(points, pointsOf.get(part) ?? 0));
    }
  }
  return pointsOf;
}

/** A deck is read for one family at a time. A fault among the solids stops no job on shells, so it is only warned of. */
async function inspectSolids(inputs: Inputs, file: NamedFile, findings: Findings): Promise<SolidContents> {
  const own = new Findings();
  try {
    const deck = await readDeck(file, inputs, own, { family: "solids", stress: true, strain: true });
    warnOfCaveats(deck, own);
    const model = selectModel(deck, undefined, own, true);
    return {
      solidStresses: deck.stress.ownerIds.length,
      solidStrains: deck.strain.ownerIds.length,
      maxSolidHistories: Math.max(0, kernels().mostHistoriesOf(model.stress.records)),
      pointsOf: mostPointsByPart(model),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    own.warn(`${error.problem}; a job on solids may stop there`, error);
    return NO_SOLIDS;
  } finally {
    const told = new Set(findings.warnings);
    for (const warning of own.warnings) if (!told.has(warning)) findings.warn(warning);
  }
}

export async function inspectDeck(inputs: Inputs, file: NamedFile, findings: Findings): Promise<DeckContents> {
  const deck = await readDeck(file, inputs, findings, { stress: true, strain: true });
  const { mesh, stress } = selectModel(deck, undefined, findings, true);
  const elementsOf = new Map([
    ...[...deck.parts.keys(), ...deck.others.counts.keys()].map((id) => [id, 0] as const),
    ...countIds(mesh.partIds),
  ]);
  const { thickShells, triangles } = kernels().countCells(mesh);
  warnOfCaveats(deck, findings);
  const hasSolids = [...deck.keywordCounts.keys()].some((name) => /^(ELEMENT|INITIAL_STR\w+)_SOLID/.test(name));
  const { pointsOf, ...solidStates } = hasSolids ? await inspectSolids(inputs, file, findings) : NO_SOLIDS;
  const partList = Array.from(elementsOf, ([id, elements]) => {
    const { title, planePoints = null, positions, unknown } = propertiesOf(deck, id);
    if (elements > 0 && unknown?.points && !deck.unknowns.includes(unknown.points))
      warnOfUnknown(unknown.points, findings);
    return {
      id: id < 0 ? labelOf(mesh.labels, id) : id,
      title,
      elements,
      planePoints,
      layers: positions?.length ?? null,
      solids: deck.others.counts.get(id) ?? 0,
      solidPoints: pointsOf.get(id) ?? null,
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
    ...solidStates,
    bounds: deck.nodes.ids.length > 0 ? boundsOf(deck.nodes.xyz.view()) : null,
    warnings: findings.warnings,
  };
}
