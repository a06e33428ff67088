// The source's thickness at its nodes: the mean over the elements of one part, on one side of any step.
import { Ints, OutInts, OutReals, Reals } from "../arrays";
import { blendCorners } from "../geometry/corner-blend";
import { isStep } from "../geometry/thickness";
import { Mesh } from "../model/mesh";
import { footSquare, footU, footV, nearestOfCorners, nearestOnSurface } from "../projection/nearest-on-face";

const CORNERS = changetype<OutReals>(memory.data(4 * 8));

@unmanaged
export class NodeThickness {
  mesh: Mesh;
  /** Four values an element, or NaN. */
  thickness: Reals;
  /** For each node, a chain of the corners at it that have a thickness, from the lowest element id on. -1 ends it. */
  first: OutInts;
  next: OutInts;

  @inline
  partAt(corner: i32): i32 {
    return this.mesh.partIds[corner >> 2];
  }
}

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

/** Whether the last mean was over equal values, and whether it left out an element of the part for a step. */
export let wasUniform = true;
export let metStep = false;

/** The mean at a corner's node, over the elements of its part that have no step against it. */
export function meanAt(source: NodeThickness, own: i32): f64 {
  const partIds = source.mesh.partIds;
  const thickness = source.thickness;
  const next = source.next;
  const part = partIds[own >> 2];
  const ownValue = thickness[own];
  let first: f64 = 0;
  let excess: f64 = 0;
  let count = 0;
  let steps = false;
  for (let corner = source.first[source.mesh.corners[own]]; corner >= 0; corner = next[corner]) {
    if (partIds[corner >> 2] !== part) continue;
    const value = thickness[corner];
    if (inline.always(isStep(ownValue, value))) steps = true;
    else if (count++ === 0) first = value;
    else excess += value - first;
  }
  wasUniform = excess === 0;
  metStep = steps;
  return first + excess / count;
}

/** Of a part's corners at a node, the one whose thickness is nearest to `like`; -1 if it has none there. */
export function cornerLike(source: NodeThickness, node: i32, part: i32, like: f64): i32 {
  let best = -1;
  for (let corner = source.first[node]; corner >= 0; corner = source.next[corner]) {
    if (source.partAt(corner) !== part) continue;
    if (best < 0 || abs(source.thickness[corner] - like) < abs(source.thickness[best] - like)) best = corner;
  }
  return best;
}

export function thicknessAt(source: NodeThickness, face: i32, u: f64, v: f64): f64 {
  for (let k = 0; k < 4; k++) CORNERS[k] = meanAt(source, 4 * face + k);
  return blendCorners(CORNERS, u, v);
}

export function touchesStep(source: NodeThickness, face: i32): bool {
  for (let corner = 4 * face; corner < 4 * face + 4; corner++) {
    meanAt(source, corner);
    if (metStep) return true;
  }
  return false;
}

function squareTo(query: Reals, face: i32, toCorners: bool): f64 {
  if (toCorners) nearestOfCorners(query.at(0), face);
  else nearestOnSurface(query.at(0), face);
  return footSquare;
}

/** Where the last walk ended on its face. */
export let walkedU: f64 = 0;
export let walkedV: f64 = 0;

/**
 * Goes from a face to ever nearer ones that share a node, never into another part or over a step, and returns the
 * last. `useFaces` must have been called.
 */
export function walkTowards(source: NodeThickness, from: i32, query: Reals, toCorners: bool): i32 {
  let best = from;
  let least = squareTo(query, from, toCorners);
  for (let face = -1; face !== best; ) {
    face = best;
    for (let own = 4 * face; own < 4 * face + 4; own++) {
      for (let corner = source.first[source.mesh.corners[own]]; corner >= 0; corner = source.next[corner]) {
        if (corner >> 2 === face || source.partAt(corner) !== source.partAt(own)) continue;
        if (isStep(source.thickness[own], source.thickness[corner]) || squareTo(query, corner >> 2, toCorners) >= least)
          continue;
        best = corner >> 2;
        least = footSquare;
      }
    }
  }
  squareTo(query, best, toCorners);
  walkedU = footU;
  walkedV = footV;
  return best;
}
