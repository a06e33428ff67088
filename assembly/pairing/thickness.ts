// Shell thickness, from the source's nodes to the target's corners. At a node it is the mean over the elements of one
// part, so that two sheets are never averaged.
import { Bytes, Ints, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { blendCorners } from "../geometry/corner-blend";
import { Mesh } from "../model/mesh";
import { FaceFeet } from "../projection/face-search";
import { takesThickness } from "./odd-elements";
import { PointPairs } from "./pairs";

const CORNERS = changetype<OutReals>(memory.data(4 * 8));

@unmanaged
export class NodeThickness {
  mesh: Mesh;
  /** Four values an element, or NaN. */
  thickness: Reals;
  /** For each node, a chain of the corners at it that have a thickness, from the lowest element id on. -1 ends it. */
  first: OutInts;
  next: OutInts;
}

/** The target elements that are `reached` and take a thickness get one. */
@unmanaged
export class ThicknessTakers {
  mesh: Mesh;
  reached: Bytes;
  values: OutReals;
  /** All 1 at first. */
  unchanged: OutBytes;

  @inline
  includes(element: i32): bool {
    return this.reached[element] !== 0 && takesThickness(this.mesh, element);
  }
}

/** Whether the last mean was over equal values. */
let wasUniform = true;

/** `order` has the elements by rising id, and `first` is all -1. */
export function chainCornersAtNodes(source: NodeThickness, order: Ints): void {
  const mesh = source.mesh;
  for (let rank = mesh.elementCount - 1; rank >= 0; rank--) {
    const element = order[rank];
    if (isNaN(source.thickness[4 * element])) continue;
    for (let at = 4 * element; at < 4 * element + (mesh.isTriangle(element) ? 3 : 4); at++) {
      source.next[at] = source.first[mesh.corners[at]];
      source.first[mesh.corners[at]] = at;
    }
  }
}

/** Drops the nodes without a thickness from a list, and returns how many are left. */
export function listNodesWithThickness(first: Ints, nodes: OutInts, nodesLength: i32): i32 {
  let count = 0;
  for (let at = 0; at < nodesLength; at++) if (first[nodes[at]] >= 0) nodes[count++] = nodes[at];
  return count;
}

/** The mean over the elements of `part` at a node; with none there, over those of the lowest element's part. */
function meanAt(source: NodeThickness, node: i32, part: i32): f64 {
  const partIds = source.mesh.partIds;
  const thickness = source.thickness;
  const next = source.next;
  let lead = source.first[node];
  while (lead >= 0 && partIds[lead >> 2] !== part) lead = next[lead];
  if (lead < 0) lead = source.first[node];
  let excess: f64 = 0;
  let count = 0;
  for (let corner = lead; corner >= 0; corner = next[corner]) {
    if (partIds[corner >> 2] !== partIds[lead >> 2]) continue;
    excess += thickness[corner] - thickness[lead];
    count++;
  }
  wasUniform = excess === 0;
  return thickness[lead] + excess / count;
}

/** For a target that is the source. */
export function keepOwnThickness(thickness: Reals, target: ThicknessTakers): void {
  for (let at = 0; at < 4 * target.mesh.elementCount; at++)
    if (target.includes(at >> 2)) target.values[at] = thickness[at];
}

/** `nearest` has a source node for each target node. The part is that of the element's first partner. */
export function takeThicknessAtNodes(
  source: NodeThickness,
  pairs: PointPairs,
  nearest: Ints,
  target: ThicknessTakers,
): void {
  for (let element = 0; element < target.mesh.elementCount; element++) {
    if (!target.includes(element)) continue;
    const part = source.mesh.partIds[pairs.donor[pairs.start[element]]];
    for (let at = 4 * element; at < 4 * element + 4; at++) {
      target.values[at] = meanAt(source, nearest[target.mesh.corners[at]], part);
      target.unchanged[at] = <i32>wasUniform;
    }
  }
}

function thicknessAt(source: NodeThickness, face: i32, u: f64, v: f64): f64 {
  const mesh = source.mesh;
  for (let k = 0; k < 4; k++) CORNERS[k] = meanAt(source, mesh.corners[4 * face + k], mesh.partIds[face]);
  return blendCorners(CORNERS, u, v);
}

/** `atFeet` is space for a value at each foot. */
export function takeThicknessAtFeet(
  source: NodeThickness,
  feet: FaceFeet,
  footOfCorner: Ints,
  atFeet: OutReals,
  target: ThicknessTakers,
): void {
  for (let foot = 0; foot < feet.faceLength; foot++)
    atFeet[foot] = thicknessAt(source, feet.face[foot], feet.uv[2 * foot], feet.uv[2 * foot + 1]);
  for (let at = 0; at < 4 * target.mesh.elementCount; at++) {
    if (!target.includes(at >> 2)) continue;
    const value = atFeet[footOfCorner[at]];
    const given = source.thickness.from(4 * feet.face[footOfCorner[at]]);
    target.values[at] = value;
    target.unchanged[at] = <i32>(value === given[0] || value === given[1] || value === given[2] || value === given[3]);
  }
}
