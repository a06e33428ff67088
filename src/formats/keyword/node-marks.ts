// Goes between a deck's nodes, elements and parts, before any are selected. Nodes are given as marks by position.
import type { Place } from "../../base/input-error.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { allocate } from "../../kernels/memory.ts";
import { kernels } from "../../kernels/scratch.ts";
import { countIds, marksOf, pick, positionsOfMarks } from "../../kernels/selection.ts";
import { SetMembers } from "../../model/set-members.ts";
import type { Deck } from "./deck.ts";
import { moreNodesOf } from "./solid-mesh.ts";

export class NodeMarks {
  readonly index: IdIndex;
  /** The positions of the elements' corners, and of their upper nodes. */
  readonly #lists: Int32Array[];
  readonly #sets: SetMembers;

  constructor(private readonly deck: Deck) {
    const { nodes, elements, sets } = deck;
    this.index = new IdIndex(nodes.ids.view());
    this.#lists = [elements.corners, elements.upperNodes].map((ids) => this.index.findAll(ids.view()));
    this.#sets = new SetMembers(sets.NODE, this.index);
  }

  /** Positions, in the order of the set's cards. */
  membersOf(set: number, at: Place): Int32Array {
    return this.#sets.of(set, at);
  }

  ofSet(set: number, at: Place): Uint8Array {
    const { ids } = this.index;
    return marksOf(ids, pick(ids, this.membersOf(set, at)));
  }

  ofParts(parts: readonly number[]): Uint8Array {
    const isChosen = marksOf(this.deck.elements.partIds.view(), parts);
    const marks = allocate(Uint8Array, this.index.ids.length);
    for (const list of this.#lists) kernels().markNodesOf(list, isChosen, marks);
    for (const node of this.index.findAll(moreNodesOf(this.deck.elements.cards, isChosen))) marks[node] = 1;
    return marks;
  }

  #elementsAt(marks: Uint8Array, wanted: boolean): Uint8Array {
    const found = allocate(Uint8Array, this.deck.elements.ids.length);
    for (const list of this.#lists) kernels().markElementsAt(list, marks, wanted, found);
    return found;
  }

  /** Marks the elements whose nodes are all marked. */
  elementsWithin(marks: Uint8Array): Uint8Array {
    const found = this.#elementsAt(marks, false);
    kernels().invertMarks(found);
    return found;
  }

  /** The parts that have a marked node. */
  partsAt(marks: Uint8Array): number[] {
    const elements = positionsOfMarks(this.#elementsAt(marks, true));
    return [...countIds(pick(this.deck.elements.partIds.view(), elements)).keys()];
  }
}
