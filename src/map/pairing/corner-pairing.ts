// The search for fields at nodes. A node stays on the sheet that its element is paired with.
import { integerColumn, realColumn } from "../../base/column.ts";
import { FaceIndex, type Feet, Filter } from "../../kernels/face-index.ts";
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

/** Otherwise a node simply takes the nearest source node. */
export function searchesFaces({ algorithm, maxNormalAngle }: SearchOptions): boolean {
  return algorithm === "Projection" || maxNormalAngle !== undefined;
}

/** `countOf` is not 0 for the source elements that have the field. */
export function pairCorners(
  { mesh, shapes }: Surface,
  { source, start, donor, distance, reached, guarded }: Pairing,
  countOf: (element: number) => number,
  options: SearchOptions,
): CornerPairing {
  const { partIds } = source.mesh;
  const [nodes, earlier, queries, filters] = [integerColumn(), integerColumn(), realColumn(), realColumn()];
  const latest = new Int32Array(mesh.nodeIds.length).fill(-1);
  const partOf = (foot: number): number => partIds[filters.data[Filter.count * foot + Filter.knownFace]];
  const footOf = (node: number, element: number): number => {
    const known = donor[start[element]];
    let foot = latest[node];
    while (foot >= 0 && reached[element] && partOf(foot) !== partIds[known]) foot = earlier.data[foot];
    if (foot >= 0) return foot;
    earlier.push(latest[node]);
    latest[node] = nodes.length;
    nodes.push(node);
    const query = queries.extend(3);
    const filter = filters.extend(Filter.count);
    for (let axis = 0; axis < 3; axis++) {
      queries.data[query + axis] = mesh.xyz[3 * node + axis];
      filters.data[filter + Filter.normal + axis] =
        (guarded?.facing[element] ?? 0) * shapes.normals[3 * element + axis];
    }
    filters.data[filter + Filter.knownFace] = known;
    return latest[node];
  };
  const footOfCorner = new Int32Array(mesh.corners.length);
  // Elements out of reach come last, and have no say at nodes that they share with the others.
  for (const wanted of [1, 0]) {
    for (let at = 0; at < footOfCorner.length; at++) {
      if (reached[at >> 2] !== wanted || distance[start[at >> 2]] === Infinity) continue;
      footOfCorner[at] = footOf(mesh.corners[at], at >> 2);
      if (at < mesh.upperNodes.length && mesh.upperNodes[at] >= 0) footOf(mesh.upperNodes[at], at >> 2);
    }
  }
  const index = new FaceIndex(facesOf(source, giversAmong(source, countOf)), leastCosineOf(options));
  try {
    const feet = index.find(
      queries.view(),
      options.algorithm === "Projection" ? "surface" : "corners",
      Infinity,
      filters.view(),
    );
    return { feet, nodeOfFoot: nodes.view(), footOfCorner };
  } finally {
    index.close();
  }
}

/** The counts of the elements that are not collapsed, and 0 for the others. */
export function giversAmong({ shapes }: Surface, countOf: (element: number) => number): Uint8Array {
  return new Uint8Array(shapes.areas.length).map((_, element) => (shapes.areas[element] > 0 ? countOf(element) : 0));
}
