// Which face continues a sheet across each edge. An edge without one is a rim: a free edge, a border, a fold, or
// a step in the thickness.
import { Ints, isGiven, OutBytes, OutInts } from "../arrays";
import { isStep } from "../geometry/thickness";
import {
  cornerCount,
  cornerOf,
  dot,
  dotOfLanes,
  Faces,
  hasNode,
  hasPoints,
  kindOf,
  nodeOf,
  normalOf,
  positionOf,
  subtract,
  sumOfOffsets,
  thickness,
  useFaces,
} from "./faces";

/** The cosine of 50 degrees: chamfers of 45 are bends, and right angles are folds. */
export const FOLD: f64 = 0.6427876096865394;
/** The squared cosine of a quarter of a degree. */
const IN_LINE: f64 = 0.99998;

const EDGE = memory.data(24, 16);
const OTHER = memory.data(24, 16);

@unmanaged
export class FaceLinks {
  faces: Faces;
  /** From `chainFaceCorners`. Only `linkFaces` reads them. */
  firstCorners: Ints;
  nextCorners: Ints;
  /** Four a face: the face across each edge, or -1. */
  neighbours: OutInts;
  /** 1 for each node on a rim; all 0 at first. */
  rimNodes: OutBytes;
}

export let links: usize = 0;
let rimNodes: usize = 0;
// Chains of the corners at each node. A corner is four times its face plus its number.
let firstCorners: usize = 0;
let nextCorners: usize = 0;

export function useLinks(linked: FaceLinks): void {
  useFaces(linked.faces);
  links = linked.neighbours.at(0);
  rimNodes = linked.rimNodes.at(0);
}

export function touchesRim(face: u32): bool {
  let touches: u32 = 0;
  for (let corner: u32 = 0; corner < 4; corner++) touches |= load<u8>(rimNodes + nodeOf(face, corner));
  return touches !== 0;
}

/** Whether two faces lie on opposite sides of an edge. Normals cannot tell: either may be reversed. */
function lieOpposite(face: u32, other: u32, from: usize, to: usize): bool {
  const edgeXy = f64x2.sub(v128.load(to), v128.load(from));
  const edgeYz = f64x2.sub(v128.load(to, 8), v128.load(from, 8));
  const a = inline.always(cornerOf(face, 0));
  const b = inline.always(cornerOf(face, 1));
  const c = inline.always(cornerOf(face, 2));
  const d = inline.always(cornerOf(face, 3));
  const ownXy = inline.always(sumOfOffsets(a, b, c, d, v128.load(from)));
  const ownYz = inline.always(sumOfOffsets(a + 8, b + 8, c + 8, d + 8, v128.load(from, 8)));
  const e = inline.always(cornerOf(other, 0));
  const f = inline.always(cornerOf(other, 1));
  const g = inline.always(cornerOf(other, 2));
  const h = inline.always(cornerOf(other, 3));
  const otherXy = inline.always(sumOfOffsets(e, f, g, h, v128.load(from)));
  const otherYz = inline.always(sumOfOffsets(e + 8, f + 8, g + 8, h + 8, v128.load(from, 8)));
  const share = inline.always(dotOfLanes(ownXy, ownYz, edgeXy, edgeYz) / dotOfLanes(edgeXy, edgeYz, edgeXy, edgeYz));
  return inline.always(
    dotOfLanes(ownXy, ownYz, otherXy, otherYz) < share * dotOfLanes(otherXy, otherYz, edgeXy, edgeYz),
  );
}

function runsAlongEdge(from: u32, to: u32): bool {
  subtract(positionOf(to), positionOf(from), OTHER);
  const along = dot(OTHER, EDGE);
  return along > 0 && (along / dot(EDGE, EDGE)) * along > IN_LINE * dot(OTHER, OTHER);
}

function thicknessAt(face: u32, node: u32): f64 {
  let corner: u32 = 0;
  while (corner < 4 && nodeOf(face, corner) !== node) corner++;
  return corner < 4 ? thickness[4 * face + corner] : NaN;
}

/** At either end of an edge, as far as both faces have that node. */
function stepsBetween(face: u32, other: u32, from: u32, to: u32): bool {
  return (
    isStep(thicknessAt(face, from), thicknessAt(other, from)) || isStep(thicknessAt(face, to), thicknessAt(other, to))
  );
}

/** The smoothest continuation of a face at `from`, over an edge that ends at `to` or, if `hanging`, leads that way. */
function findNeighbour(face: u32, from: u32, to: u32, hanging: bool): i32 {
  let best = -1;
  let bestCosine = FOLD;
  if (hanging) subtract(positionOf(to), positionOf(from), EDGE);
  for (let at = load<i32>(firstCorners + from * 4); at >= 0; at = load<i32>(nextCorners + <usize>at * 4)) {
    const other = <u32>at >> 2;
    if (other === face || !(hanging || hasNode(other, to)) || kindOf(other) !== kindOf(face)) continue;
    const corner = <u32>at & 3;
    const last = inline.always(cornerCount(other)) - 1;
    const after = nodeOf(other, corner === last ? 0 : corner + 1);
    const before = nodeOf(other, corner === 0 ? last : corner - 1);
    if (hanging ? !runsAlongEdge(from, after) && !runsAlongEdge(from, before) : after !== to && before !== to) continue;
    const cosine = abs(inline.always(dot(normalOf(face), normalOf(other))));
    if (cosine <= bestCosine || !lieOpposite(face, other, positionOf(from), positionOf(to))) continue;
    best = other;
    bestCosine = cosine;
  }
  return best;
}

function linkEdge(face: u32, from: u32, to: u32): i32 {
  let other = findNeighbour(face, from, to, false);
  // Adaptive refinement puts two short edges beside a long one.
  if (other < 0) other = findNeighbour(face, from, to, true);
  if (other < 0) other = findNeighbour(face, to, from, true);
  if (other >= 0 && isGiven(thickness) && stepsBetween(face, other, from, to)) other = -1;
  if (other < 0) {
    store<u8>(rimNodes + from, 1);
    store<u8>(rimNodes + to, 1);
  }
  return other;
}

/** Stores the first corner at each node, in `first`, which is all -1, and the next one after each corner. */
export function chainFaceCorners(faces: Faces, first: OutInts, next: OutInts): void {
  useFaces(faces);
  for (let face = 0; face < faces.idsLength; face++) {
    const count = hasPoints(face) ? <i32>cornerCount(face) : 0;
    for (let corner = 4 * face; corner < 4 * face + count; corner++) {
      next[corner] = first[faces.corners[corner]];
      first[faces.corners[corner]] = corner;
    }
  }
}

export function linkFaces(linked: FaceLinks, first: u32, end: u32): void {
  useLinks(linked);
  firstCorners = linked.firstCorners.at(0);
  nextCorners = linked.nextCorners.at(0);
  for (let face = first; face < end; face++) {
    for (let edge: u32 = 0; hasPoints(face) && edge < 4; edge++) {
      const from = nodeOf(face, edge);
      const to = nodeOf(face, (edge + 1) & 3);
      store<i32>(links + face * 16 + edge * 4, from === to ? -1 : linkEdge(face, from, to));
    }
  }
}
