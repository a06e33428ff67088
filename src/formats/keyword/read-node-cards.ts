// *PART_MOVE with its coordinate systems and vectors, *NODE_TRANSFORM and *NODE_THICKNESS.
import { realColumn } from "../../base/column.ts";
import { InputError } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { type Vector, vectorAt } from "../../model/affine.ts";
import type { Block } from "./block.ts";
import { type CardLayout, card } from "./card-layout.ts";
import type { Frame } from "./node-cards.ts";

const PART_MOVE = card("PID?:8 XMOV:16 YMOV:16 ZMOV:16 | CID:8 IFSET:8");
const NODE_TRANSFORM = card("TRSID NSID | IMMED");
const NODE_THICKNESS = card("ID1 THK | ID2 INC");
const SYSTEM = card("CID XO YO ZO XL YL ZL | CIDL");
const SYSTEM_PLANE = card("XP YP ZP");
const SYSTEM_OF_VECTORS = card("CID XX YX ZX XV YV ZV");
const SYSTEM_OF_NODES = card("CID N1 N2 N3 | FLAG DIR");
const VECTOR = card("VID XT YT ZT XH YH ZH | CID");
const VECTOR_OF_NODES = card("VID NODET NODEH");

/** Reads a card as text, so that a wrong field spoils only what needs it. */
function fieldsOf({ cards }: Block, layout: CardLayout): (index: number) => number {
  const fields = cards.fields(layout);
  return (index) => cards.valueIn(fields[index], layout.names[index], layout.takesLabel[index]);
}

const withOffset = (id: number, offset: number): number => id + Math.sign(id) * offset;

export function readPartMoves(block: Block): void {
  const { cards, deck, offsets } = block;
  while (cards.nextContent()) {
    const field = fieldsOf(block, PART_MOVE);
    const parts = cards.attempt(() => {
      const isSet = field(5) !== 0;
      return { id: cards.idOrLabel(field(0), "PID", isSet ? offsets.set : offsets.part), isSet };
    });
    const shift = cards.attempt(() => ({
      by: vectorAt([1, 2, 3].map(field), 0),
      frame: withOffset(field(4), offsets.define),
    }));
    deck.nodes.cards.moves.push({ keyword: "PART_MOVE", at: cards.place, parts, shift });
  }
}

export function readNodeTransforms(block: Block): void {
  const { cards, deck, offsets } = block;
  while (cards.nextContent()) {
    const field = fieldsOf(block, NODE_TRANSFORM);
    let isImmediate = false;
    const ids = cards.attempt(() => {
      isImmediate = field(2) === 1;
      return {
        transformation: cards.id(field(0), "TRSID", offsets.define),
        set: cards.id(field(1), "NSID", offsets.set),
      };
    });
    deck.nodes.cards.moves.push({ keyword: "NODE_TRANSFORM", at: cards.place, ids, isImmediate });
  }
}

export function readNodeThicknesses({ cards, deck, offsets }: Block): void {
  const [at, ofSets, generates] = [cards.place, cards.keyword.includes("_SET"), cards.keyword.includes("_GENERATE")];
  const offset = ofSets ? offsets.set : offsets.node;
  const values = cards.attempt(() => {
    const column = realColumn();
    while (cards.nextContent()) {
      const [first, thickness, last, step] = cards.numbers(NODE_THICKNESS);
      if (thickness < 0) cards.fail("the thickness is negative", "Correct it");
      const range = generates ? [cards.id(last, "ID2", offset), cards.count(step, "INC", LIMITS.id) || 1] : [0, 0];
      for (const value of [cards.id(first, "ID1", offset), thickness, ...range]) column.push(value);
    }
    return column;
  });
  deck.nodes.cards.thicknesses.push({ at, ofSets, generates, values, scale: 1 });
}

type Shape = Omit<Frame, "at">;

/** Reads the cards of one definition. Its id is the first field, and `shape` makes sense of the others. */
function readFrame(block: Block, form: string): { id: () => number; shape: () => Shape } {
  const { cards, offsets } = block;
  const point = (field: (index: number) => number, first: number): Vector =>
    vectorAt([first, first + 1, first + 2].map(field), 0);
  const node = (id: number): number => cards.id(id, "N", offsets.node);
  if (form === "COORDINATE_NODES") {
    const [id, ...others] = cards.fields(SYSTEM_OF_NODES);
    const shape = (): Shape => ({
      points: others.slice(0, 3).map((text) => node(cards.valueIn(text, "N"))),
      firstAxis: Math.max(0, "XYZ".indexOf(others[4].toUpperCase())),
    });
    return { id: () => cards.valueIn(id, "CID"), shape };
  }
  const layouts = {
    COORDINATE_SYSTEM: SYSTEM,
    COORDINATE_VECTOR: SYSTEM_OF_VECTORS,
    VECTOR,
    VECTOR_NODES: VECTOR_OF_NODES,
  };
  const field = fieldsOf(block, layouts[form as keyof typeof layouts]);
  const plane = form === "COORDINATE_SYSTEM" ? [fieldsOf(block, SYSTEM_PLANE)] : [];
  const shape = (): Shape => {
    if (form === "VECTOR_NODES") return { points: [1, 2].map(field).map(node) };
    const points = [point(field, 1), point(field, 4), ...plane.map((second) => point(second, 0))];
    if (form === "COORDINATE_VECTOR") return { points: [[0, 0, 0], ...points] };
    return { points, within: withOffset(field(7), offsets.define) };
  };
  return { id: () => field(0), shape };
}

/** Few decks move a part along one of these, so a definition that cannot be read is no fault until one does. */
export function readFrames(block: Block): void {
  const { cards, deck, offsets } = block;
  const hasTitles = cards.keyword.endsWith("_TITLE");
  const form = cards.keyword.replace(/^DEFINE_|_TITLE$/g, "");
  cards.attempt(() => {
    while (hasTitles ? cards.hasContent() : cards.nextContent()) {
      if (hasTitles) cards.text();
      const { id, shape } = readFrame(block, form);
      const number = cards.attempt(() => cards.id(id(), "CID", offsets.define));
      const frame = cards.attempt(() => ({ at: cards.place, ...shape() }));
      if (!(number instanceof InputError))
        deck.nodes.cards.frames.set(form.startsWith("VECTOR") ? -number : number, frame);
    }
  });
}
