// Facets cut through the bends of the surface that was meshed, coarse ones deeper than fine ones. On a tapering part
// a fit would make up for that by sliding. So the bends are restored from the way the normals fan out.
import type { Mesh } from "../../model/mesh.ts";

/** An edge that leaves a node's tangent plane by more than this sine (about 20 degrees) ends at a crease. */
const STEEPEST = 0.35;

/** The mean normal of the elements at each node, whichever way each of them faces. */
function nodeNormals({ corners, xyz }: Mesh, normals: Float64Array): Float64Array {
  const sums = new Float64Array(xyz.length);
  for (let corner = 0; corner < corners.length; corner++) {
    if ((corner & 3) === 3 && corners[corner] === corners[corner - 1]) continue;
    const node = 3 * corners[corner];
    const own = 3 * (corner >> 2);
    const side = dotAt(sums, node, normals, own) < 0 ? -1 : 1;
    for (let axis = 0; axis < 3; axis++) sums[node + axis] += side * normals[own + axis];
  }
  for (let node = 0; node < sums.length; node += 3) {
    const length = Math.sqrt(dotAt(sums, node, sums, node));
    for (let axis = 0; axis < 3 && length > 0; axis++) sums[node + axis] /= length;
  }
  return sums;
}

function dotAt(a: Float64Array, atA: number, b: Float64Array, atB: number): number {
  return a[atA] * b[atB] + a[atA + 1] * b[atB + 1] + a[atA + 2] * b[atB + 2];
}

export class EdgeRises {
  readonly #nodeNormals: Float64Array;
  readonly #edge = new Float64Array(3);

  /** `normals` are the elements' unit normals. */
  constructor(
    private readonly mesh: Mesh,
    private readonly normals: Float64Array,
  ) {
    this.#nodeNormals = nodeNormals(mesh, normals);
  }

  /** How far the tangent plane at a node rises along the edge, towards the element's normal. */
  #climb(node: number, element: number): number {
    const side = dotAt(this.#nodeNormals, node, this.normals, 3 * element) < 0 ? 1 : -1;
    return side * dotAt(this.#nodeNormals, node, this.#edge, 0);
  }

  /** Stores how far the smooth surface lies above the middles of an element's four edges. */
  measure(element: number, out: Float64Array): void {
    const { corners, xyz } = this.mesh;
    const edge = this.#edge;
    for (let k = 0; k < 4; k++) {
      const from = 3 * corners[4 * element + k];
      const to = 3 * corners[4 * element + ((k + 1) & 3)];
      for (let axis = 0; axis < 3; axis++) edge[axis] = xyz[to + axis] - xyz[from + axis];
      const start = this.#climb(from, element);
      const end = -this.#climb(to, element);
      const isSmooth = Math.max(start * start, end * end) < STEEPEST ** 2 * dotAt(edge, 0, edge, 0);
      // A quarter of the harmonic mean, which keeps a flat element beside a fillet flat.
      out[k] = isSmooth && start * end > 0 ? (start * end) / (2 * (start + end)) : 0;
    }
  }
}
