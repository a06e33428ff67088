import { Scratch } from "./scratch.ts";

const QUERIES_PER_CALL = 4096;
/** Scattered queries are sorted this many at a time. */
const SCATTERED_PER_CALL = 1 << 18;
/** The query, its index, its distance, and room to sort it. */
const BYTES_PER_QUERY = 24 + 4 + 8 + 16;

export interface Nearest {
  /** For each query, the position of the nearest point. Of equally near points, the first. */
  index: Int32Array;
  distance: Float64Array;
}

/** Whether a step to the next query is, more often than not, about as long as one to any other. */
function areScattered(xyz: Float64Array): boolean {
  const count = xyz.length / 3;
  const apart = (a: number, b: number): number =>
    Math.hypot(...[0, 1, 2].map((axis) => xyz[3 * a + axis] - xyz[3 * b + axis]));
  let votes = 0;
  for (let sample = 1; sample <= 64 && count > QUERIES_PER_CALL; sample++) {
    const [at, other] = [0.618034, 0.414214].map((step) => Math.floor(((sample * step) % 1) * (count - 1)));
    votes += 20 * apart(at, at + 1) > apart(at, other) ? 1 : -1;
  }
  return votes > 0;
}

/** Builds the search tree over `count` points at an address, and returns its own. */
export function buildTree(space: Scratch, xyz: number, count: number): number {
  const work = space.reserve(8 * count);
  // Even meshes need a node for about 25 points, and crowded ones more.
  for (let nodes = 16 + (count >> 4); ; nodes *= 4) {
    const tree = space.reserve(space.wasm.treeBytes(count, nodes));
    const fits = space.wasm.buildTree(xyz, count, work, tree, nodes);
    space.free(fits ? work : tree);
    if (fits) return tree;
  }
}

/** An exact nearest-point index. Points are finite x y z triples, at least one, none beyond 1e100. */
export class PointIndex {
  readonly #space = new Scratch();
  readonly #tree: number;

  constructor(xyz: Float64Array) {
    const space = this.#space;
    const points = space.argument("Reals", xyz);
    this.#tree = buildTree(space, points, xyz.length / 3);
    if (!space.heap.holds(xyz)) space.free(points);
  }

  close(): void {
    this.#space.release();
  }

  find(queries: Float64Array): Nearest {
    const space = this.#space;
    const total = queries.length / 3;
    const scattered = areScattered(queries);
    const most = scattered ? Math.min(SCATTERED_PER_CALL, total + (total & 1)) : QUERIES_PER_CALL;
    const buffers = space.reserve(BYTES_PER_QUERY * most);
    const [at, distances, work, indices] = [0, 24, 32, 48].map((offset) => buffers + offset * most);
    const found = { index: new Int32Array(total), distance: new Float64Array(total) };
    for (let first = 0; first < total; first += most) {
      const count = Math.min(most, total - first);
      space.reals.set(queries.subarray(3 * first, 3 * (first + count)), at / 8);
      if (scattered) space.wasm.findNearestScattered(this.#tree, at, count, work, indices, distances);
      else space.wasm.findNearest(this.#tree, at, count, indices, distances);
      found.index.set(space.integersAt(indices, count), first);
      found.distance.set(space.realsAt(distances, count), first);
    }
    space.free(buffers);
    return found;
  }
}

export function findNearest(points: Float64Array, queries: Float64Array): Nearest {
  const index = new PointIndex(points);
  try {
    return index.find(queries);
  } finally {
    index.close();
  }
}
