// Carries out *PART_MOVE and *NODE_TRANSFORM.
import { InputError, type Place } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { allocate, copyOf } from "../../kernels/memory.ts";
import { kernels } from "../../kernels/scratch.ts";
import {
  type Affine,
  cross,
  isShift,
  minus,
  plus,
  times,
  translation,
  turnOf,
  unit,
  type Vector,
  vectorAt,
} from "../../model/affine.ts";
import { partsInSet } from "../../model/set-members.ts";
import type { Caveat, Deck } from "./deck.ts";
import { historyCaveats, moveRecords } from "./move-included.ts";
import type { NodeMove } from "./node-cards.ts";
import type { NodeMarks } from "./node-marks.ts";
import { Owner, type RecordTable } from "./record-table.ts";
import { indexElements } from "./select-mesh.ts";
import { partIdsOf, setMembersOf } from "./select-model.ts";
import { evaluateTransformation } from "./transformation.ts";
import { known, type OrUnknown } from "./unknown.ts";

export function attempted<T>(work: () => T): OrUnknown<T> {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function refuseMissing(at: Place, thing: string): never {
  throw new InputError(at, `this card needs ${thing}, which is not defined`, "Define it, or correct the id");
}

/** The manual does not say whether such a card means the frame of its file or that of the whole deck. */
class InDoubt extends InputError {
  constructor(at: Place) {
    super(at, "it or its coordinate system stands in an *INCLUDE_TRANSFORM", "Give it outside the include");
  }
}

interface Axes {
  readonly origin: Vector;
  /** Unit vectors. Of a vector, only the first counts. */
  readonly axes: readonly Vector[];
}

const along = (axes: readonly Vector[], local: Vector): Vector =>
  axes.map((axis, k) => times(axis, local[k])).reduce(plus);

interface Done {
  readonly card: NodeMove;
  readonly move: Affine;
  readonly marks: Uint8Array;
}

class Mover {
  readonly #xyz: Float64Array;
  readonly #done: Done[] = [];

  constructor(
    private readonly deck: Deck,
    private readonly nodes: NodeMarks,
  ) {
    this.#xyz = deck.nodes.xyz.view();
  }

  run(): void {
    const nodeCards = this.deck.nodes.cards;
    const unmoved = copyOf(this.#xyz);
    const isImmediate = (card: NodeMove): boolean => card.keyword === "NODE_TRANSFORM" && card.isImmediate;
    for (const card of nodeCards.moves.filter(isImmediate)) this.#carryOut(this.#prepared(card));
    // The others are all worked out from the nodes as they lie before the first of them.
    const later = nodeCards.moves.filter((card) => !isImmediate(card)).map((card) => this.#prepared(card));
    for (const each of later) this.#carryOut(each);
    const shifts = allocate(Float64Array, unmoved.length);
    for (const { move, marks } of this.#done) if (isShift(move)) moveMarked(move, marks, shifts);
    for (const done of this.#done) {
      if (isShift(done.move)) continue;
      kernels().takeBackShifts(this.#xyz, shifts, done.marks, unmoved);
      this.#warnOfTurn(done);
    }
    nodeCards.unmovedXyz = unmoved;
  }

  #caveat({ at }: NodeMove, caveat: Omit<Caveat, "at">): void {
    this.deck.caveats.push({ at, ...caveat });
  }

  #prepared(card: NodeMove): Done | undefined {
    const marks = attempted(() => this.#marksOf(card));
    const move = marks instanceof InputError ? marks : attempted(() => this.#moveOf(card));
    if (!(move instanceof InputError)) return { card, move, marks: known(marks) };
    // Without its nodes, nothing tells whether a job needs the card.
    const partIds = marks instanceof InputError ? undefined : this.nodes.partsAt(marks);
    const text = `*${card.keyword} is not carried out, since ${move.problem}: its nodes are taken where *NODE puts them`;
    const error = partIds && !(move instanceof InDoubt) ? move : undefined;
    this.#caveat(card, { text, concerns: "every job", partIds, error });
    return undefined;
  }

  #marksOf(card: NodeMove): Uint8Array {
    if (card.keyword === "NODE_TRANSFORM") return this.nodes.ofSet(known(card.ids).set, card.at);
    const { id, isSet } = known(card.parts);
    return this.nodes.ofParts(
      isSet ? partsInSet(this.deck.sets.PART, partIdsOf(this.deck), { id, at: card.at }) : [id],
    );
  }

  #nodeAt(id: number): Vector | undefined {
    const node = this.nodes.index.find(id);
    const fault = this.deck.nodes.faults.get(node);
    if (fault) throw fault;
    return node < 0 ? undefined : vectorAt(this.#xyz, node);
  }

  #moveOf(card: NodeMove): Affine {
    const { at } = card;
    if (card.isInDoubt) throw new InDoubt(at);
    if (card.keyword === "NODE_TRANSFORM") {
      const id = known(card.ids).transformation;
      const steps = known(this.deck.transformations.get(id) ?? refuseMissing(at, `transformation ${id}`));
      return evaluateTransformation(steps, (node) => this.#nodeAt(node));
    }
    const { by, frame } = known(card.shift);
    if (frame === 0) return translation(by);
    const { axes } = this.#axesOf(frame, at, 0);
    return translation(frame > 0 ? along(axes, by) : times(axes[0], by[2]));
  }

  #axesOf(id: number, from: Place, depth: number): Axes {
    const name = id > 0 ? `coordinate system ${id}` : `vector ${-id}`;
    const frame = known(this.deck.nodes.cards.frames.get(id) ?? refuseMissing(from, name));
    const { at, within = 0, firstAxis = 0 } = frame;
    if (frame.isInDoubt) throw new InDoubt(at);
    if (depth > LIMITS.includeDepth) throw new InputError(at, `${name} is defined within itself`, "Correct CIDL");
    const outer = within > 0 ? this.#axesOf(within, at, depth + 1) : undefined;
    const [origin, ...others] = frame.points.map((point) => {
      if (typeof point === "number") return this.#nodeAt(point) ?? refuseMissing(at, `node ${point}`);
      return outer ? plus(outer.origin, along(outer.axes, point)) : point;
    });
    const [first, inPlane] = others.map((point) => unit(minus(point, origin)));
    const third = inPlane && unit(cross(first, inPlane));
    const axes = third ? [first, cross(third, first), third] : [first];
    if (axes.flat().some(Number.isNaN)) throw new InputError(at, `${name} has no direction`, "Correct its points");
    return { origin, axes: axes.map((_, k) => axes[(k + 3 - firstAxis) % 3]) };
  }

  #carryOut(done: Done | undefined): void {
    if (!done) return;
    this.#done.push(done);
    moveMarked(done.move, done.marks, this.#xyz);
    if (turnOf(done.move)) this.#turnStates(done);
  }

  #turnStates({ card, move, marks }: Done): void {
    const { deck, nodes } = this;
    const [isTurned, partIds] = [nodes.elementsWithin(marks), nodes.partsAt(marks)];
    for (const table of [deck.stress, deck.strain]) {
      const marked = attempted(() => markRecords(deck, table, isTurned));
      if (marked instanceof InputError)
        this.#caveat(card, { text: marked.problem, concerns: "every job", partIds, error: marked });
      else if (moveMarkedRecords(table, marked, move)) {
        const text = `*NODE_TRANSFORM turns elements with an initial ${table.form.name}, which is turned with them here; the manual does not say that the solver does so`;
        this.#caveat(card, { text, concerns: "every job", partIds });
        if (table === deck.stress)
          for (const caveat of historyCaveats(move, "a set of nodes is", card.at))
            deck.caveats.push({ ...caveat, partIds });
      }
    }
  }

  #warnOfTurn({ card, marks }: Done): void {
    const partIds = this.nodes.partsAt(marks);
    const text =
      "the result holds its nodes and stresses as this *NODE_TRANSFORM leaves them, so the card must not act on them again. Include the result with its mesh, and take its nodes out of the card's set";
    this.#caveat(card, { text, concerns: "target", partIds });
    const copied =
      "the new initial cards hold the tensors of the nodes' final place. The manual does not say whether *NODE_TRANSFORM turns them again, as meshferry does when it reads the deck; check them at time 0";
    this.#caveat(card, { text: copied, concerns: "target to copy", partIds });
    if (card.keyword === "NODE_TRANSFORM" && card.isImmediate) return;
    for (const other of this.#done) {
      if (other.card.keyword !== "PART_MOVE") continue;
      const both = this.nodes.partsAt(other.marks).filter((part) => partIds.includes(part));
      const order =
        "*PART_MOVE and *NODE_TRANSFORM move the same part, here in the order of their cards; the manual does not say which comes first";
      if (both.length > 0) this.#caveat(other.card, { text: order, concerns: "every job", partIds: both });
    }
  }
}

function moveMarked(move: Affine, marks: Uint8Array, xyz: Float64Array): void {
  kernels().moveMarkedPoints(Float64Array.from(move.linear), Float64Array.from(move.translation), marks, xyz);
}

/** The records of the marked elements. */
function markRecords(deck: Deck, table: RecordTable, isChosen: Uint8Array): Uint8Array {
  const indexes = indexElements(deck);
  const marks = allocate(Uint8Array, table.ownerIds.length);
  kernels().markKeptRecords(table.owners, { index: indexes[0], isChosen }, { index: indexes[1], isChosen }, marks);
  const membersOf = setMembersOf(deck, table, indexes);
  for (const [entry, kind] of table.ownerKinds.view().entries()) {
    if (!(kind & Owner.set)) continue;
    const members = membersOf(entry);
    marks[entry] = isChosen[members[0]] ?? 0;
    if (members.every((element) => isChosen[element] === marks[entry])) continue;
    const problem = "*NODE_TRANSFORM turns only some of the elements that share this record";
    throw new InputError(table.origins.placeOf(entry), problem, "Give those a set of their own");
  }
  return marks;
}

/** Tells whether any is marked. */
function moveMarkedRecords(table: RecordTable, marks: Uint8Array, move: Affine): boolean {
  for (let first = marks.indexOf(1); first >= 0; ) {
    const end = marks.indexOf(0, first);
    moveRecords(table, { first, end: end < 0 ? marks.length : end }, move, 1);
    first = end < 0 ? end : marks.indexOf(1, end);
  }
  return marks.includes(1);
}

export function moveNodes(deck: Deck, nodes: NodeMarks): void {
  new Mover(deck, nodes).run();
}
