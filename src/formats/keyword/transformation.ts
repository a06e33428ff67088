// *DEFINE_TRANSFORMATION. Its steps may name nodes of the file it moves, so it is evaluated after that is read.
import { InputError } from "../../base/input-error.ts";
import { quoted } from "../../base/wording.ts";
import {
  type Affine,
  apply,
  followedBy,
  IDENTITY,
  isInvertible,
  minus,
  reflection,
  rotation,
  scaling,
  threePointMove,
  times,
  translation,
  unit,
  type Vector,
  vectorAt,
} from "../../model/affine.ts";
import type { Block } from "./block.ts";
import { card, numbered } from "./card-layout.ts";
import type { Cards } from "./cards.ts";
import type { Transformation, TransformationStep } from "./deck.ts";

const ID = card("TRANID");
const STEP = card(`OPTION ${numbered("A", 7)}`);
const MATRIX_HALF = card(numbered("M", 8));

export function readTransformation({ cards, deck, offsets }: Block): void {
  if (cards.keyword.endsWith("_TITLE")) cards.text();
  const id = cards.deferring(() => cards.id(cards.idCard(ID)[0], "TRANID", offsets.define));
  if (id instanceof InputError) return;
  deck.transformations.set(
    id,
    cards.deferring(() => ({ steps: readSteps(cards), nodeOffset: offsets.node })),
  );
}

function readSteps(cards: Cards): TransformationStep[] {
  const steps: TransformationStep[] = [];
  while (cards.nextContent()) {
    const [word, ...fields] = cards.fields(STEP);
    const step = {
      at: cards.place,
      option: word.toUpperCase(),
      values: fields.map((field) => cards.valueIn(field, "A")),
    };
    if (step.option === "MATRIX") step.values = [0, 1].flatMap(() => [...cards.numbers(MATRIX_HALF).subarray(0, 8)]);
    steps.push(step);
  }
  return steps;
}

type Locate = (id: number) => Vector;

function stepMove({ at, option, values: a }: TransformationStep, point: Locate, node: Locate): Affine {
  const [first, second] = [vectorAt(a, 0), vectorAt(a, 1)];
  switch (option) {
    case "TRANSL":
      return translation(first);
    case "SCALE":
      return scaling([a[0] || 1, a[1] || 1, a[2] || 1]);
    case "ROTATE":
      if (a.slice(3).some(Boolean)) return rotation(first, a[6], second);
      // With no angle either, as in a template left at zero, there is nothing to turn.
      return a[2] === 0 || a[0] === a[1] ? IDENTITY : rotation(minus(point(a[1]), point(a[0])), a[2], point(a[0]));
    case "MIRROR":
      return reflection(minus(second, first), first);
    case "POS6P":
      return threePointMove(first.map(point), second.map(point));
    case "POS6N":
      return threePointMove(first.map(node), second.map(node));
    case "ROTATE3NA":
      return rotation(minus(node(a[1]), node(a[0])), a[3], node(a[2]));
    case "TRANSL2ND": {
      const between = minus(node(a[1]), node(a[0]));
      return translation(a[2] === 0 ? between : times(unit(between), a[2]));
    }
    case "MATRIX":
      // M44 may be left blank.
      if (a[3] !== 0 || a[7] !== 0 || a[11] !== 0 || (a[15] !== 1 && a[15] !== 0))
        throw new InputError(at, "the matrix's last column is not 0, 0, 0, 1", "Put the shift into M41, M42 and M43");
      return { linear: [a[0], a[4], a[8], a[1], a[5], a[9], a[2], a[6], a[10]], translation: [a[12], a[13], a[14]] };
    default:
      throw new InputError(
        at,
        `meshferry does not know the transformation ${quoted(option)}`,
        "Express it by TRANSL, ROTATE, SCALE, MIRROR or MATRIX",
      );
  }
}

/** `findNode` gives a node's position once the steps so far have been applied to the included file. */
export function evaluateTransformation(
  { steps, nodeOffset }: Transformation,
  findNode: (id: number, soFar: Affine) => Vector | undefined,
): Affine {
  const points = new Map<number, Vector>();
  let total = IDENTITY;
  for (const step of steps) {
    const missing = (noun: string, id: number): never => {
      throw new InputError(step.at, `${step.option} needs ${noun} ${id}, which is not defined`, "Define it first");
    };
    if (step.option === "POINT") {
      points.set(step.values[0], vectorAt(step.values.slice(1), 0));
      continue;
    }
    const point = (id: number): Vector => apply(total, points.get(id) ?? missing("POINT", id));
    const move = stepMove(step, point, (id) => findNode(id + nodeOffset, total) ?? missing("node", id));
    if (!isInvertible(move)) {
      throw new InputError(step.at, `the values of ${step.option} define no direction or plane`, "Correct them");
    }
    total = followedBy(total, move);
  }
  return total;
}
