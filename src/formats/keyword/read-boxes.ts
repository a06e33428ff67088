// *DEFINE_BOX, for the sets that name one.
import { cross, IDENTITY, lengthOf, unit, vectorAt } from "../../model/affine.ts";
import type { Block } from "./block.ts";
import { card } from "./card-layout.ts";
import type { Box } from "./deck.ts";
import { readDefinitions } from "./read-definitions.ts";

const BOX = card("BOXID XMN XMX YMN YMX ZMN ZMX");
const BOX_AXES = card("XX YX ZX XV YV ZV");
const BOX_ORIGIN = card("CX CY CZ");
const GLOBAL_FRAME = { axes: [0, 1, 2].map((row) => vectorAt(IDENTITY.linear, row)), origin: IDENTITY.translation };

function readLocalFrame({ cards }: Block): Pick<Box, "axes" | "origin"> {
  const values = cards.numbers(BOX_AXES);
  const [along, inPlane] = [vectorAt(values, 0), vectorAt(values, 1)];
  const normal = cross(along, inPlane);
  if (!(lengthOf(normal) > 0)) cards.fail("the two vectors of this box define no plane", "Correct them");
  return { axes: [along, cross(normal, along), normal].map(unit), origin: vectorAt(cards.numbers(BOX_ORIGIN), 0) };
}

export function readBoxes(block: Block): void {
  const { cards } = block;
  readDefinitions(block, block.deck.boxes, (name) => {
    if (cards.keyword.includes("_TITLE")) cards.text();
    const [id, ...limits] = cards.idCard(BOX).subarray(0, 7);
    const at = cards.place;
    name(cards.id(id, "BOXID", block.offsets.define));
    return { at, limits, ...(cards.keyword.includes("_LOCAL") ? readLocalFrame(block) : GLOBAL_FRAME) };
  });
}
