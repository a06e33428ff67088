// The search for fields at nodes. A node stays on the sheet that its element is paired with.
import { FaceIndex, type Feet, Filter, feetIn } from "../../kernels/face-index.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import type { SearchOptions } from "../job/job.ts";
import { leastCosineOf } from "./normal-guard.ts";
import type { Pairing } from "./pairing.ts";
import { facesOf, type Surface } from "./surface.ts";

/** A target node has a foot on each source part that an element at it is paired with. */
export interface CornerPairing {
  readonly feet: Feet;
  readonly nodeOfFoot: Int32Array;
  /** Four for each target element; without meaning for one that is far from the source. */
  readonly footOfCorner: Int32Array;
}

export interface CornerSearch {
  readonly pairing: Pairing;
  /** Not 0 for the source elements that have the field and an area. */
  readonly counts: Uint8Array;
  readonly options: SearchOptions;
}

/** Otherwise a node simply takes the nearest source node. */
export function searchesFaces({ algorithm, maxNormalAngle }: SearchOptions): boolean {
  return algorithm === "Projection" || maxNormalAngle !== undefined;
}

/** The result lies in `scratch`. */
export function pairCorners(
  scratch: Scratch,
  target: Surface,
  { pairing, counts, options }: CornerSearch,
): CornerPairing {
  const { corners, upperNodes, nodeIds } = target.mesh;
  const most = corners.length + upperNodes.length;
  const [nodeOfFoot, footOfCorner] = [
    scratch.array(Int32Array, most),
    scratch.array(Int32Array, corners.length).fill(0),
  ];
  return withScratch((own) => {
    const [elementOfFoot, earlier] = [own.array(Int32Array, most), own.array(Int32Array, most)];
    const latest = own.array(Int32Array, nodeIds.length).fill(-1);
    const list = { nodeOfFoot, elementOfFoot, earlier, latest, footOfCorner, count: 0 };
    const count = own.wasm.listCornerFeet(target.mesh, { pairs: pairing, reached: pairing.reached }, list);
    const [nodes, feet] = [nodeOfFoot.subarray(0, count), feetIn(scratch, count)];
    const index = new FaceIndex(own, facesOf(own, pairing.source, counts), leastCosineOf(options));
    const [queries, filters] = [own.array(Float64Array, 3 * count), own.array(Float64Array, Filter.count * count)];
    const reversed = pairing.guarded?.reversed;
    own.wasm.placeCornerQueries(target, pairing, { nodes, elements: elementOfFoot, reversed, queries, filters });
    const places = options.algorithm === "Projection" ? "surface" : "corners";
    index.find({ xyz: queries, places, farthest: Infinity, filters }, feet);
    return { feet, nodeOfFoot: nodes, footOfCorner };
  });
}
