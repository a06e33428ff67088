// How the declarations of tensors and angles among the history variables are written.
import { LIMITS } from "../../base/limits.ts";
import type { Refuse } from "../../base/typed-values.ts";
import { folded, quoted } from "../../base/wording.ts";
import { choice, integer, type ValueType, wordsOf } from "./value-types.ts";

const COMPONENTS = ["xx", "yy", "zz", "xy", "yz", "zx"] as const;
/** By their number: which components a tensor may have. Five leave zz = -xx - yy, and three lie in the plane. */
const SETS: Readonly<Record<number, string>> = { 6: "0,1,2,3,4,5", 5: "0,1,3,4,5", 3: "0,1,3" };

export interface HistoryTensor {
  /** From 1. */
  readonly first: number;
  readonly frame: "GLOBAL" | "ELEMENT" | "MATERIAL";
  /** For each history variable, its place in xx yy zz xy yz zx. */
  readonly components: readonly number[];
}

export interface HistoryAngle {
  /** The cosine's, from 1. */
  readonly first: number;
  /** The next history variable is the sine times this. */
  readonly sign: 1 | -1;
}

function parseComponents(text: string, refuse: Refuse): number[] {
  const places = wordsOf(text.toLowerCase()).map((word) =>
    COMPONENTS.findIndex((name) => name === word || name === [...word].reverse().join("")),
  );
  if (SETS[places.length] === [...places].sort().join()) return places;
  return refuse(
    `${quoted(text.trim())} are not the components of a tensor`,
    "List xx yy zz xy yz zx, or xx yy xy yz zx, or xx yy xy, in the order of the history variables",
  );
}

export const tensor: ValueType<HistoryTensor> = {
  shown: "k;frame;components",
  parse(text, refuse) {
    const [number, frameName = "GLOBAL", list = COMPONENTS.join(" "), ...more] = text.replace(/;\s*$/, "").split(";");
    if (more.length > 0) refuse(`it has ${more.length + 3} fields, not 3`, "Write such as 1;ELEMENT;xx yy xy");
    const frame = choice("GLOBAL", "ELEMENT", "MATERIAL").parse(frameName, refuse);
    const components = parseComponents(list, refuse);
    if (frame === "GLOBAL" && components.length === 3)
      refuse("a tensor in the element's plane has no global frame", "Write ELEMENT or MATERIAL");
    return { first: integer(1, LIMITS.histories + 1 - components.length).parse(number, refuse), frame, components };
  },
};

export const angle: ValueType<HistoryAngle | "NONE"> = {
  shown: "k;SIN (k;-SIN, or NONE)",
  parse(text, refuse) {
    if (folded(text) === "NONE") return "NONE";
    const [, number, minus] =
      /^([^;]*);\s*(?:\+|(-))?\s*SIN\s*;?$/i.exec(text) ??
      refuse(`${quoted(text)} does not say what follows the cosine`, "Write such as 3;SIN or 3;-SIN");
    return { first: integer(1, LIMITS.histories - 1).parse(number, refuse), sign: minus ? -1 : 1 };
  },
};
