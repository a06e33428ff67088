// Two sampled outlines, and the kernels that lay one on the other. assembly/fit/outline-matches.ts has the formulas.
import { EdgeSlot, GapSlot, LoopSlot, PatchSlot, type Structs } from "#kernel-layouts";
import { type IcpKernel, noSums, type Sums, UNKNOWNS } from "./fit-icp.ts";
import { findOutline } from "./fit-outline.ts";
import { countOf, indexPatches, reservePatches } from "./fit-patches.ts";
import { type Scratch, type Struct, withScratch } from "./scratch.ts";

export interface SampledOutline {
  /** As patches, whose normals lead off the sheet. */
  readonly samples: Float64Array;
  readonly holeOf: Int32Array;
  /** Rows of `LoopSlot`. */
  readonly holes: Float64Array;
}

/** A longer outline gets wider samples. */
const MOST_CUTS = 8000;
/** Cosines: edges within 20 degrees stand for each other, and those within 60 degrees may be one ragged edge. */
const SAME_FACING = 0.94;
const SAME_EDGE = 0.5;
const MOST_FACINGS = 64;

/** The outline of a mesh in samples up to about `spacing` long. They lie in `space`. */
export function sampleOutline(space: Scratch, mesh: Structs["Mesh"], spacing: number): SampledOutline {
  return withScratch((scratch) => {
    const { wasm } = scratch;
    const edges = findOutline(scratch, mesh);
    const rows = scratch.array(Float64Array, EdgeSlot.count * edges.length);
    const length = wasm.measureEdges(mesh, edges, rows);
    const loops = space.array(Float64Array, LoopSlot.count * edges.length).fill(0);
    const [slacks, loopOf] = [scratch.array(Float64Array, edges.length), scratch.array(Int32Array, edges.length)];
    const outline = scratch.pin("MeasuredEdges", { mesh, edges, rows, slacks, loopOf, loops });
    const holes = wasm.findHoles(outline, scratch.array(Int32Array, mesh.nodeIds.length).fill(-1));
    const widest = Math.max(spacing, length / MOST_CUTS);
    const most = edges.length + Math.ceil(length / widest);
    const [samples, holeOf] = [reservePatches(space, most), space.array(Int32Array, most)];
    const count = wasm.sampleOutline(outline, widest, samples, holeOf);
    return {
      samples: samples.subarray(0, PatchSlot.count * count),
      holeOf: holeOf.subarray(0, count),
      holes: loops.subarray(0, LoopSlot.count * holes),
    };
  });
}

/** Matches two outlines that are not empty, in the pose of `icp`'s last pass. */
export class OutlineKernel {
  readonly #matches: Struct<"OutlineMatches">;
  readonly #meetings: Uint8Array;

  constructor(
    private readonly space: Scratch,
    private readonly icp: IcpKernel,
    readonly moving: SampledOutline,
    readonly fixed: SampledOutline,
  ) {
    const count = countOf(moving.samples);
    this.#meetings = space.array(Uint8Array, count);
    this.#matches = space.pin("OutlineMatches", {
      ...{ moving, fixed, tree: indexPatches(space, fixed.samples).tree, meetings: this.#meetings },
      gaps: space.array(Float64Array, GapSlot.count * count),
      holeLengths: space.array(Float64Array, moving.holes.length / LoopSlot.count),
    });
  }

  /** Returns the length that meets. */
  match(reach: number, floor: number): number {
    return this.space.wasm.matchOutlines(this.icp.state, this.#matches, reach, floor);
  }

  /** The `Meeting` of each moving sample, in the last `match`. */
  get meetings(): Uint8Array {
    return this.#meetings.slice();
  }

  get sums(): Sums {
    const sums = noSums();
    this.space.wasm.addOutlineSums(this.#matches, sums.hessian, sums.gradient);
    return sums;
  }

  /** For each way that matched edges face, how the length of the others holds the pose: 6 x 6, as a Hessian. */
  momentsWithoutEachEdge(): Float64Array[] {
    const { wasm } = this.space;
    const facings = new Int32Array(MOST_FACINGS);
    return Array.from(facings.subarray(0, wasm.listFacings(this.#matches, SAME_FACING, facings)), (sample) => {
      const moments = new Float64Array(UNKNOWNS * UNKNOWNS);
      wasm.addMomentsWithout(this.#matches, sample, SAME_EDGE, moments);
      return moments;
    });
  }

  /** The length that meets by one list of `meetings` and misses by the other. */
  lengthOnlyIn(one: Uint8Array, other: Uint8Array): number {
    return this.space.wasm.lengthOnlyIn(this.moving.samples, one, other);
  }
}
