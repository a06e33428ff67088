// One side of a morph, made ready for it: its mid-surface, a search over its facets, and its sites.
import { PatchSlot } from "#kernel-layouts";
import { FaceIndex, type Faces } from "../../kernels/face-index.ts";
import { findOutline } from "../../kernels/fit-outline.ts";
import { reservePatches } from "../../kernels/fit-patches.ts";
import type { Scratch, Struct } from "../../kernels/scratch.ts";
import { movePoints, times, translation, type Vector } from "../../model/affine.ts";
import { type Mesh, meshOfShells } from "../../model/mesh.ts";
import { facesOf } from "../pairing/surface.ts";

/** It lasts as long as its scratch memory, and its coordinates are measured from `origin`. */
export class Sheet {
  readonly area: number;
  readonly pinned: Struct<"Sheet">;
  readonly elementSize: number;
  readonly #faces: Faces;
  #index: FaceIndex | undefined;
  readonly #surface: Struct<"Surface">;
  readonly #shells: Mesh;

  constructor(
    private readonly space: Scratch,
    mesh: Mesh,
    origin: Vector,
  ) {
    const [{ wasm }, count] = [space, mesh.elementIds.length];
    const shapes = { normals: space.array(Float64Array, 3 * count), areas: space.array(Float64Array, count) };
    const hasArea = space.array(Uint8Array, count);
    const xyz = space.realsAt(space.copyIn(mesh.xyz), mesh.xyz.length);
    movePoints(translation(times(origin, -1)), xyz);
    const faces = facesOf(space, { mesh: { ...mesh, xyz }, shapes }, hasArea);
    const { elementIds, partIds } = mesh;
    // Only their number is read.
    const nodeIds = space.array(Int32Array, faces.xyz.length / 3);
    this.#shells = meshOfShells({ nodeIds, xyz: faces.xyz, elementIds, partIds, corners: faces.corners });
    wasm.measureShapes(this.#shells, shapes.normals, shapes.areas);
    wasm.markAreas(shapes.areas, hasArea);
    this.#surface = space.pin("Surface", { mesh: this.#shells, shapes });
    this.area = wasm.totalArea(this.#surface);
    const nodeNormals = space.array(Float64Array, faces.xyz.length);
    wasm.averageNormals(this.#surface, nodeNormals);
    this.pinned = space.pin("Sheet", { surface: this.#surface, nodeNormals });
    this.#faces = faces;
    this.elementSize = Math.sqrt(this.area / count);
  }

  /** The sheet must have an area. */
  get index(): FaceIndex {
    this.#index ??= new FaceIndex(this.space, this.#faces);
    return this.#index;
  }

  /** At its nodes. */
  nodeSites(space: Scratch): Float64Array {
    const sites = reservePatches(space, this.#shells.nodeIds.length);
    return sites.subarray(0, PatchSlot.count * space.wasm.listNodeSites(this.pinned, sites));
  }

  /** All over its facets, about `size` apart or nearer. */
  facetSites(space: Scratch, size: number): Float64Array {
    const sites = reservePatches(space, space.wasm.countPatches(this.#surface, size));
    const { count } = space.wasm.cutIntoPatches(this.#surface, undefined, size, sites, undefined);
    return sites.subarray(0, PatchSlot.count * count);
  }

  /** Along its outline and its holes, at most `size` apart. */
  rimSites(space: Scratch, size: number): Float64Array {
    const edges = findOutline(space, this.#shells);
    const sites = reservePatches(space, space.wasm.listRimSites(this.pinned, edges, size, new Float64Array(0)));
    space.wasm.listRimSites(this.pinned, edges, size, sites);
    return sites;
  }
}
