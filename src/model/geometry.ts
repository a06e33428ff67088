import { allocate } from "../kernels/memory.ts";
import { kernels } from "../kernels/scratch.ts";
import { isThickShell, isTriangle, type Mesh } from "./mesh.ts";

const GAUSS = 1 / Math.sqrt(3);
const NEAR = (1 + GAUSS) ** 2 / 4;
const SIDE = (1 - GAUSS * GAUSS) / 4;
const FAR = (1 - GAUSS) ** 2 / 4;

/** x y z of the four mid-surface corners of the element loaded last. */
const corner = new Float64Array(12);

function loadCorners(mesh: Mesh, element: number): void {
  const { xyz, corners } = mesh;
  for (let k = 0; k < 4; k++) {
    const node = 3 * corners[4 * element + k];
    corner[3 * k] = xyz[node];
    corner[3 * k + 1] = xyz[node + 1];
    corner[3 * k + 2] = xyz[node + 2];
  }
  if (!isThickShell(mesh, element)) return;
  for (let at = 0; at < 12; at++) {
    corner[at] = (corner[at] + xyz[3 * mesh.upperNodes[4 * element + Math.floor(at / 3)] + (at % 3)]) / 2;
  }
}

/** What mapping needs to know of each element's form. */
export interface Shapes {
  /** Unit vectors towards T = +1; zero for a collapsed element. */
  readonly normals: Float64Array;
  readonly areas: Float64Array;
}

export function measureShapes(mesh: Mesh): Shapes {
  const count = mesh.elementIds.length;
  const normals = allocate(Float64Array, 3 * count);
  const areas = allocate(Float64Array, count);
  kernels().measureShapes(mesh, normals, areas);
  return { normals, areas };
}

/**
 * Stores the positions of an element's in-plane points from `out[at]` on. Four are the 2 x 2 Gauss points, each
 * nearest to the corner of its number; any other number of points lies at the centre.
 */
export function placePlanePoints(mesh: Mesh, element: number, count: number, out: Float64Array, at: number): void {
  loadCorners(mesh, element);
  const triangle = isTriangle(mesh, element);
  for (let axis = 0; axis < 3; axis++) {
    const a = corner[axis];
    const b = corner[3 + axis];
    const c = corner[6 + axis];
    const d = corner[9 + axis];
    if (count === 4) {
      out[at + axis] = NEAR * a + SIDE * (b + d) + FAR * c;
      out[at + 3 + axis] = NEAR * b + SIDE * (a + c) + FAR * d;
      out[at + 6 + axis] = NEAR * c + SIDE * (b + d) + FAR * a;
      out[at + 9 + axis] = NEAR * d + SIDE * (a + c) + FAR * b;
    } else {
      const centre = triangle ? (a + b + c) / 3 : (a + b + c + d) / 4;
      for (let point = 0; point < count; point++) out[at + 3 * point + axis] = centre;
    }
  }
}

export interface Bounds {
  readonly min: number[];
  readonly max: number[];
}

export function boundsOf(xyz: Float64Array): Bounds {
  const box = new Float64Array(6);
  kernels().enclosePoints(xyz, box);
  return { min: [...box.subarray(0, 3)], max: [...box.subarray(3)] };
}
