// The nearest place on any face of the tree. Every face whose box is near enough is measured; ties go to the lowest id.
import { isGiven, Optional, OutInts, OutReals, Reals } from "../arrays";
import { BOXES, CHILDREN, leastOfFour, NORMAL_BOXES, roundedDown, roundedUp } from "./face-tree";
import { dot, Faces, idOf, kindOf, normalOf, useFaces } from "./faces";
import { footSquare, footU, footV, nearestOfCorners, nearestOfPoints, nearestOnSurface } from "./nearest-on-face";

/** Which places of a face count. */
export const enum FacePlaces {
  surface,
  points,
  corners,
}

/** The f64 that limit one query. */
export const enum Filter {
  /** Three numbers: a unit vector that the face's normal must be near to, or zeros. */
  normal = 0,
  /** A face that passes whatever its normal, and with which only faces of its kind compete; -1 for none. */
  knownFace = 3,
  count = 4,
}

@unmanaged
export class FaceSearch {
  faces: Faces;
  tree: usize;
  places: FacePlaces;
  /** That of the largest angle between a filter's normal and a face's. */
  leastCosine: f64;
  farthest: f64;
}

/** src/kernels/face-index.ts says what each array holds. */
@unmanaged
export class FaceFeet {
  face: OutInts;
  faceLength: i32;
  distance: OutReals;
  uv: OutReals;
}

// As deep as the tree of points can get; a level leaves three boxes.
const STACK = memory.data(1500 * 3 * 3 * 8, 16);
const BOX_DISTANCES = memory.data(16, 16);

let bestFace: i32 = -1;
let bestSquare: f64 = 0;
let bestU: f64 = 0;
let bestV: f64 = 0;

function measure(query: usize, face: i32, places: i32): void {
  if (places === FacePlaces.surface) nearestOnSurface(query, face);
  else if (places === FacePlaces.points) nearestOfPoints(query, face);
  else nearestOfCorners(query, face);
  if (footSquare > bestSquare) return;
  if (footSquare === bestSquare && bestFace >= 0) {
    if (idOf(face) > idOf(bestFace) || (idOf(face) === idOf(bestFace) && face > bestFace)) return;
  }
  bestFace = face;
  bestSquare = footSquare;
  bestU = footU;
  bestV = footV;
}

/** The best squared distance, with a margin for the rounding of 32-bit arithmetic. */
function boxLimit(): f32 {
  return <f32>(bestSquare * 1.00001 + 1e-37);
}

function squaredGaps(boxes: usize, low: v128, high: v128): v128 {
  const outside = f32x4.pmax(f32x4.sub(v128.load(boxes), high), f32x4.sub(low, v128.load(boxes, 48)));
  const gaps = f32x4.pmax(outside, f32x4.splat(0));
  return f32x4.mul(gaps, gaps);
}

/** A bit for each child that may hold a normal near enough to `normal`. */
function mayFace(node: usize, normal: usize, leastCosine: f64): i32 {
  let most = f32x4.splat(1e-5);
  for (let axis: usize = 0; axis < 3; axis++) {
    const component = <f32>load<f64>(normal + axis * 8);
    const extreme = v128.load(node + axis * 16 + (component < 0 ? 0 : 48), NORMAL_BOXES);
    most = f32x4.add(most, f32x4.mul(extreme, f32x4.splat(component)));
  }
  return i32x4.bitmask(f32x4.ge(most, f32x4.splat(<f32>leastCosine)));
}

/** `normal` is 0 if any face will do. */
function descend(tree: usize, query: usize, places: i32, knownFace: i32, normal: usize, leastCosine: f64): void {
  const lowX = f32x4.splat(inline.always(roundedDown(load<f64>(query))));
  const lowY = f32x4.splat(inline.always(roundedDown(load<f64>(query, 8))));
  const lowZ = f32x4.splat(inline.always(roundedDown(load<f64>(query, 16))));
  const highX = f32x4.splat(inline.always(roundedUp(load<f64>(query))));
  const highY = f32x4.splat(inline.always(roundedUp(load<f64>(query, 8))));
  const highZ = f32x4.splat(inline.always(roundedUp(load<f64>(query, 16))));
  let limit = boxLimit();
  let next = <u32>tree;
  let top = STACK;
  while (true) {
    if ((next & 1) === 0) {
      const node = <usize>next;
      const squares = f32x4.add(
        inline.always(squaredGaps(node + BOXES, lowX, highX)),
        inline.always(
          f32x4.add(squaredGaps(node + BOXES + 16, lowY, highY), squaredGaps(node + BOXES + 32, lowZ, highZ)),
        ),
      );
      const isEmpty = i32x4.eq(v128.load(node, CHILDREN), i32x4.splat(0));
      let near = i32x4.bitmask(v128.andnot(f32x4.le(squares, f32x4.splat(limit)), isEmpty));
      if (normal !== 0) near &= mayFace(node, normal, leastCosine);
      if (near !== 0) {
        const nearest = i32x4.bitmask(f32x4.eq(squares, inline.always(leastOfFour(squares)))) & near;
        const first = ctz(nearest | (near << 4)) & 3;
        v128.store(BOX_DISTANCES, squares);
        for (near &= ~(1 << first); near !== 0; near &= near - 1) {
          store<f32>(top, load<f32>(BOX_DISTANCES + <usize>ctz(near) * 4));
          store<u32>(top, load<u32>(node + <usize>ctz(near) * 4, CHILDREN), 4);
          top += 8;
        }
        next = load<u32>(node + <usize>first * 4, CHILDREN);
        continue;
      }
    } else {
      const face = next >> 1;
      const isOfKind = knownFace < 0 || kindOf(face) === kindOf(knownFace);
      if (isOfKind && (normal === 0 || dot(normal, normalOf(face)) >= leastCosine)) measure(query, face, places);
      limit = boxLimit();
    }
    while (top > STACK && load<f32>(top - 8) > limit) top -= 8;
    if (top === STACK) return;
    top -= 8;
    next = load<u32>(top, 4);
  }
}

export function findOnFaces(search: FaceSearch, queries: Reals, filters: Optional<Reals>, feet: FaceFeet): void {
  useFaces(search.faces);
  for (let index = 0; index < feet.faceLength; index++) {
    const query = queries.at(3 * index);
    const knownFace = isGiven(filters) ? <i32>filters[Filter.count * index + Filter.knownFace] : -1;
    const normal = filters.at(Filter.count * index + Filter.normal);
    const hasNormal = isGiven(filters) && search.leastCosine > -1 && dot(normal, normal) > 0;
    bestFace = -1;
    bestU = 0.5;
    bestV = 0.5;
    bestSquare = search.farthest * search.farthest;
    if (knownFace >= 0) measure(query, knownFace, search.places);
    descend(search.tree, query, search.places, knownFace, hasNormal ? normal : 0, search.leastCosine);
    feet.face[index] = bestFace;
    feet.distance[index] = bestFace < 0 ? Infinity : sqrt(bestSquare);
    v128.store(feet.uv.at(2 * index), f64x2(bestU, bestV));
  }
}
