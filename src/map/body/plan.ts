// What a synthetic body is made of, and which source belongs to which of its parts.
import { type Affine, followedBy, IDENTITY, reflection, rotation, translation } from "../../model/affine.ts";
import { type Draw, drawShape, type Forming, type Shape } from "./shapes.ts";

/** The ways in which a source and the car's parts belong together. A body has them in turn. */
const CASES = [
  "plain",
  "pair",
  "sprung",
  "bracket",
  "twin",
  "addendum",
  "split",
  "mirrored",
  "metres",
  "tools",
  "decoy",
  "bare",
] as const;
export type Case = (typeof CASES)[number];

/** A shape in the car. With two ids, its front and its rear are parts of their own. */
export interface Member {
  readonly ids: readonly number[];
  readonly title: string;
  readonly shape: Shape;
  readonly pose: Affine;
}

export interface FormingResult extends Forming {
  readonly name: string;
  readonly kind: Case;
  readonly shape: Shape;
  /** Into its press's frame. */
  readonly pose: Affine;
  /** The parts that it belongs to; none for a decoy. */
  readonly parts: readonly { readonly id: number; readonly mirrored: boolean }[];
}

export interface BodyPlan {
  readonly members: readonly Member[];
  readonly sources: readonly FormingResult[];
}

const LANES_A_SIDE = 6;
const [BAY, HALF_WIDTH] = [700, 680];
/** A near twin is so much longer than the true part. */
const TWIN = 1.04;

/** Members lie in bays around the car's axis, left and right in turn, with their crowns outwards. */
function poseInCar(slot: number, mirrored: boolean): Affine {
  const [bay, lane] = [Math.floor(slot / (2 * LANES_A_SIDE)), Math.floor(slot / 2) % LANES_A_SIDE];
  const degrees = ((slot % 2 === 0 ? 180 : -180) * (lane + 0.5)) / LANES_A_SIDE;
  const moves = [
    translation([BAY * (bay + 0.5), 0, HALF_WIDTH]),
    rotation([1, 0, 0], degrees),
    translation([0, 0, 900]),
  ];
  return moves.reduce(followedBy, mirrored ? reflection([0, 1, 0]) : IDENTITY);
}

/** It has `partCount` parts, or up to two more. */
export function planBody(draw: Draw, partCount: number, hasOtherUnits: boolean): BodyPlan {
  const members: Member[] = [];
  const sources: FormingResult[] = [];
  let lastId = 0;
  for (let turn = 0; lastId < partCount; turn++) {
    const inTurn = CASES[turn % CASES.length];
    const kind = inTurn === "metres" && !hasOtherUnits ? "plain" : inTurn;
    const shape = drawShape(draw, kind === "bracket");
    const add = (
      title: string,
      { mirrored = false, pieces = 1, length = shape.length } = {},
    ): FormingResult["parts"] => {
      const ids = Array.from({ length: pieces }, () => 100 + ++lastId);
      members.push({
        ids,
        title: `${title} ${turn + 1}`,
        shape: { ...shape, length },
        pose: poseInCar(members.length, mirrored),
      });
      return ids.map((id) => ({ id, mirrored }));
    };
    const partsOf: Partial<Record<Case, () => FormingResult["parts"]>> = {
      pair: () => [...add("Left rail"), ...add("Right rail", { mirrored: true })],
      bracket: () => ["Front", "Middle", "Rear"].flatMap((place) => add(`${place} bracket`)),
      split: () => add("Tailored sill", { pieces: 2 }),
      mirrored: () => add("Right pillar", { mirrored: true }),
      decoy: () => [],
    };
    const parts = partsOf[kind]?.() ?? add("Member");
    if (kind === "twin") add("Long member", { length: TWIN * shape.length });
    if (kind === "bare") continue;
    const turned = rotation([draw(-1, 1), draw(-1, 1), draw(-1, 1)], draw(0, 360));
    sources.push({
      ...{ name: `${String(turn + 1).padStart(3, "0")}-${kind}.dynain`, kind, shape, parts },
      pose: followedBy(turned, translation([draw(-900, 900), draw(-900, 900), draw(-900, 900)])),
      springback: kind === "sprung" ? draw(0.03, 0.06) : 0,
      hasAddendum: kind === "addendum" || kind === "tools",
    });
  }
  return { members, sources };
}
