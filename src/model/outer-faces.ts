// The skin of a solid mesh.
import { OpenFace } from "#kernel-layouts";
import { allocate } from "../kernels/memory.ts";
import { withScratch } from "../kernels/scratch.ts";
import { cellsAtNodes } from "./cells-at-nodes.ts";
import { type Mesh, meshOfShells } from "./mesh.ts";

export interface OuterFaces {
  /** Shells on the solids' nodes, with their normals outwards, and with the ids and parts of their owners. */
  readonly mesh: Mesh;
  readonly owner: Int32Array;
  /** Four a face: which of its owner's eight corners its own are. */
  readonly cubeCorners: Uint8Array;
}

export interface FaceChoice {
  /** Whether the faces between parts count too, once for each side. */
  readonly byPart?: boolean;
  /** A cell with 0 is left out. */
  readonly counts?: Uint8Array;
}

/** The faces that belong to only one solid, in the order of their owners. */
export function outerFacesOf(mesh: Mesh, { byPart = false, counts }: FaceChoice = {}): OuterFaces {
  return withScratch((scratch) => {
    const { wasm } = scratch;
    const around = cellsAtNodes(scratch, mesh, counts);
    const outer = scratch.array(Uint8Array, mesh.elementIds.length).fill(0);
    const open = scratch.array(Int32Array, 4 * OpenFace.count * around.most);
    const latest = scratch.array(Int32Array, mesh.nodeIds.length).fill(-1);
    const matching = scratch.pin("FaceMatching", { around, byPart, open, latest, outer, count: 0 });
    wasm.matchFaces(matching);
    const { count } = matching;
    const [owner, elementIds, partIds, corners] = [1, 1, 1, 4].map((width) => allocate(Int32Array, width * count));
    const cubeCorners = allocate(Uint8Array, 4 * count);
    wasm.listOuterFaces(mesh, outer, { owner, corners, cubeCorners });
    wasm.pickInts(mesh.elementIds, owner, 1, elementIds);
    wasm.pickInts(mesh.partIds, owner, 1, partIds);
    const shells = meshOfShells({ nodeIds: mesh.nodeIds, xyz: mesh.xyz, elementIds, partIds, corners });
    return { mesh: { ...shells, labels: mesh.labels }, owner, cubeCorners };
  });
}
