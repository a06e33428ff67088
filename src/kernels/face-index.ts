import { FacePlaces, Filter, type Structs } from "#kernel-layouts";
import { type GroupMembers, membersOf } from "./group-members.ts";
import { allocate } from "./memory.ts";
import { nearbyOrder } from "./nearest.ts";
import { type Scratch, type Struct, withScratch } from "./scratch.ts";

export { Filter };

const PIECE = 1024;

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
  /** At the four corners, or NaN. Faces with a step between them are never blended. */
  readonly thickness?: Float64Array;
  /** If given, a face counts as 0 away from the queries within this distance, and is not found by others. */
  readonly reach?: Float64Array;
  /** If given, its cells stand in for the faces, and a foot's u is the number of the point or corner found. */
  readonly solids?: Structs["Mesh"];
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

/** Limits queries to some groups of faces. All queries of one index have the same groups. */
export interface GroupLimits {
  readonly groups: GroupMembers;
  /** Lists of groups. */
  readonly lists: GroupMembers;
  /** The list of each query; -1 if any face will do. */
  readonly listOf: Int32Array;
}

export interface FaceQueries {
  readonly xyz: Float64Array;
  /** The whole of each face counts, or only its in-plane points or its corners. */
  readonly places: keyof typeof FacePlaces;
  readonly farthest: number;
  /** A `Filter` for each query. */
  readonly filters?: Float64Array;
  readonly limits?: GroupLimits;
}

export function feetIn(scratch: Scratch, count: number): Feet {
  const [distance, uv] = [count, 2 * count].map((length) => scratch.array(Float64Array, length));
  return { face: scratch.array(Int32Array, count), distance, uv };
}

/** V8 moves a kernel to its optimised code only between calls. */
export function inPieces(count: number, work: (first: number, end: number) => void): void {
  for (let first = 0; first < count; first += PIECE) work(first, Math.min(count, first + PIECE));
}

/** An exact index of the nearest place on a surface. It is built when first asked, and lasts as long as `scratch`. */
export class FaceIndex {
  readonly #faces: Struct<"Faces">;
  readonly #count: number;
  #tree = 0;
  #roots: Int32Array | undefined;

  /** `leastCosine` is that of the largest angle between a filter's normal and a face's. */
  constructor(
    private readonly scratch: Scratch,
    faces: Faces,
    private readonly leastCosine = -1,
  ) {
    this.#count = faces.ids.length;
    this.#faces = scratch.pin("Faces", faces);
  }

  /** Returns the address of trees with room for `count` faces. */
  #build(count: number, build: (withNormals: boolean, work: number, trees: number) => void): number {
    const { scratch } = this;
    const withNormals = this.leastCosine > -1;
    const trees = scratch.reserve(scratch.wasm.faceTreeBytes(count, withNormals));
    const work = scratch.reserve(40 * this.#count);
    build(withNormals, work, trees);
    scratch.free(work);
    return trees;
  }

  #buildTree(): number {
    const { wasm } = this.scratch;
    return this.#build(this.#count, (withNormals, work, tree) =>
      wasm.buildFaceTree(this.#faces, withNormals, work, tree),
    );
  }

  /** A tree for each group: together they cost what one over all faces does. */
  #buildForest(groups: GroupMembers): Int32Array {
    const roots = this.scratch.array(Int32Array, groups.count);
    this.#build(this.#count + 2 * groups.count, (withNormals, work, trees) =>
      this.scratch.wasm.buildFaceForest(this.#faces, withNormals, work, { groups, roots, trees }),
    );
    return roots;
  }

  /** Fills `feet`, which has a place for each query. */
  find({ xyz, places, farthest, filters, limits }: FaceQueries, feet: Feet): void {
    if (!limits || limits.listOf.includes(-1)) this.#tree ||= this.#buildTree();
    if (limits) this.#roots ??= this.#buildForest(limits.groups);
    const { leastCosine } = this;
    const trees = { tree: this.#tree, limits: limits && this.#roots && { ...limits, roots: this.#roots } };
    const queries = { xyz, places: FacePlaces[places], leastCosine, farthest, filters };
    withScratch((scratch) => {
      const order = nearbyOrder(scratch, xyz.subarray(0, 3 * feet.face.length));
      const search = scratch.pin("FaceSearch", { faces: this.#faces, ...trees, ...queries, order, feet });
      inPieces(feet.face.length, (first, end) => scratch.wasm.findOnFaces(search, first, end));
    });
  }
}

/** How to interpolate between in-plane points at each foot. Every foot must have a face. */
export function stencilsAt(faces: Faces, { face, uv }: Pick<Feet, "face" | "uv">): Stencils {
  const stencils = { points: allocate(Int32Array, 3 * face.length), shares: allocate(Float64Array, 2 * face.length) };
  withScratch((scratch) => {
    const [faceCount, nodeCount] = [faces.ids.length, faces.xyz.length / 3];
    const pinned = scratch.pin("Faces", faces);
    const [neighbours, next] = [scratch.array(Int32Array, 4 * faceCount), scratch.array(Int32Array, 4 * faceCount)];
    const first = scratch.array(Int32Array, nodeCount).fill(-1);
    const rimNodes = scratch.array(Uint8Array, nodeCount).fill(0);
    const linked = scratch.pin("FaceLinks", {
      faces: pinned,
      firstCorners: first,
      nextCorners: next,
      neighbours,
      rimNodes,
    });
    scratch.wasm.chainFaceCorners(pinned, first, next);
    inPieces(faceCount, (from, end) => scratch.wasm.linkFaces(linked, from, end));
    const { order } = membersOf(scratch, face, faceCount);
    const marks = next.subarray(0, faceCount).fill(0);
    const search = scratch.pin("StencilSearch", { linked, marks, order, face, uv, ...stencils });
    inPieces(face.length, (first, end) => scratch.wasm.findStencils(search, first, end));
  });
  return stencils;
}
