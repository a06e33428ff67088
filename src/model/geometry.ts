import { allocate } from "../kernels/memory.ts";
import { kernels } from "../kernels/scratch.ts";
import type { Mesh } from "./mesh.ts";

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

/** x y z of the centre of each element's mid-surface. */
export function centresOf(mesh: Mesh): Float64Array {
  const xyz = allocate(Float64Array, 3 * mesh.elementIds.length);
  kernels().placeCentres(mesh, xyz);
  return xyz;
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
