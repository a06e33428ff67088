import { InputError, type Place } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { type Mesh, meshOfShells, type PlainShells } from "../../model/mesh.ts";

export interface Hdf5Mesh {
  readonly mesh: Mesh;
  readonly partTitles: Map<number, string>;
}

export function missingNode(elementId: number, nodeId: number, at: Place): InputError {
  return new InputError(
    at,
    `element ${elementId} uses node ${nodeId}, which is not defined`,
    "Export the mesh with all its nodes",
  );
}

/** A mesh of plain shells, without the nodes that are no shell's corner. */
export function shellMesh({ nodeIds, xyz, elementIds, partIds, corners }: PlainShells, at: Place): Mesh {
  if (elementIds.length === 0)
    throw new InputError(at, "there are no shell elements", "Export a mesh of triangles and quadrilaterals");
  const isCorner = new Uint8Array(nodeIds.length);
  for (let corner = 0; corner < corners.length; corner++) isCorner[corners[corner]] = 1;
  const keptIds = nodeIds.filter((_, node) => isCorner[node]);
  const keptXyz = new Float64Array(3 * keptIds.length);
  const positions = new Int32Array(nodeIds.length);
  for (let node = 0, kept = 0; node < nodeIds.length; node++) {
    if (!isCorner[node]) continue;
    for (let axis = 0; axis < 3; axis++) {
      const value = xyz[3 * node + axis];
      if (!(Math.abs(value) <= LIMITS.coordinate)) {
        throw new InputError(
          at,
          `node ${nodeIds[node]} has the coordinate ${value}, which cannot be`,
          "Export the mesh again",
        );
      }
      keptXyz[3 * kept + axis] = value;
    }
    positions[node] = kept++;
  }
  return meshOfShells({
    nodeIds: keptIds,
    xyz: keptXyz,
    elementIds,
    partIds,
    corners: corners.map((node) => positions[node]),
  });
}
