import { ElementCard, PlySlot } from "#kernel-layouts";
import { asId, LIMITS } from "../../base/limits.ts";
import { withScratch } from "../../kernels/scratch.ts";
import type { Block } from "./block.ts";
import { type CardLayout, card, numbered, Width } from "./card-layout.ts";
import { MANY_RECORDS } from "./card-stream.ts";
import type { Cards } from "./cards.ts";
import { OPTION_WORDS, Option } from "./element-options.ts";
import { type ElementTable, NodeTable } from "./mesh-tables.ts";

const NODE = card("NID:8 X:16 Y:16 Z:16 | TC:8 RC:8");
const ELEMENT = card(`EID:8 PID?:8 ${numbered("N", 4, ":8")} | N5:8 N6:8 N7:8 N8:8`);
const THICKNESS = card(`${numbered("THIC", 4, ":16")} | BETA:16`);
const THICKNESS_AND_ANGLE = card(`${numbered("THIC", 4, ":16")} BETA:16`);
const MIDSIDE_THICKNESS = card("THIC5:16 THIC6:16 THIC7:16 THIC8:16");
const OFFSET = card("OFFSET:16");
const DOF = card(`-:8 -:8 ${numbered("NS", 4, ":8")}`);
const ELEMENT_CARDS: Record<keyof typeof ElementCard, CardLayout> = {
  element: ELEMENT,
  thickness: THICKNESS,
  midsideThickness: MIDSIDE_THICKNESS,
  offset: OFFSET,
  dof: DOF,
};
const TWO_LAYERS = card("MID1? THICK1 B1 | - MID2? THICK2 B2");
const ONE_LAYER = card("MID? THICK B | - PLYID");

/** `readBatch` fills `lines` for the records that it reads, and tells how many those are. */
function readInBatches(
  cards: Cards,
  table: NodeTable | ElementTable,
  readBatch: (lines: Int32Array) => number,
  read: () => void,
): Promise<void> {
  const limit = table instanceof NodeTable ? LIMITS.nodes : LIMITS.elements;
  const [before, start] = [table.ids.length, cards.scanner.offset];
  const batch = (most: number): number =>
    withScratch((scratch) => {
      const lines = scratch.array(Int32Array, Math.min(most, limit - table.ids.length));
      const count = readBatch(lines);
      table.addFilled(lines.subarray(0, count));
      if (table.ids.length >= MANY_RECORDS && table.ids.length - count < MANY_RECORDS)
        table.expect(cards.likelyRecords(table.ids.length - before, start));
      return count;
    });
  return cards.eachRecordInBatches(batch, read);
}

export function readNodes({ cards, deck: { nodes }, offsets }: Block): Promise<void> {
  nodes.origins.enter(cards.place.file);
  const form = { widths: NODE.widths[cards.mode], idOffset: asId(offsets.node) };
  const readBatch = (lines: Int32Array): number =>
    cards.scanner.wasm.readNodes({ ...form, ...nodes.spare(lines.length), lines });
  return readInBatches(cards, nodes, readBatch, () => {
    const values = cards.numbers(NODE);
    if (nodes.ids.length >= LIMITS.nodes) cards.refuseSize(LIMITS.nodes, "nodes");
    const id = cards.id(values[0], "NID", offsets.node);
    const constraint = cards.count(values[4], "TC", 7) + 8 * cards.count(values[5], "RC", 7);
    nodes.add(id, values.subarray(1, 4), constraint, cards.scanner.line);
  });
}

function optionsOf(cards: Cards): number {
  let rest = cards.keyword.replace(/^ELEMENT_T?SHELL/, "");
  let options = cards.keyword.startsWith("ELEMENT_TSHELL") ? Option.thickShell : 0;
  for (const [word, option] of OPTION_WORDS) {
    if (rest.includes(word)) options |= option;
    rest = rest.replace(word, "");
  }
  if (rest === "") return options;
  return cards.fail(
    `meshferry does not know the option ${rest} of *${cards.keyword}`,
    "Save these elements without it",
  );
}

/** Layer cards are not counted. They differ from an element card by having nothing in the fourth field. */
function layerCardFollows(cards: Cards): boolean {
  if (!cards.hasCard()) return false;
  const width = cards.mode === Width.long ? 20 : 10;
  const line = cards
    .peekText()
    .slice(0, 8 * width)
    .split("$")[0];
  const fourth = /[,\t]/.test(line) ? (line.split(/[,\t]/)[3] ?? "") : line.slice(3 * width, 4 * width);
  return line.trim() !== "" && /^(0\.?0*)?$/.test(fourth.trim());
}

function readLayers({ cards, offsets }: Block, long: boolean, into: number[]): void {
  const start = into.length;
  while (layerCardFollows(cards)) {
    const values = cards.numbers(long ? ONE_LAYER : TWO_LAYERS);
    for (let at = 0; at < (long ? 4 : 8); at += 4) {
      if (values[at] === 0 && values[at + 1] === 0) continue;
      into.push(
        cards.idOrLabel(values[at], "MID", offsets.material),
        values[at + 1],
        values[at + 2],
        long ? values[4] : 0,
      );
      if (values[at + 1] < 0) cards.fail("a layer's thickness is negative", "Correct it");
    }
    cards.count((into.length - start) / PlySlot.count, "THICK (the number of layers)", LIMITS.layers);
  }
}

/** Reads the cards after the element card, in the order of assembly/keyword/options.ts. */
function readOptionCards(block: Block, options: number, into: number[]): void {
  const { cards, offsets } = block;
  if (options & Option.thicknessCard) {
    const values = cards.numbers(options & (Option.beta | Option.mcid) ? THICKNESS_AND_ANGLE : THICKNESS);
    const angle = options & Option.mcid && values[4] > 0 ? values[4] + offsets.define : values[4];
    into.push(values[0], values[1], values[2], values[3], angle);
    if ((options & (Option.upperNodes | Option.thickShell)) === Option.upperNodes) {
      into.push(...cards.numbers(MIDSIDE_THICKNESS).subarray(0, 4));
    }
  }
  if (options & Option.offset) into.push(cards.numbers(OFFSET)[0]);
  if (options & Option.dof)
    into.push(
      ...cards
        .numbers(DOF)
        .slice(2, 6)
        .map((id) => id && cards.id(id, "NS", offsets.node)),
    );
  if (options & Option.layUp) readLayers(block, (options & Option.compositeLong) !== 0, into);
}

export function readShells(block: Block): Promise<void> {
  const { cards, offsets } = block;
  const { elements } = block.deck;
  const blockOptions = optionsOf(cards);
  const thick = (blockOptions & Option.thickShell) !== 0;
  const nodes = new Int32Array(8);
  const optionValues: number[] = [];
  elements.origins.enter(cards.place.file);
  const read = (): void => {
    const values = cards.numbers(ELEMENT);
    const line = cards.scanner.line;
    if (elements.ids.length >= LIMITS.elements) cards.refuseSize(LIMITS.elements, "elements");
    const id = cards.id(values[0], "EID", offsets.element);
    const partId = cards.idOrLabel(values[1], "PID", offsets.part);
    for (let k = 0; k < 8; k++) {
      const optional = k >= 3 && !thick && values[2 + k] === 0;
      nodes[k] = optional ? 0 : cards.id(values[2 + k], ELEMENT.names[2 + k], offsets.node);
    }
    nodes[3] ||= nodes[2];
    const options = blockOptions | (nodes[4] | nodes[5] | nodes[6] | nodes[7] ? Option.upperNodes : 0);
    optionValues.length = 0;
    readOptionCards(block, options, optionValues);
    elements.add({ id, partId, nodes, options, optionValues, line });
  };
  if (blockOptions & Option.layUp) return cards.eachRecord(read);
  const widths = new Int32Array(Object.keys(ElementCard).length);
  for (const [name, layout] of Object.entries(ELEMENT_CARDS))
    widths[ElementCard[name as keyof typeof ElementCard]] = layout.widths[cards.mode];
  const [idOffset, partOffset, nodeOffset] = [offsets.element, offsets.part, offsets.node].map(asId);
  const form = { widths, blockOptions, idOffset, partOffset, nodeOffset, defineOffset: offsets.define };
  const mostValues = cards.scanner.wasm.mostOptionValues(blockOptions);
  // The first element with options is read singly, which starts their columns.
  const readBatch = (lines: Int32Array): number =>
    blockOptions !== 0 && elements.options.length === 0
      ? 0
      : cards.scanner.wasm.readElements({ ...form, ...elements.spare(lines.length, mostValues), lines });
  return readInBatches(cards, elements, readBatch, read);
}

/** Solids are counted and not kept. */
export function readSolids({ cards, deck }: Block): Promise<void> {
  const { keyword } = cards;
  const higherOrder = /_[HPT](\d+)(_|$)/.exec(keyword);
  const nodeCards = higherOrder ? Math.ceil(Number(higherOrder[1]) / 10) : 1;
  const optionCards = (keyword.includes("_ORTHO") ? 2 : 0) + (keyword.includes("_DOF") ? 1 : 0);
  return cards.eachRecord(() => {
    const nodesFollow = cards.numbers(ELEMENT)[2] === 0;
    cards.skip((nodesFollow ? nodeCards : 0) + optionCards);
    deck.solidCount++;
  });
}
