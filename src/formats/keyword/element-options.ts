import type { Mesh } from "../../model/mesh.ts";

/** What an element is and which option cards it has, as bits. */
export const Option = {
  thickShell: 1,
  thickness: 2,
  beta: 4,
  mcid: 8,
  offset: 16,
  dof: 32,
  composite: 64,
  compositeLong: 128,
  toEightNodes: 256,
  /** Has nodes N5 to N8: the mid-side nodes of a shell, or the top of a thick shell. */
  upperNodes: 512,
} as const;

export const HAS_THICKNESS_CARD = Option.thickness | Option.beta | Option.mcid;
export const HAS_LAYERS = Option.composite | Option.compositeLong;
/** A layer's values: material, thickness, angle, ply id. */
export const LAYER_VALUES = 4;

/** The options in a shell keyword's name, in the order they are written. A longer word stands before its start. */
export const OPTION_WORDS: readonly (readonly [string, number])[] = [
  ["_THICKNESS", Option.thickness],
  ["_BETA", Option.beta],
  ["_MCID", Option.mcid],
  ["_OFFSET", Option.offset],
  ["_DOF", Option.dof],
  ["_COMPOSITE_LONG", Option.compositeLong],
  ["_COMPOSITE", Option.composite],
  ["_SHL4_TO_SHL8", Option.toEightNodes],
];

export function elementKeyword(options: number): string {
  const words = OPTION_WORDS.filter(([, option]) => options & option).map(([word]) => word);
  return `*ELEMENT_${options & Option.thickShell ? "TSHELL" : "SHELL"}${words.join("")}`;
}

/** Where the cards after the thickness card (four thicknesses and the angle) start among an element's values. */
export function optionPositions(options: number): { midside: number; offset: number; dof: number; layers: number } {
  const midside = options & HAS_THICKNESS_CARD ? 5 : 0;
  const hasMidsideCard = midside > 0 && (options & (Option.upperNodes | Option.thickShell)) === Option.upperNodes;
  const offset = midside + (hasMidsideCard ? 4 : 0);
  const dof = offset + (options & Option.offset ? 1 : 0);
  return { midside, offset, dof, layers: dof + (options & Option.dof ? 4 : 0) };
}

/** Scales the lengths on one element's option cards, and turns them over for a mirrored shell. */
export function moveOptionValues(options: number, values: Float64Array, lengthFactor: number, mirrored: boolean): void {
  const { midside, offset, dof, layers } = optionPositions(options);
  for (let at = 0; at < dof; at++) if (at !== midside - 1) values[at] *= lengthFactor;
  for (let at = layers; at < values.length; at += LAYER_VALUES) values[at + 1] *= lengthFactor;
  if (!mirrored || options & Option.thickShell) return;
  if (options & Option.offset) values[offset] *= -1;
  const stack = values.slice(layers);
  for (let at = 0; at < stack.length; at += LAYER_VALUES) {
    values.set(stack.subarray(at, at + LAYER_VALUES), values.length - at - LAYER_VALUES);
  }
}

/** The rest of a mesh that was read from a keyword file. */
export interface MeshCards {
  /** TC + 8 RC of each node. */
  readonly constraints: Int32Array;
  readonly options: Int32Array;
  /** Where each element's values start in `optionValues`, and where the last one's end. */
  readonly optionStart: Int32Array;
  /** The option cards' values in file order: see `optionPositions`. */
  readonly optionValues: Float64Array;
}

/** The cards of a mesh where it is now. One from another format has plain ones. */
export function cardsOf({ rest, nodeIds, elementIds }: Mesh): MeshCards {
  if (rest?.format !== "LS-DYNA") {
    const [constraints, options] = [new Int32Array(nodeIds.length), new Int32Array(elementIds.length)];
    return { constraints, options, optionStart: new Int32Array(options.length + 1), optionValues: new Float64Array(0) };
  }
  const cards = rest.data as MeshCards;
  if (rest.scale === 1 && !rest.mirrored) return cards;
  const { options, optionStart: start } = cards;
  const optionValues = cards.optionValues.slice();
  for (let element = 0; element < options.length && optionValues.length > 0; element++)
    moveOptionValues(
      options[element],
      optionValues.subarray(start[element], start[element + 1]),
      rest.scale,
      rest.mirrored,
    );
  return { ...cards, optionValues };
}
