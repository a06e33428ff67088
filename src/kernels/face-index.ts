import { FacePlaces, Filter } from "#kernel-layouts";
import { membersOf } from "./group-members.ts";
import { allocate } from "./memory.ts";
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

export interface FaceQueries {
  readonly xyz: Float64Array;
  /** The whole of each face counts, or only its in-plane points or its corners. */
  readonly places: keyof typeof FacePlaces;
  readonly farthest: number;
  /** A `Filter` for each query. */
  readonly filters?: Float64Array;
}

export function feetIn(scratch: Scratch, count: number): Feet {
  const [distance, uv] = [count, 2 * count].map((length) => scratch.array(Float64Array, length));
  return { face: scratch.array(Int32Array, count), distance, uv };
}

/** V8 moves a kernel to its optimised code only between calls. */
function inPieces(count: number, work: (first: number, end: number) => void): void {
  for (let first = 0; first < count; first += PIECE) work(first, Math.min(count, first + PIECE));
}

/** An exact index of the nearest place on a surface. It lasts as long as its scratch memory. */
export class FaceIndex {
  readonly #faces: Struct<"Faces">;
  readonly #tree: number;

  /** `leastCosine` is that of the largest angle between a filter's normal and a face's. */
  constructor(
    scratch: Scratch,
    faces: Faces,
    private readonly leastCosine = -1,
  ) {
    const count = faces.ids.length;
    this.#faces = scratch.pin("Faces", faces);
    this.#tree = scratch.reserve(scratch.wasm.faceTreeBytes(count, leastCosine > -1));
    const work = scratch.reserve(40 * count);
    scratch.wasm.buildFaceTree(this.#faces, leastCosine > -1, work, this.#tree);
    scratch.free(work);
  }

  /** Fills `feet`, which has a place for each query. */
  find({ xyz, places, farthest, filters }: FaceQueries, feet: Feet): void {
    const { leastCosine } = this;
    withScratch((scratch) => {
      const limits = { places: FacePlaces[places], leastCosine, farthest };
      const search = scratch.pin("FaceSearch", { faces: this.#faces, tree: this.#tree, ...limits, xyz, filters, feet });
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
