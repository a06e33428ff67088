import { FacePlaces, Filter } from "#kernel-layouts";
import { allocate } from "./memory.ts";
import { type Scratch, type Struct, withScratch } from "./scratch.ts";

export { Filter };

const FEET_PER_CALL = 4096;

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

/** An exact index of the nearest place on a surface. It lasts as long as its scratch memory. */
export class FaceIndex {
  readonly #faces: Struct<"Faces">;
  readonly #tree: number;

  /** `leastCosine` is that of the largest angle between a filter's normal and a face's. */
  constructor(
    private readonly scratch: Scratch,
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
    const search = { faces: this.#faces, tree: this.#tree, places: FacePlaces[places], leastCosine, farthest };
    this.scratch.wasm.findOnFaces(search, xyz, filters, feet);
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
    const linked = { faces: pinned, neighbours, rimNodes: scratch.array(Uint8Array, nodeCount).fill(0) };
    scratch.wasm.chainFaceCorners(pinned, first, next);
    scratch.wasm.linkFaces(linked, first, next);
    const marks = next.subarray(0, faceCount).fill(0);
    const search = scratch.pin("StencilSearch", { linked, marks, face, uv, ...stencils });
    for (let foot = 0; foot < face.length; foot += FEET_PER_CALL)
      scratch.wasm.findStencils(search, foot, Math.min(face.length, foot + FEET_PER_CALL));
  });
  return stencils;
}
