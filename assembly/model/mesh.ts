// A mesh as kernels see it. src/model/mesh.ts says what each array holds.
import { Bytes, Ints, isGiven, Reals } from "../arrays";

export const enum CellKind {
  shell,
  /** With mid-side nodes. */
  quadraticShell,
  thickShell,
  /** A row of a point cloud. */
  point,
  // Solids repeat corners so that the trilinear map of a hexahedron fills them.
  /** 1 2 3 3 and 4 4 4 4. */
  tetrahedron,
  /** 1 2 3 4 and 5 5 5 5. */
  pyramid,
  /** 1 2 3 3 and 4 5 6 6. */
  wedge,
  hexahedron,
  /** Repeats its nodes in another way, and so has no volume. */
  oddSolid,
}

@unmanaged
export class Mesh {
  nodeIds: Ints;
  nodeIdsLength: i32;
  xyz: Reals;
  elementIds: Ints;
  elementIdsLength: i32;
  partIds: Ints;
  cellKinds: Bytes;
  corners: Ints;
  upperNodes: Ints;
  thickness: Reals;
  plies: Ints;
  plyThickness: Reals;
  angles: Reals;

  @inline
  get nodeCount(): i32 {
    return this.nodeIdsLength;
  }

  @inline
  get elementCount(): i32 {
    return this.elementIdsLength;
  }

  @inline
  isThickShell(element: i32): bool {
    return isGiven(this.upperNodes) && this.cellKinds[element] === CellKind.thickShell;
  }

  @inline
  isSolid(element: i32): bool {
    return isGiven(this.upperNodes) && this.cellKinds[element] >= CellKind.tetrahedron;
  }

  /** Corners 0 to 3 are the lower face, and 4 to 7 the upper one. */
  @inline
  solidNode(element: i32, corner: i32): i32 {
    return corner < 4 ? this.corners[4 * element + corner] : this.upperNodes[4 * element + corner - 4];
  }

  @inline
  isTriangle(element: i32): bool {
    return this.corners[4 * element + 2] === this.corners[4 * element + 3];
  }

  @inline
  hasLayUp(element: i32): bool {
    return isGiven(this.plies) && this.plies[2 * element] >= 0;
  }
}

@unmanaged
export class Shapes {
  /** Unit vectors towards T = +1; zero for a collapsed shell, a solid or a point. */
  normals: Reals;
  /** A solid has its volume here, without the sign, and a point has 1. */
  areas: Reals;
}

/** A mesh with its measures. Shells count by their mid-surface. */
@unmanaged
export class Surface {
  mesh: Mesh;
  shapes: Shapes;
}
