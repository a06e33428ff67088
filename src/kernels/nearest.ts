import { Frame } from "./binding.ts";
import { copyInto } from "./copy.ts";
import { Scratch } from "./scratch.ts";

const QUERIES_PER_CALL = 4096;
/** Scattered queries are sorted this many at a time. */
const SCATTERED_PER_CALL = 1 << 18;
/** What `findNearestScattered` needs for each query. */
const SORT_BYTES = 16;

export interface Nearest {
  /** For each query, the position of the nearest point. Of equally near points, the first. */
  index: Int32Array;
  distance: Float64Array;
}

const emptyAnswers = (count: number): Nearest => ({ index: new Int32Array(count), distance: new Float64Array(count) });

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

/** An order of some places in which each lies near the one before; undefined if theirs is such. */
export function nearbyOrder(scratch: Scratch, xyz: Float64Array): Int32Array | undefined {
  if (!areScattered(xyz)) return undefined;
  const order = scratch.array(Int32Array, xyz.length / 3);
  const work = scratch.reserve(SORT_BYTES * order.length);
  scratch.wasm.orderAlongCurve(xyz, work, order);
  scratch.free(work);
  return order;
}

/** Builds the search tree over `count` points at an address, and returns its own. */
export function buildTree(space: Scratch, xyz: number, count: number): number {
  // Even meshes need a node for about 40 points, and crowded ones more.
  for (let nodes = 16 + (count >> 4); ; nodes *= 4) {
    const tree = space.reserve(space.wasm.treeBytes(count, nodes));
    if (space.wasm.buildTree(xyz, count, tree, nodes)) return tree;
    space.free(tree);
  }
}

/** Sees all coordinates, piece by piece and in the heap, before the search does. */
type Check = (xyz: Float64Array) => void;

/** An exact nearest-point index. Points are finite x y z triples, at least one, none beyond 1e100. */
export class PointIndex {
  readonly #space = new Scratch();
  readonly #tree: number;

  constructor(
    xyz: Float64Array,
    private readonly check?: Check,
  ) {
    const space = this.#space;
    try {
      const points = space.argument("Reals", xyz);
      check?.(space.realsAt(points, xyz.length));
      this.#tree = buildTree(space, points, xyz.length / 3);
      if (!space.heap.holds(xyz)) space.free(points);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    this.#space.release();
  }

  /** Arrays in the heap are used where they lie. Others pass through it in pieces. */
  find(queries: Float64Array, found = emptyAnswers(queries.length / 3)): Nearest {
    const { heap, wasm } = this.#space;
    const total = queries.length / 3;
    const scattered = areScattered(queries);
    const most = Math.min(total, scattered ? SCATTERED_PER_CALL : QUERIES_PER_CALL);
    const frame = new Frame(heap);
    try {
      const work = scattered ? frame.reserve(SORT_BYTES * most) : 0;
      const [xyz, index, distance] = [
        heap.holds(queries) ? undefined : heap.view(Float64Array, frame.reserve(24 * most), 3 * most),
        heap.holds(found.index) ? undefined : heap.view(Int32Array, frame.reserve(4 * most), most),
        heap.holds(found.distance) ? undefined : heap.view(Float64Array, frame.reserve(8 * most), most),
      ];
      for (let first = 0; first < total; first += most) {
        const count = Math.min(most, total - first);
        const given = queries.subarray(3 * first, 3 * (first + count));
        if (xyz) copyInto(xyz, given);
        const piece = xyz?.subarray(0, given.length) ?? given;
        this.check?.(piece);
        const indices = index?.byteOffset ?? found.index.byteOffset + 4 * first;
        const distances = distance?.byteOffset ?? found.distance.byteOffset + 8 * first;
        if (scattered) wasm.findNearestScattered(this.#tree, piece.byteOffset, count, work, indices, distances);
        else wasm.findNearest(this.#tree, piece.byteOffset, count, indices, distances);
        if (index) copyInto(found.index, index.subarray(0, count), first);
        if (distance) copyInto(found.distance, distance.subarray(0, count), first);
      }
    } finally {
      frame.release();
    }
    return found;
  }
}

export function findNearest(points: Float64Array, queries: Float64Array, check?: Check): Nearest {
  const index = new PointIndex(points, check);
  try {
    return index.find(queries);
  } finally {
    index.close();
  }
}
