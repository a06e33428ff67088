// The frames of shell elements, for callers of the library.

import { ArgumentError, checkKeys } from "../../base/arguments.ts";
import { type Vector, vectorAt } from "../../model/affine.ts";
import { type Axes, axesOf, componentsIn } from "../../model/element-frame.ts";
import { checkOneOrMany, type Each, type Flat, inKindOf, isFlat, type Matrix } from "./arrays.ts";
import type { Tensors } from "./measures.ts";

function inverted([a, b, c]: Axes): Axes {
  const column = (k: number): Vector => [a[k], b[k], c[k]];
  return [column(0), column(1), column(2)];
}

/** The three or four corners of one element, or of each of a list. A flat array has four an element. */
export type Corners = Matrix | readonly Matrix[] | Flat;

export interface ElementFrameInput<Given extends Corners = Corners> {
  readonly nodes: Given;
  /** A global tensor for each element, to be turned into its frame. */
  readonly stress?: Tensors;
  /** A local tensor for each element, to be turned back. */
  readonly localStress?: Tensors;
}

export interface ElementFrame<Given = Corners> {
  /** The rows e1, e2, e3. */
  axes: Each<Given, Matrix, number[][]>;
  /** `stress` in the element's frame, if it was given. */
  local?: Each<Given, Matrix, number[]>;
  /** `localStress` in the global frame, if it was given. */
  global?: Each<Given, Matrix, number[]>;
}

/**
 * e3 = unit((x3 - x1) x (x4 - x2)); e1 is x2 - x1 laid into the plane; e2 = e3 x e1. A triangle has x4 = x3.
 * With T = [e1 e2 e3], the local tensor is T' S T, and the global one T S T'.
 */
export function elementFrame<Given extends Corners>(input: ElementFrameInput<Given>): ElementFrame<Given> {
  checkKeys("", input, ["nodes", "stress", "localStress"]);
  const nodes = checkOneOrMany("nodes", input.nodes, isFlat(input.nodes) ? 4 : "3 or 4", 3);
  const [count, corners] = nodes.shape;
  if (count > 0 && corners !== 3 && corners !== 4)
    throw new ArgumentError("nodes", `must have 3 or 4 corners an element, but has ${corners}`);
  const frames = Array.from({ length: count }, (_, element) => {
    const axes = axesOf(Array.from({ length: corners }, (_, k) => vectorAt(nodes.values, corners * element + k)));
    if (axes) return axes;
    throw new ArgumentError("nodes", `of element ${element} span no area, or its first edge has no length`);
  });
  const turned = (name: "stress" | "localStress"): Each<Given, Matrix, number[]> => {
    const { values, shape } = checkOneOrMany(name, input[name], 6);
    if (shape[0] !== count) throw new ArgumentError(name, `has ${shape[0]} tensors for ${count} elements`);
    const all = frames.flatMap((axes, at) => componentsIn(name === "stress" ? axes : inverted(axes), values, 6 * at));
    return inKindOf(nodes, Float64Array.from(all), 6);
  };
  return {
    axes: inKindOf(nodes, Float64Array.from(frames.flat(2)), 3, 3),
    ...(input.stress !== undefined && { local: turned("stress") }),
    ...(input.localStress !== undefined && { global: turned("localStress") }),
  };
}
