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

/** The next card, which may be of any kind, without its remark. */
export function peekCard(cards: Cards): string {
  const line = cards.peekText().slice(0, cards.mode === Width.long ? 160 : 80);
  return line.includes("$") ? line.slice(0, line.indexOf("$")) : line;
}

/** For a card whose fields all have one width. */
export function fieldOf(line: string, index: number, width: number): string {
  const field = /[,\t]/.test(line) ? line.split(/[,\t]/)[index] : line.slice(index * width, (index + 1) * width);
  return field?.trim() ?? "";
}

/** Layer cards are not counted. They differ from an element card by having nothing in the fourth field. */
function layerCardFollows(cards: Cards): boolean {
  const line = cards.hasCard() ? peekCard(cards) : "";
  return line.trim() !== "" && /^(0\.?0*)?$/.test(fieldOf(line, 3, TWO_LAYERS.columns[cards.mode][0]));
}

/** A wrong or unknown value stands as 0, and its error goes with the element: only a job on that part needs it. */
export class ElementRecords {
  #isLenient = false;
  #fault: InputError | undefined;

  constructor(
    private readonly block: Block,
    private readonly blockOptions: number,
  ) {}

  next(): ElementCards {
    const { scanner } = this.block.cards;
    const { position, line } = scanner;
    // Minding each value costs half as much again, so only a record with a fault is read that way.
    const plain = this.block.cards.attempt(() => this.#read(false));
    if (!(plain instanceof InputError)) return plain;
    scanner.rewind(position, line);
    return this.#read(true);
  }

  #read(isLenient: boolean): ElementCards {
    const { cards, offsets } = this.block;
    this.#isLenient = isLenient;
    this.#fault = undefined;
    const values = this.#numbers(ELEMENT, 1);
    const line = cards.scanner.line;
    const id = this.#id(values[0], "EID", offsets.element);
    const partId = cards.idOrLabel(values[1], "PID", offsets.part);
    const needed = this.blockOptions & Option.thickShell ? 8 : 3;
    const nodes: number[] = [];
    let options = this.blockOptions | (needed === 8 ? Option.upperNodes : 0);
    for (let k = 0; k < 8; k++) {
      const node = values[2 + k];
      nodes.push(k >= needed && node === 0 ? 0 : this.#id(node, ELEMENT.names[2 + k], offsets.node));
      if (k >= 4 && node !== 0) options |= Option.upperNodes;
    }
    nodes[3] ||= nodes[2];
    const optionValues = this.#optionValues(options);
    return { id, partId, nodes, options, optionValues, line, fault: this.#fault };
  }

  #orZero(value: OrUnknown<number>): number {
    if (!(value instanceof InputError)) return value;
    this.#fault ??= value;
    return 0;
  }

  #checked(check: () => number): number {
    return this.#isLenient ? this.#orZero(this.block.cards.attempt(check)) : check();
  }

  #id(value: number, name: string, offset: number): number {
    return this.#checked(() => this.block.cards.id(value, name, offset));
  }

  /** The field `needed` must be known in any case. The array may be reused, and be longer than the card. */
  #numbers(layout: CardLayout, needed = -1): Float64Array {
    const { cards } = this.block;
    if (!this.#isLenient) return cards.numbers(layout);
    const fields = cards.numbersIfKnown(layout);
    return Float64Array.from(fields, (field, index) => (index === needed ? known(field) : this.#orZero(field)));
  }

  /** In the order of assembly/keyword/options.ts. */
  #optionValues(options: number): number[] {
    const { offsets } = this.block;
    const values: number[] = [];
    if (options & Option.thicknessCard) {
      values.push(
        ...this.#numbers(options & (Option.beta | Option.mcid) ? THICKNESS_AND_ANGLE : THICKNESS).subarray(0, 5),
      );
      if (options & Option.mcid && values[4] > 0) values[4] += offsets.define;
      const hasMidsideNodes = (options & (Option.upperNodes | Option.thickShell)) === Option.upperNodes;
      if (hasMidsideNodes) values.push(...this.#numbers(MIDSIDE_THICKNESS).subarray(0, 4));
    }
    if (options & Option.offset) values.push(this.#numbers(OFFSET)[0]);
    if (options & Option.dof)
      for (const id of this.#numbers(DOF).slice(2, 6)) values.push(id && this.#id(id, "NS", offsets.node));
    if (options & Option.layUp) values.push(...this.#plies((options & Option.compositeLong) !== 0));
    return values;
  }

  #plies(isLong: boolean): number[] {
    const { cards } = this.block;
    const plies: number[] = [];
    while (layerCardFollows(cards)) {
      const values = this.#numbers(isLong ? ONE_LAYER : TWO_LAYERS);
      const id = isLong ? values[4] : 0;
      for (let at = 0; at < (isLong ? 4 : 8); at += 4) {
        const [material, thickness, angle] = [values[at], values[at + 1], values[at + 2]];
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
