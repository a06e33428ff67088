import { PlySlot } from "#kernel-layouts";
import { LIMITS } from "../../base/limits.ts";
import type { Block } from "./block.ts";
import { card, numbered, Width } from "./card-layout.ts";
import type { Cards } from "./cards.ts";
import { OPTION_WORDS, Option } from "./element-options.ts";
import { takeNodes, takeShells } from "./mesh-batches.ts";

const NODE = card("NID:8 X:16 Y:16 Z:16 | TC:8 RC:8");
const ELEMENT = card(`EID:8 PID?:8 ${numbered("N", 4, ":8")} | N5:8 N6:8 N7:8 N8:8`);
const THICKNESS = card(`${numbered("THIC", 4, ":16")} | BETA:16`);
const THICKNESS_AND_ANGLE = card(`${numbered("THIC", 4, ":16")} BETA:16`);
const MIDSIDE_THICKNESS = card("THIC5:16 THIC6:16 THIC7:16 THIC8:16");
const OFFSET = card("OFFSET:16");
const DOF = card(`-:8 -:8 ${numbered("NS", 4, ":8")}`);
const TWO_LAYERS = card("MID1? THICK1 B1 | - MID2? THICK2 B2");
const ONE_LAYER = card("MID? THICK B | - PLYID");

export function readNodes(block: Block): Promise<void> {
  const { cards, deck, offsets } = block;
  const { ids, xyz, constraints, origins } = deck.nodes;
  origins.enter(cards.place.file);
  return cards.eachRecordInBatches(
    [NODE],
    (rows, length) => takeNodes(block, rows, length),
    () => {
      const values = cards.numbers(NODE);
      if (ids.length >= LIMITS.nodes) cards.refuseSize(LIMITS.nodes, "nodes");
      ids.push(cards.id(values[0], "NID", offsets.node));
      const at = xyz.extend(3);
      for (let axis = 0; axis < 3; axis++) xyz.data[at + axis] = values[1 + axis];
      constraints.push(cards.count(values[4], "TC", 7) + 8 * cards.count(values[5], "RC", 7));
      origins.add(cards.scanner.line);
    },
  );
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
    if (blockOptions > Option.thickShell) {
      optionValues.length = 0;
      readOptionCards(block, options, optionValues);
      for (const value of optionValues) elements.optionValues.push(value);
    }

    const at = elements.corners.extend(4);
    for (let k = 0; k < 4; k++) elements.corners.data[at + k] = nodes[k];
    if (options & Option.upperNodes) {
      elements.upperNodes.extend(at + 4 - elements.upperNodes.length);
      for (let k = 0; k < 4; k++) elements.upperNodes.data[at + k] = nodes[4 + k];
    }
    elements.ids.push(id);
    elements.partIds.push(partId);
    elements.options.push(options);
    elements.optionEnd.push(elements.optionValues.length);
    elements.origins.add(line);
  };
  if (blockOptions & ~(Option.thickness | Option.beta)) return cards.eachRecord(read);
  const layouts = blockOptions === 0 ? [ELEMENT] : [ELEMENT, THICKNESS];
  return cards.eachRecordInBatches(layouts, (rows, length) => takeShells(block, blockOptions, rows, length), read);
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
