// The nearest place on any face of the tree. Every face whose box is near enough is measured.
import { Ints, isGiven, Optional, OutInts, OutReals, Reals } from "../arrays";
import { hasGaussPoints } from "../geometry/solids";
import { GroupMembers } from "../model/groups";
import { nearestNumber, squareIfInside, squareToPlaces } from "../solids/nearest-in-solid";
import { BOXES, CHILDREN, NORMAL_BOXES, roundedDown, roundedUp } from "./face-tree";
import {
  cornerCount,
  dot,
  dotOfLanes,
  Faces,
  findOffset,
  idOf,
  kindOf,
  normalOf,
  offsetXy,
  offsetYz,
  pointCounts,
  reach,
  solids,
  useFaces,
} from "./faces";
import { footSquare, footU, footV, nearestOfCorners, nearestOfPoints, nearestOnSurface } from "./nearest-on-face";

/** Which places of a face count. */
export const enum FacePlaces {
  surface,
  points,
  corners,
  /** For solids: the places that they hold. */
  inside,
}

/** The f64 that limit one query. */
export const enum Filter {
  /** Three numbers: a unit vector that the face's normal must be near to, or zeros. */
  normal = 0,
  /** A face that passes whatever its normal, and with which only faces of its kind compete; -1 for none. */
  knownFace = 3,
  count = 4,
}

/** Limits queries to some groups of faces. */
@unmanaged
export class GroupLimits {
  /** From `buildFaceForest`. */
  roots: Ints;
  /** Lists of groups. */
  lists: GroupMembers;
  /** The list of each query; -1 if any face will do. */
  listOf: Ints;
}

@unmanaged
export class FaceSearch {
  faces: Faces;
  tree: usize;
  places: FacePlaces;
  /** That of the largest angle between a filter's normal and a face's. */
  leastCosine: f64;
  farthest: f64;
  xyz: Reals;
  filters: Optional<Reals>;
  limits: Optional<GroupLimits>;
  /** In which the queries are taken. */
  order: Optional<Ints>;
  feet: FaceFeet;
}

/** src/kernels/face-index.ts says what each array holds. */
@unmanaged
export class FaceFeet {
  face: OutInts;
  faceLength: i32;
  distance: OutReals;
  uv: OutReals;
}

// A level of the way down from the root, by byte offset.
const SQUARES = 0; // The squared distances to the node's four boxes; all bits set for one that is done with.
const NODE = 16;
const CHILD = 20; // The one that was entered last at this depth, by this query or an earlier one.
const LEVEL_BYTES = 32;
/** A box halves at least once in three levels, and doubles span 1500 halvings here. */
const LEVELS = memory.data(1500 * 3 * LEVEL_BYTES, 16);
/** The boxes still to enter, three for each level at most. They cannot share LEVELS, whose CHILD outlasts a query. */
const WAITING = memory.data(1500 * 3 * 3 * 4 + 16, 16);

let bestFace: i32 = -1;
let bestSquare: f64 = 0;
let bestU: f64 = 0;
let bestV: f64 = 0;

function squareToCentre(query: usize, face: i32): f64 {
  findOffset(query, face, 0.5, cornerCount(face) === 3 ? 1.0 / 3 : 0.5);
  return inline.always(dotOfLanes(offsetXy, offsetYz, offsetXy, offsetYz));
}

/**
 * Over a ridge, the faces at an edge are equally near to a whole wedge of places. A clearly nearer centre settles that, so
 * that the numbering does not; then the lower id.
 */
function winsTie(query: usize, face: i32, places: i32): bool {
  if (places === FacePlaces.surface && face !== bestFace) {
    const own = squareToCentre(query, face);
    const other = squareToCentre(query, bestFace);
    if (abs(own - other) > 1e-3 * own) return own < other;
  }
  return idOf(face) < idOf(bestFace) || (idOf(face) === idOf(bestFace) && face <= bestFace);
}

/** A solid's foot is the number of the point or corner, as u. */
function measureSolid(query: Reals, cell: i32, places: i32): void {
  if (places === FacePlaces.inside && bestFace >= 0 && idOf(cell) > idOf(bestFace)) return;
  const count = places === FacePlaces.corners ? 0 : hasGaussPoints(solids, cell, load<u8>(pointCounts + cell)) ? 8 : 1;
  const square =
    places === FacePlaces.inside ? squareIfInside(solids, cell, query) : squareToPlaces(solids, cell, query, count);
  if (square > bestSquare || (square === bestSquare && bestFace >= 0 && !winsTie(0, cell, places))) return;
  bestFace = cell;
  bestSquare = square;
  bestU = nearestNumber;
}

function measure(query: usize, face: i32, places: i32): void {
  if (isGiven(solids)) {
    measureSolid(changetype<Reals>(query), face, places);
    return;
  }
  if (places === FacePlaces.surface) nearestOnSurface(query, face);
  else if (places === FacePlaces.points) nearestOfPoints(query, face);
  else nearestOfCorners(query, face);
  const square = !isGiven(reach) ? footSquare : sqrt(footSquare) <= reach[face] ? 0 : Infinity;
  if (square > bestSquare) return;
  if (square === bestSquare && bestFace >= 0 && !winsTie(query, face, places)) return;
  bestFace = face;
  bestSquare = square;
  bestU = footU;
  bestV = footV;
}

/**
 * The best squared distance, with a margin for 32-bit arithmetic. Floats that are not negative compare
 * as their bits.
 */
function boxLimit(): u32 {
  return reinterpret<u32>(<f32>(bestSquare * 1.00001 + 1e-37));
}

function leastOfFour(squares: v128): v128 {
  const halves = i32x4.min_u(squares, v128.shuffle<i32>(squares, squares, 2, 3, 0, 1));
  return i32x4.min_u(halves, v128.shuffle<i32>(halves, halves, 1, 0, 3, 2));
}

function squaredGaps(boxes: usize, low: v128, high: v128): v128 {
  const outside = f32x4.pmax(f32x4.sub(v128.load(boxes), high), f32x4.sub(low, v128.load(boxes, 48)));
  const gaps = f32x4.pmax(outside, f32x4.splat(0));
  return f32x4.mul(gaps, gaps);
}

/** A lane of ones for each child that holds no normal near enough to `normal`. */
function facesAway(node: usize, normal: usize, leastCosine: f64): v128 {
  let most = f32x4.splat(1e-5);
  for (let axis: usize = 0; axis < 3; axis++) {
    const component = <f32>load<f64>(normal + axis * 8);
    const extreme = v128.load(node + axis * 16 + (component < 0 ? 0 : 48), NORMAL_BOXES);
    most = f32x4.add(most, f32x4.mul(extreme, f32x4.splat(component)));
  }
  return v128.not(f32x4.ge(most, f32x4.splat(<f32>leastCosine)));
}

/** Goes into the nearest box first. `normal` is 0 if any face will do. */
function descend(search: FaceSearch, root: u32, query: usize, knownFace: i32, normal: usize): void {
  const lowXy = inline.always(roundedDown(v128.load(query)));
  const lowYz = inline.always(roundedDown(v128.load(query, 8)));
  const highXy = inline.always(roundedUp(v128.load(query)));
  const highYz = inline.always(roundedUp(v128.load(query, 8)));
  const lowX = v128.shuffle<f32>(lowXy, lowXy, 0, 0, 0, 0);
  const lowY = v128.shuffle<f32>(lowXy, lowXy, 1, 1, 1, 1);
  const lowZ = v128.shuffle<f32>(lowYz, lowYz, 1, 1, 1, 1);
  const highX = v128.shuffle<f32>(highXy, highXy, 0, 0, 0, 0);
  const highY = v128.shuffle<f32>(highXy, highXy, 1, 1, 1, 1);
  const highZ = v128.shuffle<f32>(highYz, highYz, 1, 1, 1, 1);
  let limit = boxLimit();
  let next = root;
  let level = LEVELS - LEVEL_BYTES;
  while (true) {
    let squares: v128;
    if ((next & 1) === 0) {
      const node = <usize>next;
      squares = inline.always(
        f32x4.add(
          squaredGaps(node + BOXES, lowX, highX),
          f32x4.add(squaredGaps(node + BOXES + 16, lowY, highY), squaredGaps(node + BOXES + 32, lowZ, highZ)),
        ),
      );
      squares = v128.or(squares, i32x4.eq(v128.load(node, CHILDREN), i32x4.splat(0)));
      if (normal !== 0) squares = v128.or(squares, facesAway(node, normal, search.leastCosine));
      level += LEVEL_BYTES;
      store<usize>(level, node, NODE);
    } else {
      const face = next >> 1;
      const isOfKind = knownFace < 0 || kindOf(face) === kindOf(knownFace);
      if (isOfKind && (normal === 0 || dot(normal, normalOf(face)) >= search.leastCosine))
        measure(query, face, search.places);
      limit = boxLimit();
      squares = v128.load(level, SQUARES);
    }
    let least = inline.always(leastOfFour(squares));
    while (<u32>i32x4.extract_lane(least, 0) > limit) {
      if (level === LEVELS) return;
      level -= LEVEL_BYTES;
      squares = v128.load(level, SQUARES);
      least = inline.always(leastOfFour(squares));
    }
    // Mostly the way is the last query's. As a branch, that lets the processor run ahead through the levels.
    const nearest = i32x4.bitmask(i32x4.eq(squares, least));
    if (((nearest >> load<i32>(level, CHILD)) & 1) === 0) store<i32>(level, ctz(nearest), CHILD);
    const child = load<i32>(level, CHILD);
    v128.store(level, v128.or(squares, i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(child))), SQUARES);
    next = load<u32>(load<usize>(level, NODE) + <usize>child * 4, CHILDREN);
  }
}

function spans(boxes: usize, coordinate: v128): v128 {
  return v128.and(f32x4.le(v128.load(boxes), coordinate), f32x4.ge(v128.load(boxes, 48), coordinate));
}

/** Tries the solids whose boxes hold the query, in any order. Rounding it to 32 bits takes it out of no box. */
function enterBoxes(root: u32, query: Reals): void {
  const x = f32x4.splat(<f32>query[0]);
  const y = f32x4.splat(<f32>query[1]);
  const z = f32x4.splat(<f32>query[2]);
  let end = WAITING + 4;
  store<u32>(WAITING, root);
  while (end > WAITING) {
    end -= 4;
    const next = load<usize>(end);
    if (next & 1) {
      measureSolid(query, <i32>(next >> 1), FacePlaces.inside);
      continue;
    }
    const boxes = next + BOXES;
    const holding = inline.always(
      i32x4.bitmask(v128.and(spans(boxes, x), v128.and(spans(boxes + 16, y), spans(boxes + 32, z)))),
    );
    for (let child: usize = 0; child < 4; child++) {
      store<u32>(end, load<u32>(next + child * 4, CHILDREN));
      end += 4 * ((<usize>holding >> child) & 1);
    }
  }
}

export function findOnFaces(search: FaceSearch, first: i32, end: i32): void {
  const filters = search.filters;
  const limits = search.limits;
  const feet = search.feet;
  useFaces(search.faces);
  for (let turn = first; turn < end; turn++) {
    const index = isGiven(search.order) ? search.order[turn] : turn;
    const query = search.xyz.at(3 * index);
    const knownFace = isGiven(filters) ? <i32>filters[Filter.count * index + Filter.knownFace] : -1;
    const normal = filters.at(Filter.count * index + Filter.normal);
    const hasNormal = isGiven(filters) && search.leastCosine > -1 && dot(normal, normal) > 0;
    bestFace = -1;
    bestU = 0.5;
    bestV = 0.5;
    bestSquare = search.farthest * search.farthest;
    if (knownFace >= 0) measure(query, knownFace, search.places);
    const list = isGiven(limits) ? limits.listOf[index] : -1;
    for (let rank = 0, count = list < 0 ? 1 : limits.lists.sizeOf(list); rank < count; rank++) {
      const root = list < 0 ? <u32>search.tree : <u32>limits.roots[limits.lists.of(list)[rank]];
      if (root === 0) continue;
      if (search.places === FacePlaces.inside) enterBoxes(root, changetype<Reals>(query));
      else descend(search, root, query, knownFace, hasNormal ? normal : 0);
    }
    feet.face[index] = bestFace;
    feet.distance[index] = bestFace < 0 ? Infinity : sqrt(bestSquare);
    v128.store(feet.uv.at(2 * index), f64x2(bestU, bestV));
  }
}
