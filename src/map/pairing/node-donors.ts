// Which source nodes each target node takes its temperatures from.
import { Findings } from "../../base/findings.ts";
import type { Feet } from "../../kernels/face-index.ts";
import { isThickShell, type Mesh } from "../../model/mesh.ts";
import type { SearchOptions } from "../job/job.ts";
import { type CornerPairing, giversAmong, pairCorners, searchesFaces } from "./corner-pairing.ts";
import { type FindNearest, nearestNodes, Pairer } from "./pairing.ts";
import { surfaceOf } from "./surface.ts";

/** A smaller weight is rounding noise. */
const LEAST_WEIGHT = 1e-11;

/** `width` source nodes for each target node, the heaviest first. */
export interface NodeDonors {
  readonly width: number;
  readonly nodes: Int32Array;
  /** Empty for a width of 1. */
  readonly weights: Float64Array;
}

const single = (nodes: Int32Array): NodeDonors => ({ width: 1, nodes, weights: new Float64Array(0) });

/** Stores the nodes of the element at a foot and their weights: eight for a thick shell, of which the top's are 0. */
function weighCorners(source: Mesh, { face, uv }: Feet, foot: number, nodes: Int32Array, weights: Float64Array): void {
  const u = uv[2 * foot];
  const v = uv[2 * foot + 1];
  const top = isThickShell(source, face[foot]) ? source.upperNodes : source.corners;
  for (let k = 0; k < 4; k++) {
    nodes[k] = source.corners[4 * face[foot] + k];
    nodes[4 + k] = top[4 * face[foot] + k];
    weights[k] = (k === 1 || k === 2 ? u : 1 - u) * (k > 1 ? v : 1 - v);
    weights[4 + k] = 0;
  }
}

/** Moves weight from a thick shell's bottom to its top, by the height of the point at `xyz[at]`. */
function weighHeight(source: Mesh, xyz: Float64Array, at: number, nodes: Int32Array, weights: Float64Array): void {
  let along = 0;
  let length = 0;
  for (let axis = 0; axis < 3; axis++) {
    let offset = 0;
    let rise = 0;
    for (let k = 0; k < 4; k++) {
      offset += weights[k] * (xyz[at + axis] - source.xyz[3 * nodes[k] + axis]);
      rise += weights[k] * (source.xyz[3 * nodes[4 + k] + axis] - source.xyz[3 * nodes[k] + axis]);
    }
    along += offset * rise;
    length += rise * rise;
  }
  const height = length > 0 ? Math.min(1, Math.max(0, along / length)) : 0;
  for (let k = 0; k < 4; k++) {
    weights[4 + k] = height * weights[k];
    weights[k] *= 1 - height;
  }
}

/** Each node takes the nearest of its feet. With a width of 1, it takes the heaviest node there. */
function donorsAtFeet(source: Mesh, target: Mesh, { feet, nodeOfFoot }: CornerPairing, width: number): NodeDonors {
  const count = target.nodeIds.length;
  const donors = {
    width,
    nodes: new Int32Array(width * count),
    weights: new Float64Array(width > 1 ? width * count : 0),
  };
  const nearest = new Float64Array(count).fill(Infinity);
  const [nodes, weights] = [new Int32Array(8), new Float64Array(8)];
  for (let foot = 0; foot < nodeOfFoot.length; foot++) {
    const node = nodeOfFoot[foot];
    if (feet.distance[foot] >= nearest[node]) continue;
    nearest[node] = feet.distance[foot];
    weighCorners(source, feet, foot, nodes, weights);
    if (isThickShell(source, feet.face[foot])) weighHeight(source, target.xyz, 3 * node, nodes, weights);
    let heaviest = 0;
    for (let k = 1; k < 8; k++) if (weights[k] > weights[heaviest]) heaviest = k;
    for (let slot = 0; slot < width; slot++) {
      const k = (heaviest + slot) % Math.max(width, heaviest + 1);
      donors.nodes[width * node + slot] = nodes[k];
      if (width > 1) donors.weights[width * node + slot] = weights[k] > LEAST_WEIGHT ? weights[k] : 0;
    }
  }
  return donors;
}

export async function nodeDonors(
  source: Mesh,
  target: Mesh,
  options: SearchOptions,
  find: FindNearest,
): Promise<NodeDonors> {
  if (source === target) return single(source.nodeIds.map((_, node) => node));
  if (!searchesFaces(options)) return single(nearestNodes(source, target));
  const [from, to] = [surfaceOf(source), surfaceOf(target)];
  const counts = giversAmong(from, () => 1);
  // A source without any area is refused when the mapping is planned, which also gives this search's warnings.
  if (!counts.includes(1)) return single(nearestNodes(source, target));
  const centres = await new Pairer(from, to, options, new Findings(), find).pair(
    { counts },
    new Uint8Array(target.elementIds.length).fill(1),
  );
  const hasThickShells = source.cellKinds.some((_, element) => isThickShell(source, element));
  const width = options.algorithm === "ClosestPoint" ? 1 : hasThickShells ? 8 : 4;
  return donorsAtFeet(
    source,
    target,
    pairCorners(to, centres, () => 1, options),
    width,
  );
}
