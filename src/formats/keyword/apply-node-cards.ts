// Carries out the cards of node-cards.ts, once the whole deck is read.
import { InputError } from "../../base/input-error.ts";
import { allocate } from "../../kernels/memory.ts";
import type { Deck } from "./deck.ts";
import { attempted, moveNodes } from "./move-nodes.ts";
import type { ThicknessBlock } from "./node-cards.ts";
import { NodeMarks } from "./node-marks.ts";
import { known } from "./unknown.ts";

const CARD_VALUES = 4;

/** Fills in the nodes `first` + k `step` before `last`, linearly in k between the thicknesses of those two. */
function generate(nodes: NodeMarks, thickness: Float64Array, [first, last]: number[], step: number): boolean {
  const { ids } = nodes.index;
  if (!(thickness[first] > 0 && thickness[last] > 0)) return false;
  const span = ids[last] - ids[first];
  const fill = (id: number, node: number): void => {
    const share = (id - ids[first]) / span;
    if (node >= 0 && share > 0 && share < 1 && (id - ids[first]) % step === 0)
      thickness[node] = thickness[first] + share * (thickness[last] - thickness[first]);
  };
  // A card may span far more ids than there are nodes.
  if (Math.abs(span) > step * ids.length) ids.forEach(fill);
  else
    for (let gone = step; gone < Math.abs(span); gone += step) {
      const id = ids[first] + Math.sign(span) * gone;
      fill(id, nodes.index.find(id));
    }
  return true;
}

function giveThickness(block: ThicknessBlock, nodes: NodeMarks, thickness: Float64Array): void {
  const { at, ofSets, generates, scale } = block;
  const values = known(block.values).view();
  const named = (id: number): ArrayLike<number> & Iterable<number> =>
    ofSets ? nodes.membersOf(id, at) : [nodes.index.find(id)];
  for (let card = 0; card < values.length; card += CARD_VALUES) {
    const [first, value, last, step] = values.subarray(card, card + CARD_VALUES);
    const starts = named(first);
    if (!generates) {
      for (const node of starts) if (node >= 0) thickness[node] = scale * value;
      continue;
    }
    const ends = named(last);
    const isFilled = (start: number, k: number): boolean => generate(nodes, thickness, [start, ends[k]], step);
    if (starts.length === ends.length && Array.from(starts).every(isFilled)) continue;
    const problem = `${first} and ${last} do not name pairs of nodes that both have a thickness`;
    throw new InputError(at, problem, "Correct them");
  }
}

function thickenNodes(deck: Deck, nodes: NodeMarks): void {
  const nodeCards = deck.nodes.cards;
  const thickness = allocate(Float64Array, deck.nodes.ids.length);
  for (const block of nodeCards.thicknesses.toSorted((a, b) => Number(a.generates) - Number(b.generates))) {
    const fault = attempted(() => giveThickness(block, nodes, thickness));
    if (!(fault instanceof InputError)) continue;
    const text = `this *NODE_THICKNESS is not carried out in full, since ${fault.problem}; in the solver it overrides element thicknesses`;
    deck.caveats.push({ at: block.at, text, concerns: "thickness" });
  }
  nodeCards.thickness = thickness;
}

export function applyNodeCards(deck: Deck): void {
  const nodes = new NodeMarks(deck);
  if (deck.nodes.cards.moves.length > 0) moveNodes(deck, nodes);
  if (deck.nodes.cards.thicknesses.length > 0) thickenNodes(deck, nodes);
}
