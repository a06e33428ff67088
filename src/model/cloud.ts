// A point cloud is a mesh whose cells are points, each on a node of its own.
import { allocate } from "../kernels/memory.ts";
import { kernels } from "../kernels/scratch.ts";
import { CellKind, type Mesh, meshOfShells } from "./mesh.ts";

/** What only a cloud has. */
export interface Cloud {
  /** 1 for each column of a row of stresses that its table gives. */
  readonly stressColumns: Uint8Array;
  /** The thickness coordinate of each row, with +1 on the side of the target's normal, and its distinct values, rising. */
  readonly zeta?: { readonly ofRows: Float64Array; readonly positions: Float64Array };
  /** Whether the ids of its nodes are the table's own, and not the numbers of its rows. */
  readonly hasIds: boolean;
}

export interface CloudMesh extends Mesh {
  readonly cloud: Cloud;
}

export const cloudOf = (mesh: Mesh): Cloud | undefined => (mesh as Partial<CloudMesh>).cloud;

/** A cloud of bare places, as part 1. */
export function meshOfPlaces(xyz: Float64Array): CloudMesh {
  const count = xyz.length / 3;
  const [ids, corners] = [allocate(Int32Array, count), allocate(Int32Array, 4 * count)];
  kernels().numberRows(ids, corners);
  return {
    ...meshOfShells({ nodeIds: ids, elementIds: ids, xyz, corners, partIds: allocate(Int32Array, count).fill(1) }),
    cellKinds: allocate(Uint8Array, count).fill(CellKind.point),
    cloud: { stressColumns: new Uint8Array(0), hasIds: false },
  };
}

/** A cloud as its nodes alone, since no deck has elements for its rows. Any other mesh stays as it is. */
export function withoutPointCells(mesh: Mesh): Mesh {
  if (!cloudOf(mesh)) return mesh;
  const none = new Int32Array(0);
  return meshOfShells({ nodeIds: mesh.nodeIds, xyz: mesh.xyz, elementIds: none, partIds: none, corners: none });
}
