import type { Faces } from "../../kernels/face-index.ts";
import { measureShapes, type Shapes } from "../../model/geometry.ts";
import { isThickShell, type Mesh } from "../../model/mesh.ts";

export interface Surface {
  readonly mesh: Mesh;
  readonly shapes: Shapes;
}

export function surfaceOf(mesh: Mesh): Surface {
  return { mesh, shapes: measureShapes(mesh) };
}

/** The cosine of the angle between the normals of two elements; 0 if one is collapsed. */
export function cosineBetween(a: Surface, elementOfA: number, b: Surface, elementOfB: number): number {
  const from = a.shapes.normals;
  const to = b.shapes.normals;
  const i = 3 * elementOfA;
  const j = 3 * elementOfB;
  return from[i] * to[j] + from[i + 1] * to[j + 1] + from[i + 2] * to[j + 2];
}

/** Gives thick shells new nodes halfway up, which neighbours share. */
function midSurface(mesh: Mesh): Pick<Faces, "xyz" | "corners"> {
  const thickCount =
    mesh.upperNodes.length && mesh.cellKinds.filter((_, element) => isThickShell(mesh, element)).length;
  if (thickCount === 0) return mesh;
  const nodeCount = mesh.nodeIds.length;
  const xyz = new Float64Array(3 * (nodeCount + 4 * thickCount));
  xyz.set(mesh.xyz);
  const corners = mesh.corners.slice();
  // For each node, a chain of the corners that join it to a later node.
  const [first, next] = [new Int32Array(nodeCount).fill(-1), new Int32Array(corners.length)];
  let added = nodeCount;
  for (let at = 0; at < corners.length; at++) {
    if (!isThickShell(mesh, at >> 2)) continue;
    const low = Math.min(mesh.corners[at], mesh.upperNodes[at]);
    const high = Math.max(mesh.corners[at], mesh.upperNodes[at]);
    let twin = first[low];
    while (twin >= 0 && Math.max(mesh.corners[twin], mesh.upperNodes[twin]) !== high) twin = next[twin];
    corners[at] = twin >= 0 ? corners[twin] : added++;
    if (twin >= 0) continue;
    next[at] = first[low];
    first[low] = at;
    for (let axis = 0; axis < 3; axis++) xyz[3 * corners[at] + axis] = (xyz[3 * low + axis] + xyz[3 * high + axis]) / 2;
  }
  return { xyz: xyz.subarray(0, 3 * added), corners };
}

export function facesOf({ mesh, shapes }: Surface, pointCounts: Uint8Array, kinds = mesh.partIds): Faces {
  const { xyz, corners } = midSurface(mesh);
  return { xyz, corners, normals: shapes.normals, ids: mesh.elementIds, kinds, pointCounts };
}
