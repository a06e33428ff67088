// Where a straight line crosses the outer faces of solids. Seen along the line, a face is a + b u + c v + d u v in the
// plane, and the line is the origin. It crosses where (a + b u) x (c + d u) = 0, which is quadratic in u.
import { Ints, OutReals, Reals } from "../arrays";
import { cross, normalise } from "../fit/vectors";
import { BOXES, CHILDREN } from "../projection/face-tree";
import { cornerCount, cornerOf, Faces, useFaces } from "../projection/faces";

/** The f64 of one crossing. */
export const enum Crossing {
  /** Along the line. */
  way,
  /** At the rim of a face: how far from it the faces that share that rim may be crossed. Else 0. */
  margin,
  face,
  /** 1 where the line leaves a solid, and -1 where it enters one. */
  sign,
  count,
}

@unmanaged
export class LineSearch {
  /** With their normals outwards, and their parts as kinds. */
  faces: Faces;
  faceAreas: Reals;
  /** The solid of each face. */
  owners: Ints;
  tree: usize;
  /** Space for two crossings a face. */
  crossings: OutReals;
}

/**
 * A line within this share of a face's size of its rim crosses it, and one within this angle of it does not. So a line
 * along a wall is inside, whichever way a deck's digits are rounded.
 */
const GRAZE: f64 = 1e-5;

/** Two unit vectors across the line, and the line's own. */
const BASIS = memory.data(3 * 24, 16);
/** The corners of a face in that basis, from the line's origin. */
const CORNERS = changetype<OutReals>(memory.data(12 * 8, 16));
/** The origin and the direction's reciprocals, as f32. */
const LINE = memory.data(6 * 4, 16);

let search: LineSearch = changetype<LineSearch>(0);
let origin: Reals = changetype<Reals>(0);
let count: i32 = 0;

export function useLineSearch(given: LineSearch): void {
  search = given;
  useFaces(given.faces);
}

export function crossingAt(index: i32): OutReals {
  return search.crossings.outFrom(Crossing.count * index);
}

/** Keeps the crossings in their order along the line. */
function addCrossing(face: i32, way: f64, sign: f64, margin: f64): void {
  let at = count++;
  for (; at > 0 && crossingAt(at - 1)[Crossing.way] > way; at--)
    for (let slot = 0; slot < Crossing.count; slot++) crossingAt(at)[slot] = crossingAt(at - 1)[slot];
  const crossing = crossingAt(at);
  crossing[Crossing.margin] = margin;
  crossing[Crossing.way] = way;
  crossing[Crossing.face] = face;
  crossing[Crossing.sign] = sign;
}

function perp(ax: f64, ay: f64, bx: f64, by: f64): f64 {
  return ax * by - ay * bx;
}

function crossTriangle(face: i32, size: f64): void {
  const x = CORNERS;
  const first = perp(x[3], x[4], x[6], x[7]);
  const second = perp(x[6], x[7], x[0], x[1]);
  const third = perp(x[0], x[1], x[3], x[4]);
  const area = first + second + third;
  if (abs(area) <= 2 * GRAZE * search.faceAreas[face]) return;
  const least = min(first / area, min(second / area, third / area));
  if (least < -GRAZE) return;
  const way = (first * x[2] + second * x[5] + third * x[8]) / area;
  addCrossing(face, way, area > 0 ? 1 : -1, least < GRAZE ? 2 * GRAZE * size : 0);
}

function crossPatchAt(face: i32, u: f64, size: f64): void {
  if (!(abs(u - 0.5) <= 0.5 + GRAZE)) return;
  const x = CORNERS;
  const fromX = x[0] + u * (x[3] - x[0]);
  const fromY = x[1] + u * (x[4] - x[1]);
  const spanX = x[9] + u * (x[6] - x[9]) - fromX;
  const spanY = x[10] + u * (x[7] - x[10]) - fromY;
  const v = -(fromX * spanX + fromY * spanY) / (spanX * spanX + spanY * spanY);
  if (!(abs(v - 0.5) <= 0.5 + GRAZE)) return;
  const area = perp(
    (1 - v) * (x[3] - x[0]) + v * (x[6] - x[9]),
    (1 - v) * (x[4] - x[1]) + v * (x[7] - x[10]),
    spanX,
    spanY,
  );
  if (abs(area) <= GRAZE * search.faceAreas[face]) return;
  const way = (1 - v) * (x[2] + u * (x[5] - x[2])) + v * (x[11] + u * (x[8] - x[11]));
  const isAtRim = max(abs(u - 0.5), abs(v - 0.5)) > 0.5 - GRAZE;
  addCrossing(face, way, area > 0 ? 1 : -1, isAtRim ? 2 * GRAZE * size : 0);
}

function crossPatch(face: i32, size: f64): void {
  const x = CORNERS;
  const bx = x[3] - x[0];
  const by = x[4] - x[1];
  const cx = x[9] - x[0];
  const cy = x[10] - x[1];
  const dx = x[6] - x[3] - cx;
  const dy = x[7] - x[4] - cy;
  const square = perp(bx, by, dx, dy);
  const linear = perp(x[0], x[1], dx, dy) + perp(bx, by, cx, cy);
  const constant = perp(x[0], x[1], cx, cy);
  // This form of the two roots keeps its digits where the face is almost a parallelogram.
  const half = -(linear + copysign(sqrt(linear * linear - 4 * square * constant), linear)) / 2;
  crossPatchAt(face, constant / half, size);
  crossPatchAt(face, half / square, size);
}

function crossFace(face: i32): void {
  for (let corner = 0; corner < 4; corner++) {
    const at = inline.always(cornerOf(face, corner));
    const x = load<f64>(at) - origin[0];
    const y = load<f64>(at, 8) - origin[1];
    const z = load<f64>(at, 16) - origin[2];
    for (let axis = 0, vector = BASIS; axis < 3; axis++, vector += 24)
      CORNERS[3 * corner + axis] = x * load<f64>(vector) + y * load<f64>(vector, 8) + z * load<f64>(vector, 16);
  }
  const size = sqrt(search.faceAreas[face]);
  if (cornerCount(face) === 3) crossTriangle(face, size);
  else crossPatch(face, size);
}

/** Goes into every box that the line meets. The boxes are widened for GRAZE and for 32-bit arithmetic. */
function descend(node: usize): void {
  let low = f32x4.splat(-Infinity);
  let high = f32x4.splat(Infinity);
  let size = f32x4.splat(0);
  for (let row = node + BOXES; row < node + BOXES + 48; row += 16)
    size = f32x4.add(size, f32x4.sub(v128.load(row, 48), v128.load(row)));
  for (let axis: usize = 0; axis < 3; axis++) {
    const from = v128.load32_splat(LINE + axis * 4);
    const lower = f32x4.sub(v128.load(node + axis * 16, BOXES), from);
    const upper = f32x4.sub(v128.load(node + axis * 16, BOXES + 48), from);
    const lengths = f32x4.add(f32x4.abs(from), f32x4.add(f32x4.abs(lower), f32x4.abs(upper)));
    const margin = f32x4.add(f32x4.mul(lengths, f32x4.splat(1e-6)), f32x4.mul(size, f32x4.splat(<f32>(2 * GRAZE))));
    const first = f32x4.mul(f32x4.sub(lower, margin), v128.load32_splat(LINE + axis * 4, 12));
    const second = f32x4.mul(f32x4.add(upper, margin), v128.load32_splat(LINE + axis * 4, 12));
    low = f32x4.pmax(low, f32x4.pmin(first, second));
    high = f32x4.pmin(high, f32x4.pmax(first, second));
  }
  const isMissed = v128.or(f32x4.gt(low, high), i32x4.eq(v128.load(node, CHILDREN), i32x4.splat(0)));
  for (let met = ~i32x4.bitmask(isMissed) & 15; met !== 0; met &= met - 1) {
    const child = load<u32>(node + <usize>ctz(met) * 4, CHILDREN);
    if (child & 1) crossFace(child >> 1);
    else descend(child);
  }
}

/** Lists the crossings of the whole line through `place` along the unit vector `direction`, and returns their number. */
export function findCrossings(place: Reals, direction: Reals): i32 {
  origin = place;
  count = 0;
  const least = abs(direction[0]) < 0.5 ? 0 : abs(direction[1]) < 0.5 ? 1 : 2;
  for (let axis = 0; axis < 3; axis++) {
    const at = <usize>axis;
    store<f64>(BASIS + at * 8, axis === least ? 1 : 0, 24);
    store<f64>(BASIS + at * 8, direction[axis], 48);
    store<f32>(LINE + at * 4, <f32>place[axis]);
    store<f32>(LINE + at * 4, <f32>(1 / copysign(max(abs(direction[axis]), 1e-20), direction[axis])), 12);
  }
  cross(BASIS, BASIS + 24, BASIS + 48);
  normalise(BASIS);
  cross(BASIS + 24, BASIS + 48, BASIS);
  descend(search.tree);
  return count;
}
