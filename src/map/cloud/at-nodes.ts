// What the nodes of a mesh draw on in a cloud.
import { withScratch } from "../../kernels/scratch.ts";
import { familyOf, type Mesh } from "../../model/mesh.ts";
import type { SearchOptions } from "../job/job.ts";
import type { NodeLists } from "../pairing/node-lists.ts";
import type { SearchProgress } from "../pairing/partners.ts";
import { surfaceOf } from "../pairing/surface.ts";
import { CloudIndex, weightingOf } from "./cloud-index.ts";

export interface CloudOptions {
  readonly search: SearchOptions;
  readonly neighbours: number;
}

/** With ZETA, a node takes the values at 0. */
export function listsOfNodes(cloud: Mesh, target: Mesh, options: CloudOptions, advance?: SearchProgress): NodeLists {
  return withScratch((scratch) => {
    const normals = familyOf(target) === "shells" ? scratch.array(Float64Array, target.xyz.length).fill(0) : undefined;
    if (normals) scratch.wasm.measureNodeNormals(surfaceOf(target), normals);
    const weigher = {
      weighting: weightingOf(options.search),
      neighbours: options.neighbours,
      takesNearerLayer: false,
      placeStep: 1,
    };
    const { start, places, weights } = new CloudIndex(scratch, cloud).weigh(
      weigher,
      { xyz: target.xyz, normals },
      advance,
    );
    return { start, nodes: places, weights };
  });
}
