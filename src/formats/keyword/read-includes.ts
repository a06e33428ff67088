import { InputError, type Place } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { folderOf, within } from "../../io/paths.ts";
import type { Block, IdOffsets, IncludedFile } from "./block.ts";
import { card, numbered } from "./card-layout.ts";
import type { Cards } from "./cards.ts";
import { markEnd, moveIncluded } from "./move-included.ts";
import { known } from "./unknown.ts";

const OFFSETS = card("IDNOFF IDEOFF IDPOFF IDMOFF IDSOFF IDFOFF IDDOFF");
const OTHER_OFFSET = card("IDROFF");
const FACTORS = card(numbered("FCT", 4));
const TRANSFORMATION = card("TRANID");

/** A file or folder name, which goes on in the next line after " +". */
function readName(cards: Cards): IncludedFile {
  let line = cards.text().trim();
  const at = cards.place;
  let name = "";
  for (; line.endsWith(" +"); line = cards.text().trim()) name += line.slice(0, -2);
  const path = cards.parameters.substitute(name + line, at).replace(/^"(.*)"$/, "$1");
  return { path, at, lastLine: cards.scanner.line };
}

export async function readIncludes(block: Block): Promise<void> {
  const { cards } = block;
  await cards.loadBlock();
  while (cards.nextContent()) await block.include(readName(cards), block.offsets);
}

export function readIncludePaths({ cards, deck }: Block): void {
  while (cards.nextContent()) deck.includeFolders.push(within(folderOf(deck.path), readName(cards).path));
}

function readOffsets({ cards, offsets: outer }: Block): IdOffsets {
  const read = (layout: typeof OFFSETS): number[] => {
    const values = cards.hasCard() ? cards.numbers(layout) : [];
    return layout.names.map((name, index) => cards.count(values[index] ?? 0, name, LIMITS.id));
  };
  const [node, element, part, material, set, curve, define] = read(OFFSETS);
  const own = { node, element, part, material, set, curve, define, other: read(OTHER_OFFSET)[0] };
  for (const kind of Object.keys(own) as (keyof IdOffsets)[]) own[kind] += outer[kind];
  return own;
}

function missingTransformation(id: number, at: Place): never {
  throw new InputError(at, `transformation ${id} is not defined`, "Put its *DEFINE_TRANSFORMATION before this include");
}

export async function readTransformedInclude(block: Block): Promise<void> {
  const { cards, deck } = block;
  await cards.loadBlock();
  while (cards.nextContent()) {
    const file = readName(cards);
    const offsets = readOffsets(block);
    const fields = cards.hasCard() ? cards.fields(FACTORS) : ["", "", "", ""];
    const [mass, time, length] = ["FCTMAS", "FCTTIM", "FCTLEN"].map(
      (name, index) => cards.valueIn(fields[index], name) || 1,
    );
    if (Math.min(mass, time, length) < 0) cards.fail("a unit factor is negative", "Correct it");
    const id = cards.hasCard() ? cards.numbers(TRANSFORMATION)[0] : 0;
    const transformation =
      id === 0
        ? undefined
        : known(deck.transformations.get(id + block.offsets.define) ?? missingTransformation(id, cards.place));
    const before = markEnd(deck);
    const heatBefore = deck.temperatures.mark();
    const boxesBefore = deck.boxes.size;
    await block.include({ ...file, length }, offsets);
    if (transformation || length !== 1)
      for (const box of [...deck.boxes.values()].slice(boxesBefore)) box.isMoved = true;
    const turns = transformation?.steps.some(({ option }) => !/^(TRANSL|POINT)/.test(option));
    if (turns && deck.stress.ownerIds.length > before.stress) deck.turnsStresses ??= file.at;
    deck.temperatures.convert(heatBefore, { time, temperature: fields[3] }, file.at);
    const renumbers = Object.entries(offsets).some(([kind, sum]) => sum !== block.offsets[kind as keyof IdOffsets]);
    moveIncluded(deck, before, { mass, time, length, renumbers }, transformation, file.at);
  }
}
