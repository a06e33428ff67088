import { allocate } from "./memory.ts";
import { Scratch } from "./scratch.ts";

const QUERIES_PER_CALL = 4096;
const PLACES = { surface: 0, points: 1, corners: 2 };

/** The numbers that limit one query. */
export const Filter = {
  /** Three numbers: a unit vector that the face's normal must be near to, or zeros. */
  normal: 0,
  /** A face that passes whatever its normal, and with which only faces of its kind compete; -1 for none. */
  knownFace: 3,
  count: 4,
} as const;

/** Triangles and bilinear quadrilaterals. */
export interface Faces {
  readonly xyz: Float64Array;
  /** Four nodes a face. A triangle repeats its third. */
  readonly corners: Int32Array;
  readonly normals: Float64Array;
  /** Of equally near faces, the lowest id wins. */
  readonly ids: Int32Array;
  /** Faces of different kinds are never blended. */
  readonly kinds: Int32Array;
  /** In-plane points. A face with none is left out, as one without an area must be. At least one has some. */
  readonly pointCounts: Uint8Array;
}

export interface Feet {
  /** For each query, the nearest face; -1, at an infinite distance, if none that is near enough passes its filter. */
  readonly face: Int32Array;
  readonly distance: Float64Array;
  /** u, from the face's first corner to its second, and v, from its first to its fourth; both 0 to 1. */
  readonly uv: Float64Array;
}

export interface Stencils {
  /** Three source points each, the heaviest first: four times the face, plus the point's number. */
  readonly points: Int32Array;
  /** The weights of the second and the third. */
  readonly shares: Float64Array;
}

/** An exact index of the nearest place on a surface. */
export class FaceIndex {
  readonly #space = new Scratch();
  readonly #queries = this.#space.reserve(QUERIES_PER_CALL * 24);
  readonly #filters = this.#space.reserve(QUERIES_PER_CALL * 8 * Filter.count);
  readonly #found = this.#space.reserve(QUERIES_PER_CALL * 4);
  readonly #distances = this.#space.reserve(QUERIES_PER_CALL * 8);
  readonly #feet = this.#space.reserve(QUERIES_PER_CALL * 16);
  readonly #tree: number;
  /** Comes before each use, since all indexes share the kernels. */
  readonly #setFaces: () => void;

  /** `leastCosine` is that of the largest angle between a filter's normal and a face's. */
  constructor(
    private readonly faces: Faces,
    private readonly leastCosine = -1,
  ) {
    const space = this.#space;
    const count = faces.ids.length;
    const [xyz, normals] = [faces.xyz, faces.normals].map((array) => space.argument("Reals", array));
    const [corners, ids, kinds] = [faces.corners, faces.ids, faces.kinds].map((array) => space.argument("Ints", array));
    const pointCounts = space.argument("Bytes", faces.pointCounts);
    this.#setFaces = () => space.wasm.setFaces(xyz, corners, normals, ids, kinds, pointCounts);
    this.#setFaces();
    this.#tree = space.reserve(space.wasm.faceTreeBytes(count, leastCosine > -1));
    const work = space.reserve(40 * count);
    space.wasm.buildFaceTree(count, leastCosine > -1, work, this.#tree);
    space.free(work);
  }

  close(): void {
    this.#space.release();
  }

  /** Looks at the whole of each face, or only at its in-plane points or its corners. */
  find(queries: Float64Array, places: keyof typeof PLACES, farthest: number, filters?: Float64Array): Feet {
    const space = this.#space;
    this.#setFaces();
    const total = queries.length / 3;
    const feet = {
      face: allocate(Int32Array, total),
      distance: allocate(Float64Array, total),
      uv: allocate(Float64Array, 2 * total),
    };
    for (let first = 0; first < total; first += QUERIES_PER_CALL) {
      const count = Math.min(QUERIES_PER_CALL, total - first);
      space.reals.set(queries.subarray(3 * first, 3 * (first + count)), this.#queries / 8);
      if (filters)
        space.reals.set(filters.subarray(Filter.count * first, Filter.count * (first + count)), this.#filters / 8);
      space.wasm.findOnFaces(
        this.#tree,
        this.#queries,
        filters ? this.#filters : 0,
        count,
        PLACES[places],
        this.leastCosine,
        farthest,
        this.#found,
        this.#distances,
        this.#feet,
      );
      feet.face.set(space.integersAt(this.#found, count), first);
      feet.distance.set(space.realsAt(this.#distances, count), first);
      feet.uv.set(space.realsAt(this.#feet, 2 * count), 2 * first);
    }
    return feet;
  }

  /** How to interpolate between in-plane points at each foot. Every foot must have a face. */
  stencilsAt({ face, uv }: Pick<Feet, "face" | "uv">): Stencils {
    const space = this.#space;
    this.#setFaces();
    const [faceCount, nodeCount] = [this.faces.ids.length, this.faces.xyz.length / 3];
    const [links, nodeFlags] = [space.reserve(16 * faceCount), space.reserve(nodeCount)];
    const work = space.reserve(16 * faceCount + 4 * nodeCount);
    const [points, shares] = [space.reserve(QUERIES_PER_CALL * 12), space.reserve(QUERIES_PER_CALL * 16)];
    space.wasm.linkFaces(faceCount, nodeCount, links, nodeFlags, work);
    space.integersAt(work, faceCount).fill(0);
    space.wasm.setMarks(work);
    const stencils = { points: allocate(Int32Array, 3 * face.length), shares: allocate(Float64Array, 2 * face.length) };
    for (let first = 0; first < face.length; first += QUERIES_PER_CALL) {
      const count = Math.min(QUERIES_PER_CALL, face.length - first);
      space.integers.set(face.subarray(first, first + count), this.#found / 4);
      space.reals.set(uv.subarray(2 * first, 2 * (first + count)), this.#feet / 8);
      space.wasm.findStencils(this.#found, this.#feet, count, points, shares);
      stencils.points.set(space.integersAt(points, 3 * count), 3 * first);
      stencils.shares.set(space.realsAt(shares, 2 * count), 2 * first);
    }
    for (const address of [links, nodeFlags, work, points, shares]) space.free(address);
    return stencils;
  }
}
