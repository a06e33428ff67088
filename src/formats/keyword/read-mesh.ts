import { ElementCard, NodeCode, SolidCard } from "#kernel-layouts";
import { InputError } from "../../base/input-error.ts";
import { asId, LIMITS } from "../../base/limits.ts";
import { withScratch } from "../../kernels/scratch.ts";
import type { Block } from "./block.ts";
import { type CardLayout, card } from "./card-layout.ts";
import { MANY_RECORDS } from "./card-stream.ts";
import type { Cards } from "./cards.ts";
import type { Deck } from "./deck.ts";
import { OPTION_WORDS, Option } from "./element-options.ts";
import { ELEMENT_CARDS, ElementRecords, fieldOf, peekCard } from "./element-record.ts";
import { type ElementCards, type ElementTable, NodeTable } from "./mesh-tables.ts";
import { SolidOption, solidFormOf, solidOptionsOf } from "./solid-forms.ts";
import { readSolidRecord, SOLID_CARDS } from "./solid-record.ts";
import { known } from "./unknown.ts";

const NODE = card("NID:8 X:16 Y:16 Z:16 | TC:8 RC:8");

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
function passUnknownElements({ cards, offsets }: Block, elements: ElementTable, option: string): Promise<void> {
  const problem = `meshferry does not know the option ${option} of *${cards.keyword}`;
  const fault = new InputError(cards.place, problem, "Save these elements without it");
  let isFirst = true;
  return cards.eachRecord(() => {
    const part = fieldOf(peekCard(cards), 1, ELEMENT_CARDS.element.columns[cards.mode][1]);
    const isId = /^\d+$/.test(part);
    if ((isFirst && !isId) || /^[&<a-z_]/i.test(part)) throw fault;
    if (isId) elements.addFault(Number(part) + offsets.part, fault);
    cards.skip(1);
    isFirst = false;
  });
}

/** How the elements of one block are read. */
interface ElementBlock {
  readonly family: Deck["family"];
  readonly options: number;
  /** What is left of the keyword's name after its options. */
  readonly unknown: string;
  /** In the order of the kernel's enum. */
  readonly layouts: readonly CardLayout[];
  /** Absent if the kernel cannot read this block. */
  readonly kernel?: { readonly name: "readElements" | "readSolids"; readonly mostValues: number };
  next(): ElementCards;
}

async function readElements(
  block: Block,
  { family, options, unknown, layouts, kernel, next }: ElementBlock,
): Promise<void> {
  const { cards, deck, offsets } = block;
  const isWanted = family === deck.family;
  if (unknown !== "") return isWanted ? passUnknownElements(block, deck.elements, unknown) : undefined;
  const elements = isWanted ? deck.elements : deck.others;
  elements.origins.enter(cards.place.file);
  const read = (): void => {
    // A fault among elements that are not wanted only makes their count wrong.
    const element = isWanted ? next() : cards.attempt(next);
    if (elements.ids.length >= LIMITS.elements) cards.refuseSize(LIMITS.elements, "elements");
    if (!(element instanceof InputError)) elements.add(element);
  };
  if (!kernel) return cards.eachRecord(read);
  const widths = Int32Array.from(layouts, (layout) => layout.widths[cards.mode]);
  const [idOffset, partOffset, nodeOffset] = [offsets.element, offsets.part, offsets.node].map(asId);
  const form = { widths, blockOptions: options, idOffset, partOffset, nodeOffset, defineOffset: offsets.define };
  // The first element with options is read singly, which starts their columns.
  const readBatch = (lines: Int32Array): number =>
    options !== 0 && elements.options.length === 0
      ? 0
      : cards.scanner.wasm[kernel.name]({ ...form, ...elements.spare(lines.length, kernel.mostValues), lines });
  return readInBatches(cards, elements, readBatch, read);
}

function inOrderOf<Name extends string>(places: Record<Name, number>, layouts: Record<Name, CardLayout>): CardLayout[] {
  return (Object.keys(layouts) as Name[]).sort((a, b) => places[a] - places[b]).map((name) => layouts[name]);
}

export function readShells(block: Block): Promise<void> {
  const { options, unknown } = optionsOf(block.cards.keyword);
  const records = new ElementRecords(block, options);
  const mostValues = block.cards.scanner.wasm.mostOptionValues(options);
  return readElements(block, {
    family: "shells",
    options,
    unknown,
    layouts: inOrderOf(ElementCard, ELEMENT_CARDS),
    kernel: options & Option.layUp ? undefined : { name: "readElements", mostValues },
    next: () => records.next(),
  });
}

export function readSolids(block: Block): Promise<void> {
  const { options, unknown } = solidOptionsOf(block.cards.keyword);
  const isRare = options & SolidOption.dof || solidFormOf(options).nodes;
  return readElements(block, {
    family: "solids",
    options,
    unknown,
    layouts: inOrderOf(SolidCard, SOLID_CARDS),
    kernel: isRare ? undefined : { name: "readSolids", mostValues: 12 },
    next: () => readSolidRecord(block, options),
  });
}
