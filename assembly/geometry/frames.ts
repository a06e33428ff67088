// The frame of a shell element. e3 is its unit normal, e1 lies in its plane, and e2 = e3 x e1.
// Source: the LS-DYNA support page "Orthotropic materials".
import { OutReals, Reals } from "../arrays";
import { Surface } from "../model/mesh";
import { midSurfaceCorner } from "./shapes";

export const enum FrameKind {
  /** e1 is the edge N1 N2, laid into the plane. */
  edge,
  /** e1 lies 45 degrees before the bisector of the two lines that join opposite mid-sides. A triangle keeps `edge`. */
  invariant,
}

/** Lays a vector into the plane of a unit normal, and makes it a unit vector. False, and zeros, if nothing is left. */
export function layIntoPlane(vector: OutReals, normal: Reals): bool {
  const squared = vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2];
  const height = vector[0] * normal[0] + vector[1] * normal[1] + vector[2] * normal[2];
  for (let axis = 0; axis < 3; axis++) vector.add(axis, -height * normal[axis]);
  const left = vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2];
  const scale = left > 1e-26 * squared ? 1 / sqrt(left) : 0;
  for (let axis = 0; axis < 3; axis++) vector[axis] = vector[axis] * scale;
  return scale > 0;
}

export function crossInto(a: Reals, b: Reals, product: OutReals): void {
  const x = a[1] * b[2] - a[2] * b[1];
  const y = a[2] * b[0] - a[0] * b[2];
  const z = a[0] * b[1] - a[1] * b[0];
  product[0] = x;
  product[1] = y;
  product[2] = z;
}

const ACROSS = changetype<OutReals>(memory.data(3 * 8, 8));

/** Stores e1 of an element; zeros if it has no area, or its first edge no length. */
export function firstAxisOf(surface: Surface, element: i32, kind: FrameKind, axis: OutReals): void {
  const mesh = surface.mesh;
  const normal = surface.shapes.normals.from(3 * element);
  const a = midSurfaceCorner(mesh, element, 0);
  const b = midSurfaceCorner(mesh, element, 1);
  const c = midSurfaceCorner(mesh, element, 2);
  const d = midSurfaceCorner(mesh, element, 3);
  const isInvariant = kind === FrameKind.invariant && !mesh.isTriangle(element);
  for (let k = 0; k < 3; k++) {
    axis[k] = surface.shapes.areas[element] > 0 ? b[k] - a[k] + (isInvariant ? c[k] - d[k] : 0) : 0;
    ACROSS[k] = d[k] - a[k] + (c[k] - b[k]);
  }
  if (!layIntoPlane(axis, normal) || !isInvariant) return;
  // With the lines' unit vectors u and v, that is the bisector of u and of v turned back by 90 degrees, v x e3.
  layIntoPlane(ACROSS, normal);
  crossInto(ACROSS, normal, ACROSS);
  const side: f64 = axis[0] * ACROSS[0] + axis[1] * ACROSS[1] + axis[2] * ACROSS[2] < 0 ? -1 : 1;
  for (let k = 0; k < 3; k++) axis.add(k, side * ACROSS[k]);
  layIntoPlane(axis, normal);
}
