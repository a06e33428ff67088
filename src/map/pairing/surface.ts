import type { Faces } from "../../kernels/face-index.ts";
import type { Scratch } from "../../kernels/scratch.ts";
import { measureShapes, type Shapes } from "../../model/geometry.ts";
import { hasThickShells, type Mesh } from "../../model/mesh.ts";

export interface Surface {
  readonly mesh: Mesh;
  readonly shapes: Shapes;
}

export function surfaceOf(mesh: Mesh): Surface {
  return { mesh, shapes: measureShapes(mesh) };
}

/** Gives thick shells new nodes halfway up. */
function midSurface(scratch: Scratch, mesh: Mesh): Pick<Faces, "xyz" | "corners"> {
  if (!hasThickShells(mesh)) return mesh;
  const most = mesh.nodeIds.length + mesh.corners.length;
  const [xyz, corners] = [scratch.array(Float64Array, 3 * most), scratch.array(Int32Array, mesh.corners.length)];
  xyz.set(mesh.xyz);
  corners.set(mesh.corners);
  const chains = scratch.array(Int32Array, most).fill(-1);
  const nodeCount = scratch.wasm.addMidSurfaceNodes(mesh, xyz, corners, chains);
  scratch.free(chains.byteOffset);
  return { xyz: xyz.subarray(0, 3 * nodeCount), corners };
}

export function facesOf(
  scratch: Scratch,
  { mesh, shapes }: Surface,
  pointCounts: Uint8Array,
  kinds = mesh.partIds,
): Faces {
  const { xyz, corners } = midSurface(scratch, mesh);
  return { xyz, corners, normals: shapes.normals, ids: mesh.elementIds, kinds, pointCounts };
}
