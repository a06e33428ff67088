// The Belytschko-Tsay frame of a shell element, and tensors in it.
import { cross, dot, lengthOf, minus, times, unit, type Vector } from "./affine.ts";

export type Axes = readonly [Vector, Vector, Vector];

/** Shorter than this share of the diagonals, a vector is rounding noise. */
const NOISE = 1e-13;
const COMPONENTS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [1, 2],
  [2, 0],
];

/** Undefined if the element has no area, or its first edge no length in its plane. */
export function axesOf([a, b, c, d = c]: readonly Vector[]): Axes | undefined {
  const [first, second, edge] = [minus(c, a), minus(d, b), minus(b, a)];
  const size = Math.max(lengthOf(first), lengthOf(second));
  const area = cross(first, second);
  if (!(lengthOf(area) > NOISE * size * size)) return undefined;
  const normal = unit(area);
  const inPlane = minus(edge, times(normal, dot(edge, normal)));
  if (!(lengthOf(inPlane) > NOISE * size)) return undefined;
  const along = unit(inPlane);
  return [along, cross(normal, along), normal];
}

/** u.T.v for the tensor that starts at `t[at]`. */
export function componentOf(t: Float64Array, at: number, u: Vector, v: Vector): number {
  return (
    u[0] * (t[at] * v[0] + t[at + 3] * v[1] + t[at + 5] * v[2]) +
    u[1] * (t[at + 3] * v[0] + t[at + 1] * v[1] + t[at + 4] * v[2]) +
    u[2] * (t[at + 5] * v[0] + t[at + 4] * v[1] + t[at + 2] * v[2])
  );
}

export function componentsIn(axes: Axes, tensors: Float64Array, at: number): number[] {
  return COMPONENTS.map(([row, column]) => componentOf(tensors, at, axes[row], axes[column]));
}
