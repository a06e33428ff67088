// The source nodes around a target node's foot, with the weights of the bilinear or trilinear shape functions.
import { Ints, OutInts, OutReals, Reals } from "../arrays";
import { Mesh } from "../model/mesh";
import { FaceFeet } from "../projection/face-search";

/** A smaller weight is rounding noise. */
const LEAST_WEIGHT: f64 = 1e-11;

/** The element's lower four, then its upper four. */
const NODES = changetype<OutInts>(memory.data(8 * 4));
const WEIGHTS = changetype<OutReals>(memory.data(8 * 8));

/** src/map/pairing/node-donors.ts says what these hold. */
@unmanaged
export class WeightedNodes {
  width: i32;
  nodes: OutInts;
  weights: OutReals;
}

/** Leaves all weight at the bottom. */
function weighCorners(source: Mesh, element: i32, u: f64, v: f64): void {
  const top = source.isThickShell(element) ? source.upperNodes : source.corners;
  for (let k = 0; k < 4; k++) {
    NODES[k] = source.corners[4 * element + k];
    NODES[4 + k] = top[4 * element + k];
    WEIGHTS[k] = (k === 1 || k === 2 ? u : 1 - u) * (k > 1 ? v : 1 - v);
    WEIGHTS[4 + k] = 0;
  }
}

/** Moves weight from a thick shell's bottom to its top, by the height of a point along the line between them. */
function weighHeight(xyz: Reals, point: Reals): void {
  let along: f64 = 0;
  let length: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    let offset: f64 = 0;
    let rise: f64 = 0;
    for (let k = 0; k < 4; k++) {
      offset += WEIGHTS[k] * (point[axis] - xyz[3 * NODES[k] + axis]);
      rise += WEIGHTS[k] * (xyz[3 * NODES[4 + k] + axis] - xyz[3 * NODES[k] + axis]);
    }
    along += offset * rise;
    length += rise * rise;
  }
  const height = length > 0 ? min(1, max(0, along / length)) : 0;
  for (let k = 0; k < 4; k++) {
    WEIGHTS[4 + k] = height * WEIGHTS[k];
    WEIGHTS[k] = WEIGHTS[k] * (1 - height);
  }
}

function storeHeaviestFirst(donors: WeightedNodes, node: i32): void {
  const width = donors.width;
  let heaviest = 0;
  for (let k = 1; k < 8; k++) if (WEIGHTS[k] > WEIGHTS[heaviest]) heaviest = k;
  for (let slot = 0; slot < width; slot++) {
    const k = (heaviest + slot) % max(width, heaviest + 1);
    donors.nodes[width * node + slot] = NODES[k];
    if (width > 1) donors.weights[width * node + slot] = WEIGHTS[k] > LEAST_WEIGHT ? WEIGHTS[k] : 0;
  }
}

@unmanaged
export class NodeFeet {
  feet: FaceFeet;
  nodeOfFoot: Ints;
  nodeOfFootLength: i32;
}

/** Each node takes the nearest of its feet. `nearest` has an entry for each, infinite at first. */
export function weighNodeDonors(
  source: Mesh,
  xyz: Reals,
  list: NodeFeet,
  nearest: OutReals,
  donors: WeightedNodes,
): void {
  const feet = list.feet;
  for (let foot = 0; foot < list.nodeOfFootLength; foot++) {
    const node = list.nodeOfFoot[foot];
    if (feet.distance[foot] >= nearest[node]) continue;
    nearest[node] = feet.distance[foot];
    weighCorners(source, feet.face[foot], feet.uv[2 * foot], feet.uv[2 * foot + 1]);
    if (source.isThickShell(feet.face[foot])) weighHeight(source.xyz, xyz.from(3 * node));
    storeHeaviestFirst(donors, node);
  }
}
