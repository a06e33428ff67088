// One solid's cards, for the records that the kernel leaves to the driver.
import type { SolidCard } from "#kernel-layouts";
import { InputError } from "../../base/input-error.ts";
import type { Block } from "./block.ts";
import { type CardLayout, card, numbered } from "./card-layout.ts";
import type { ElementCards } from "./mesh-tables.ts";
import { SolidOption, solidFormOf } from "./solid-forms.ts";
import { known, type OrUnknown } from "./unknown.ts";

const ELEMENT = card(`EID:8 PID?:8 | ${numbered("N", 8, ":8")}`);
const NODES = card("N1:8 N2:8 N3:8 N4:8 | N5:8 N6:8 N7:8 N8:8 N9:8 N10:8");
const AXIS = card(numbered("A", 3, ":16"));
const DOF = card(`-:8 -:8 ${numbered("NS", 8, ":8")}`);

export const SOLID_CARDS: Record<keyof typeof SolidCard, CardLayout> = { element: ELEMENT, axis: AXIS };

/** How many of its nodes a solid lists, and how many of those are corners, where its keyword leaves that open. */
function countsOf(given: readonly number[]): { nodes: number; corners: number } {
  if (given.slice(8).some(Boolean)) return { nodes: 10, corners: 4 };
  return given.slice(4).some(Boolean) ? { nodes: 8, corners: 8 } : { nodes: 4, corners: 4 };
}

/** A wrong or unknown value stands as 0, and its error goes with the element: only a job on that part needs it. */
export function readSolidRecord({ cards, offsets }: Block, blockOptions: number): ElementCards {
  let fault: InputError | undefined;
  const orZero = (value: OrUnknown<number>): number => {
    if (!(value instanceof InputError)) return value;
    fault ??= value;
    return 0;
  };
  const numbers = (layout: CardLayout): number[] => cards.numbersIfKnown(layout).map(orZero);
  const idOf = (value: number, name: string, offset: number): number =>
    orZero(cards.attempt(() => cards.id(value, name, offset)));

  const [number, part, ...onFirstCard] = cards.numbersIfKnown(ELEMENT);
  const at = cards.place;
  const id = idOf(orZero(number), "EID", offsets.element);
  const partId = cards.idOrLabel(known(part), "PID", offsets.part);
  const form = solidFormOf(blockOptions);
  const given =
    onFirstCard[0] === 0
      ? Array.from({ length: Math.ceil((form.nodes ?? 10) / 10) }, () => numbers(NODES)).flat()
      : onFirstCard.map(orZero);
  const { nodes: count, corners = 8 } = form.nodes ? form : countsOf(given);
  if (form.nodes && !form.corners)
    fault ??= new InputError(at, `the corners of *${cards.keyword} are not known`, "Select other parts");
  const ids = Array.from({ length: count ?? 0 }, (_, k) => idOf(given[k] ?? 0, `N${k + 1}`, offsets.node));
  const axes = blockOptions & SolidOption.ortho ? [...numbers(AXIS), ...numbers(AXIS)] : [];
  const scalars = blockOptions & SolidOption.dof ? numbers(DOF).slice(2) : [];
  const nodes = Int32Array.from({ length: 8 }, (_, k) => ids[Math.min(k, corners - 1)]);
  const more = ids.slice(corners);
  const options = blockOptions | cards.scanner.wasm.orderSolid(nodes) | (more.length > 0 ? SolidOption.moreNodes : 0);
  const optionValues = [...axes, ...scalars.map((node) => node && idOf(node, "NS", offsets.node)), ...more];
  return { id, partId, nodes: [...nodes], options, optionValues, line: at.line ?? 0, fault };
}
