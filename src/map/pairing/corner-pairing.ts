// The search for fields at nodes. A node stays on the sheet that its element is paired with.
import { FaceIndex, type Feet, Filter, feetIn } from "../../kernels/face-index.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import type { SearchOptions } from "../job/job.ts";
import type { Pairing } from "./pairing.ts";
import { leastCosineOf, type PartPairs, projects } from "./partners.ts";
import { facesOf, type Surface } from "./surface.ts";

/** A target node has a foot on each source part that an in-plane point beside it is paired with. */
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
export function searchesFaces(options: SearchOptions, partPairs: PartPairs | undefined): boolean {
  return projects(options) || options.maxNormalAngle !== undefined || partPairs !== undefined;
}

const feetFrom = ({ face, distance, uv }: Feet, first: number, end: number): Feet => ({
  face: face.subarray(first, end),
  distance: distance.subarray(first, end),
  uv: uv.subarray(2 * first, 2 * end),
});

/** The result lies in `scratch`. */
export function pairCorners(
  scratch: Scratch,
  target: Surface,
  { pairing, counts, options }: CornerSearch,
): CornerPairing {
  const { corners, upperNodes, nodeIds } = target.mesh;
  const reversed = pairing.guarded?.reversed;
  const cornerCount = corners.length + upperNodes.length;
  // MaxNormalAngle may give each corner a further foot.
  const further = reversed ? cornerCount : 0;
  const nodeOfFoot = scratch.array(Int32Array, cornerCount + further);
  const footOfCorner = scratch.array(Int32Array, cornerCount).fill(0);
  return withScratch((own) => {
    const { wasm } = own;
    const [cornerOfFoot, earlier] = [0, 1].map(() => own.array(Int32Array, nodeOfFoot.length));
    const latest = own.array(Int32Array, nodeIds.length).fill(-1);
    const search = { pairs: pairing, reached: pairing.reached };
    const list = own.pin("FootList", {
      target,
      search,
      nodeOfFoot,
      cornerOfFoot,
      earlier,
      latest,
      footOfCorner,
      count: 0,
    });
    wasm.listCornerFeet(list);
    const shared = list.count;
    const feet = feetIn(scratch, shared + further);
    const leastCosine = leastCosineOf(options);
    const index = new FaceIndex(own, facesOf(own, pairing.source, counts), leastCosine);
    const findFrom = (first: number, facing?: Uint8Array): void => {
      const [xyz, filters] = [3, Filter.count].map((width) => own.array(Float64Array, width * (list.count - first)));
      wasm.placeCornerQueries(list, first, facing, xyz, filters);
      const places = projects(options) ? "surface" : "corners";
      index.find({ xyz, places, farthest: Infinity, filters }, feetFrom(feet, first, list.count));
    };
    findFrom(0);
    if (reversed) {
      wasm.guardCornerFeet(list, { reversed, leastCosine, feet, verdicts: own.array(Uint8Array, shared).fill(0) });
      findFrom(shared, reversed);
    }
    return { feet: feetFrom(feet, 0, list.count), nodeOfFoot: nodeOfFoot.subarray(0, list.count), footOfCorner };
  });
}
