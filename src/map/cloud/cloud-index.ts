// Finds, for any places, the rows of a cloud that they draw on.
import { CloudLimit, type Structs, Weighting } from "#kernel-layouts";
import { inPieces } from "../../kernels/face-index.ts";
import { HeapColumn } from "../../kernels/heap-column.ts";
import { allocate } from "../../kernels/memory.ts";
import { buildTree } from "../../kernels/nearest.ts";
import type { Scratch, Struct } from "../../kernels/scratch.ts";
import { cloudOf } from "../../model/cloud.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { SearchOptions } from "../job/job.ts";
import type { Partners, SearchProgress } from "../pairing/partners.ts";
import { radiusOf } from "../pairing/radius.ts";
import type { DonorLists } from "../transfer/donor-lists.ts";

export type Weigher = Omit<Structs["CloudWeigher"], "cloud">;
export type Queries = Structs["CloudQueries"] & { readonly xyz: Float64Array };

const QUERIES_AT_ONCE = 4096;

/** The other algorithms interpolate, as moving least squares does. */
export const weightingOf = ({ algorithm }: SearchOptions): Weigher["weighting"] =>
  algorithm === "ClosestPoint"
    ? Weighting.closest
    : algorithm === "Shepard"
      ? Weighting.shepard
      : Weighting.leastSquares;

/** It lasts as long as `scratch`. */
export class CloudIndex {
  readonly #cloud: Struct<"CloudTrees">;
  readonly #trees: Int32Array;

  constructor(
    private readonly scratch: Scratch,
    private readonly mesh: Mesh,
  ) {
    const { wasm } = scratch;
    const count = mesh.nodeIds.length;
    const { ofRows = scratch.array(Float64Array, count).fill(0), positions = Float64Array.of(0) } =
      cloudOf(mesh)?.zeta ?? {};
    const [rows, firstRows] = [scratch.array(Int32Array, count), scratch.array(Int32Array, positions.length + 1)];
    wasm.groupRowsByLayer(ofRows, positions, rows, firstRows);
    const sorted = scratch.array(Float64Array, 3 * count);
    wasm.gatherNodes(mesh.xyz, rows, sorted);
    this.#trees = Int32Array.from(positions, (_, layer) =>
      buildTree(scratch, sorted.byteOffset + 24 * firstRows[layer], firstRows[layer + 1] - firstRows[layer]),
    );
    scratch.free(sorted.byteOffset);
    this.#cloud = scratch.pin("CloudTrees", { xyz: mesh.xyz, positions, trees: this.#trees, rows, firstRows });
  }

  /** Fills in the nearest rows of the target's points, which lie at `xyz` in the heap, and flags the elements in reach. */
  pair(target: Mesh, xyz: Float64Array, options: SearchOptions, partners: Partners, reached: Uint8Array): void {
    const { scratch } = this;
    const { wasm } = scratch;
    const count = xyz.length / 3;
    const [found, distance] = [scratch.array(Int32Array, count), scratch.array(Float64Array, count)];
    const spacings = scratch.array(Float64Array, this.mesh.nodeIds.length).fill(-1);
    reached.fill(1);
    this.#trees.forEach((tree, layer) => {
      inPieces(count, (first, end) =>
        wasm.findNearest(
          tree,
          xyz.byteOffset + 24 * first,
          end - first,
          found.byteOffset + 4 * first,
          distance.byteOffset + 8 * first,
        ),
      );
      const nearest = { cloud: this.#cloud, layer, found, distance, spacings };
      wasm.keepReachedByRows(nearest, target, partners.start, radiusOf(options, options.scale), reached);
      wasm.keepFarther(nearest, count, partners);
    });
  }

  /** A lasting list for each query. */
  weigh(weigher: Weigher, queries: Queries, advance?: SearchProgress): DonorLists {
    const { scratch } = this;
    const count = queries.xyz.length / 3;
    const [pinned, asked] = [
      scratch.pin("CloudWeigher", { ...weigher, cloud: this.#cloud }),
      scratch.pin("CloudQueries", queries),
    ];
    const start = allocate(Int32Array, count + 1);
    const [places, weights] = [new HeapColumn<Int32Array>(Int32Array), new HeapColumn<Float64Array>(Float64Array)];
    const means = weigher.weighting === Weighting.leastSquares ? new HeapColumn<Float64Array>(Float64Array) : undefined;
    const columns = [places, weights, ...(means ? [means] : [])];
    for (let next = 0; next < count; ) {
      const needed = start[next] + 2 * CloudLimit.donors;
      // The lists so far tell how long all will be.
      const likely =
        next === 0 ? 32 * Math.min(count, QUERIES_AT_ONCE) : Math.min(16, (1.1 * count) / next) * start[next];
      for (const column of columns) {
        column.length = start[next];
        if (column.data.length < needed) column.expect(Math.ceil(likely) + 2 * CloudLimit.donors);
      }
      const lists = { start, places: places.data, weights: weights.data, meanWeights: means?.data };
      next = scratch.wasm.weighQueries(pinned, asked, next, Math.min(count, next + QUERIES_AT_ONCE), lists);
      advance?.(next / count);
    }
    for (const column of columns) column.length = start[count];
    return { start, places: places.view(), weights: weights.view(), meanWeights: means?.view() };
  }
}
