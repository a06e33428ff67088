// A mesh as kernels see it. src/model/mesh.ts says what each array holds.
import { Bytes, Ints, isGiven, Reals } from "../arrays";

export const enum CellKind {
  shell,
  /** With mid-side nodes. */
  quadraticShell,
  thickShell,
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
  /** Unit vectors towards T = +1; zero for a collapsed element. */
  normals: Reals;
  areas: Reals;
}

/** The mid-surface of a mesh. */
@unmanaged
export class Surface {
  mesh: Mesh;
  shapes: Shapes;
}
