// Values given at an element's corners, at a place inside it.
import { OutReals, Reals } from "../arrays";
import { Mesh } from "../model/mesh";

/** Starts from the nearer end, so that rounding cannot lead past either. */
export function blend(from: f64, to: f64, share: f64): f64 {
  return share < 0.5 ? from + share * (to - from) : to + (1 - share) * (from - to);
}

/**
 * Bilinear: u runs from the first corner to the second, v from the first to the fourth. A triangle
 * repeats its third.
 */
export function blendCorners(corners: Reals, u: f64, v: f64): f64 {
  return blend(blend(corners[0], corners[1], u), blend(corners[3], corners[2], u), v);
}

/** Stores the values at the corners of an element's mid-surface, from those at the mesh's nodes. */
export function gatherCorners(mesh: Mesh, element: i32, atNodes: Reals, out: OutReals): void {
  for (let k = 0; k < 4; k++) out[k] = atNodes[mesh.corners[4 * element + k]];
  if (!mesh.isThickShell(element)) return;
  for (let k = 0; k < 4; k++) out[k] = (out[k] + atNodes[mesh.upperNodes[4 * element + k]]) / 2;
}
