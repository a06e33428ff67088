import { ElementCard, NodeCode } from "#kernel-layouts";
import { InputError } from "../../base/input-error.ts";
import { asId, LIMITS } from "../../base/limits.ts";
import { Next } from "../../kernels/card-scanner.ts";
import { withScratch } from "../../kernels/scratch.ts";
import type { Block } from "./block.ts";
import { card } from "./card-layout.ts";
import { MANY_RECORDS } from "./card-stream.ts";
import type { Cards } from "./cards.ts";
import { OPTION_WORDS, Option } from "./element-options.ts";
import { ELEMENT_CARDS, ElementRecords, fieldOf, peekCard } from "./element-record.ts";
import { type ElementTable, NodeTable } from "./mesh-tables.ts";
import { known } from "./unknown.ts";

const NODE = card("NID:8 X:16 Y:16 Z:16 | TC:8 RC:8");
const SOLID = card("EID:8 PID?:8 N1:8 N2:8 N3:8 N4:8 | N5:8 N6:8 N7:8 N8:8");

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
  const blockCode = cards.keyword === "NODE_MERGE" ? NodeCode.merges : 0;
  const form = { widths: NODE.widths[cards.mode], idOffset: asId(offsets.node), blockCode };
  // The first node with a code is read singly, which starts their column.
  const readBatch = (lines: Int32Array): number =>
    blockCode !== 0 && nodes.constraints.length === 0
      ? 0
      : cards.scanner.wasm.readNodes({ ...form, ...nodes.spare(lines.length), lines });
  return readInBatches(cards, nodes, readBatch, () => {
    const [number, ...values] = cards.numbersIfKnown(NODE);
    if (nodes.ids.length >= LIMITS.nodes) cards.refuseSize(LIMITS.nodes, "nodes");
    const id = cards.id(known(number), "NID", offsets.node);
    const node = cards.attempt(() => {
      const [x, y, z, moves, turns] = values.map(known);
      return { xyz: [x, y, z], code: blockCode + cards.count(moves, "TC", 7) + 8 * cards.count(turns, "RC", 7) };
    });
    nodes.add(id, node, cards.scanner.line);
  });
}

/** The options in the keyword, and what is left of its name after them. */
function optionsOf(keyword: string): { options: number; unknown: string } {
  let unknown = keyword.replace(/^ELEMENT_T?SHELL/, "");
  let options = keyword.startsWith("ELEMENT_TSHELL") ? Option.thickShell : 0;
  for (const [word, option] of OPTION_WORDS) {
    if (unknown.includes(word)) options |= option;
    unknown = unknown.replace(word, "");
  }
  return { options, unknown };
}

/** Nothing tells which cards of such a block are the elements' own, so any second field may name a part of them. */
function passUnknownElements({ cards, deck, offsets }: Block, option: string): Promise<void> {
  const problem = `meshferry does not know the option ${option} of *${cards.keyword}`;
  const fault = new InputError(cards.place, problem, "Save these elements without it");
  let isFirst = true;
  return cards.eachRecord(() => {
    const part = fieldOf(peekCard(cards), 1, ELEMENT_CARDS.element.columns[cards.mode][1]);
    const isId = /^\d+$/.test(part);
    if ((isFirst && !isId) || /^[&<a-z_]/i.test(part)) throw fault;
    if (isId) deck.elements.addFault(Number(part) + offsets.part, fault);
    cards.skip(1);
    isFirst = false;
  });
}

export function readShells(block: Block): Promise<void> {
  const { cards, offsets } = block;
  const { elements } = block.deck;
  const { options: blockOptions, unknown } = optionsOf(cards.keyword);
  if (unknown !== "") return passUnknownElements(block, unknown);
  elements.origins.enter(cards.place.file);
  const records = new ElementRecords(block, blockOptions);
  const read = (): void => {
    const element = records.next();
    if (elements.ids.length >= LIMITS.elements) cards.refuseSize(LIMITS.elements, "elements");
    elements.add(element);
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
export async function readSolids({ cards, deck }: Block): Promise<void> {
  const { keyword } = cards;
  // These give the stress-free shape of solids that are defined elsewhere.
  if (keyword.endsWith("_REFERENCE")) return;
  const higherOrder = /_[HPT](\d+)(_|$)/.exec(keyword);
  const nodeCards = higherOrder ? Math.ceil(Number(higherOrder[1]) / 10) : 1;
  const optionCards = (keyword.includes("_ORTHO") ? 2 : 0) + (keyword.includes("_DOF") ? 1 : 0);
  return cards.eachRecord(() => {
    const nodesFollow = cards.numbersIfKnown(SOLID)[2] === 0;
    // An option that is not known here may have fewer cards, which only makes the count wrong.
    for (let left = (nodesFollow ? nodeCards : 0) + optionCards; left > 0; left--)
      if (cards.scanner.peek() !== Next.keyword) cards.skip(1);
    deck.solidCount++;
  });
}
