// One element's cards, for the records that the kernel leaves to the driver.
import { type ElementCard, PlySlot } from "#kernel-layouts";
import { InputError } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Block } from "./block.ts";
import { type CardLayout, card, numbered, Width } from "./card-layout.ts";
import type { Cards } from "./cards.ts";
import { Option } from "./element-options.ts";
import type { ElementCards } from "./mesh-tables.ts";
import { known, type OrUnknown } from "./unknown.ts";

const ELEMENT = card(`EID:8 PID?:8 ${numbered("N", 4, ":8")} | N5:8 N6:8 N7:8 N8:8`);
const THICKNESS = card(`${numbered("THIC", 4, ":16")} | BETA:16`);
const THICKNESS_AND_ANGLE = card(`${numbered("THIC", 4, ":16")} BETA:16`);
const MIDSIDE_THICKNESS = card("THIC5:16 THIC6:16 THIC7:16 THIC8:16");
const OFFSET = card("OFFSET:16");
const DOF = card(`-:8 -:8 ${numbered("NS", 4, ":8")}`);
const TWO_LAYERS = card("MID1? THICK1 B1 | - MID2? THICK2 B2");
const ONE_LAYER = card("MID? THICK B | - PLYID");

export const ELEMENT_CARDS: Record<keyof typeof ElementCard, CardLayout> = {
  element: ELEMENT,
  thickness: THICKNESS,
  midsideThickness: MIDSIDE_THICKNESS,
  offset: OFFSET,
  dof: DOF,
};

/** A field of the next card as text, where the card may be of any kind and all its fields have one width. */
export function peekField(cards: Cards, index: number, width: number): string {
  const line = cards
    .peekText()
    .slice(0, cards.mode === Width.long ? 160 : 80)
    .split("$")[0];
  return (/[,\t]/.test(line) ? (line.split(/[,\t]/)[index] ?? "") : line.slice(index * width).slice(0, width)).trim();
}

/** Layer cards are not counted. They differ from an element card by having nothing in the fourth field. */
function layerCardFollows(cards: Cards): boolean {
  if (!cards.hasCard() || /^\s*(\$|$)/.test(cards.peekText())) return false;
  return /^(0\.?0*)?$/.test(peekField(cards, 3, TWO_LAYERS.columns[cards.mode][0]));
}

/** A wrong or unknown value stands as 0, and its error goes with the element: only a job on that part needs it. */
export class ElementRecords {
  #fault: InputError | undefined;

  constructor(
    private readonly block: Block,
    private readonly blockOptions: number,
  ) {}

  next(): ElementCards {
    const { cards, offsets } = this.block;
    this.#fault = undefined;
    const fields = cards.numbersIfKnown(ELEMENT);
    const line = cards.scanner.line;
    const [number, , ...given] = fields.map((field) => this.#orZero(field));
    const id = this.#checked(() => cards.id(number, "EID", offsets.element));
    const partId = cards.idOrLabel(known(fields[1]), "PID", offsets.part);
    const needed = this.blockOptions & Option.thickShell ? 8 : 3;
    const nodes = given.map((node, k) =>
      k >= needed && node === 0 ? 0 : this.#checked(() => cards.id(node, ELEMENT.names[2 + k], offsets.node)),
    );
    nodes[3] ||= nodes[2];
    const options = this.blockOptions | (needed === 8 || given.slice(4).some(Boolean) ? Option.upperNodes : 0);
    const optionValues = this.#optionValues(options);
    return { id, partId, nodes, options, optionValues, line, fault: this.#fault };
  }

  #orZero(value: OrUnknown<number>): number {
    if (!(value instanceof InputError)) return value;
    this.#fault ??= value;
    return 0;
  }

  #checked(check: () => number): number {
    return this.#orZero(this.block.cards.attempt(check));
  }

  #numbers(layout: CardLayout): number[] {
    return this.block.cards.numbersIfKnown(layout).map((field) => this.#orZero(field));
  }

  /** In the order of assembly/keyword/options.ts. */
  #optionValues(options: number): number[] {
    const { cards, offsets } = this.block;
    const values: number[] = [];
    if (options & Option.thicknessCard) {
      values.push(...this.#numbers(options & (Option.beta | Option.mcid) ? THICKNESS_AND_ANGLE : THICKNESS));
      if (options & Option.mcid && values[4] > 0) values[4] += offsets.define;
      const hasMidsideNodes = (options & (Option.upperNodes | Option.thickShell)) === Option.upperNodes;
      if (hasMidsideNodes) values.push(...this.#numbers(MIDSIDE_THICKNESS));
    }
    if (options & Option.offset) values.push(...this.#numbers(OFFSET));
    if (options & Option.dof)
      for (const id of this.#numbers(DOF).slice(2))
        values.push(id && this.#checked(() => cards.id(id, "NS", offsets.node)));
    if (options & Option.layUp) values.push(...this.#plies((options & Option.compositeLong) !== 0));
    return values;
  }

  #plies(isLong: boolean): number[] {
    const { cards } = this.block;
    const plies: number[] = [];
    while (layerCardFollows(cards)) {
      const values = this.#numbers(isLong ? ONE_LAYER : TWO_LAYERS);
      const id = isLong ? values[4] : 0;
      for (const at of isLong ? [0] : [0, 4]) {
        const [material, thickness, angle] = values.slice(at);
        if (material !== 0 || thickness !== 0 || id !== 0)
          plies.push(
            this.#checked(() => this.#materialOf(material, thickness)),
            thickness,
            angle,
            id,
          );
      }
      cards.count(plies.length / PlySlot.count, "THICK (the number of layers)", LIMITS.layers);
    }
    return plies;
  }

  /** A missing ply has no thickness, and MID = -1 or a PLYID. It is still an integration point. */
  #materialOf(material: number, thickness: number): number {
    const { cards, offsets } = this.block;
    if (thickness < 0) cards.fail("a layer's thickness is negative", "Correct it");
    if (thickness === 0 && material === 0) return 0;
    return thickness === 0 && material === -1 ? Number.NaN : cards.idOrLabel(material, "MID", offsets.material);
  }
}
