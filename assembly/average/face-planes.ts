// The planes that enclose a face: two about its mean plane, and one through each edge. They bound the distance to it
// from both sides. They are 32-bit floats, relative to the mean of the corners, and never decide a close call.
import { cross } from "../fit/vectors";
import { cornerCount, cornerOf, dot, normalOf } from "../projection/faces";

// A face's planes, by byte offset. A vector's components are 16 bytes apart, so that four vectors load as lanes.
export const FACE = 0; // i32
export const SLOPE = 4; // No tangent of the face rises more steeply from its mean plane.
export const WARP = 8; // No place of the face is farther from its mean plane.
export const SLACK = 12; // Over each place within the edges' planes, the face is no farther than this.
export const EDGES = 16; // Four outward unit vectors, with the planes' distances as a fourth component.
export const AXES = 80; // The unit normals of the mean plane, and of the planes u = 0.5 and v = 0.5.
export const SIZE = 92; // The distance to the farthest corner.
export const LEAST_FACTOR = 108; // With a and b outside two planes that meet, the squared distance in the plane lies
export const MOST_FACTOR = 124; // between these two multiples of a^2 + b^2.
export const LONGEST_EDGE = 128; // f64
export const CENTRE = 136; // f64 x y z
const PLANE_BYTES: usize = 160;

/** Faces are met again soon after, so a small table that forgets saves the memory for all. */
const SLOTS: usize = 4096;
const HUGE: f64 = 1e15;

const OFFSETS = memory.data(4 * 24, 16);
const E = memory.data(24, 16);
const G = memory.data(24, 16);
const W = memory.data(24, 16);
const SIDE = memory.data(24, 16);
const OUTWARD = memory.data(24, 16);
const NORMAL_BY_CORNERS = memory.data(24, 16);

export function facePlaneBytes(): usize {
  return SLOTS * PLANE_BYTES;
}

export function forgetFacePlanes(table: usize): void {
  for (let slot: usize = 0; slot < SLOTS; slot++) store<i32>(table + slot * PLANE_BYTES, -1, FACE);
}

export function greatestLane(lanes: v128): f32 {
  const halves = f32x4.pmax(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2)), 0);
}

/** The components of a place along four vectors. */
export function componentsOf(vectors: usize, x: f32, y: f32, z: f32): v128 {
  const xy = f32x4.add(
    f32x4.mul(v128.load(vectors), f32x4.splat(x)),
    f32x4.mul(v128.load(vectors, 16), f32x4.splat(y)),
  );
  return f32x4.add(xy, f32x4.mul(v128.load(vectors, 32), f32x4.splat(z)));
}

/** Stores a x b over its length, or zeros, and returns one over that length, or 0. Leaves a x b in OUTWARD. */
function storeAcross(a: usize, b: usize, out: usize): f64 {
  inline.always(cross(OUTWARD, a, b));
  const squared = inline.always(dot(OUTWARD, OUTWARD));
  const scale = squared > 0 ? 1 / sqrt(squared) : 0;
  store<f32>(out, <f32>(scale * load<f64>(OUTWARD)));
  store<f32>(out, <f32>(scale * load<f64>(OUTWARD, 8)), 16);
  store<f32>(out, <f32>(scale * load<f64>(OUTWARD, 16)), 32);
  return scale;
}

function volumeOf(a: usize, b: usize, c: usize): f64 {
  inline.always(cross(OUTWARD, a, b));
  return inline.always(dot(OUTWARD, c));
}

/** From its centre, the face is s E + t G + s t W, with s and t from -1 to 1. */
function placeCorners(face: u32, planes: usize, normal: usize): void {
  for (let axis: usize = 0; axis < 24; axis += 8) {
    const a = load<f64>(inline.always(cornerOf(face, 0)) + axis);
    const b = load<f64>(inline.always(cornerOf(face, 1)) + axis) - a;
    const c = load<f64>(inline.always(cornerOf(face, 2)) + axis) - a;
    const d = load<f64>(inline.always(cornerOf(face, 3)) + axis) - a;
    const middle = (b + c + d) / 4;
    store<f64>(planes + axis, a + middle, CENTRE);
    store<f64>(OFFSETS + axis, -middle);
    store<f64>(OFFSETS + axis, b - middle, 24);
    store<f64>(OFFSETS + axis, c - middle, 48);
    store<f64>(OFFSETS + axis, d - middle, 72);
    store<f64>(E + axis, (b + c - d) / 4);
    store<f64>(G + axis, (c + d - b) / 4);
    store<f64>(W + axis, (c - b - d) / 4);
    store<f32>(planes + 2 * axis, <f32>load<f64>(normal + axis), AXES);
  }
}

/** Each plane has all corners behind it, also where the face is not convex. `normal` follows the corners' order. */
function placeEdges(planes: usize, normal: usize): f64 {
  let longest: f64 = 0;
  let size: f64 = 0;
  for (let edge: usize = 0; edge < 4; edge++) {
    const from = OFFSETS + edge * 24;
    const to = OFFSETS + ((edge + 1) & 3) * 24;
    for (let axis: usize = 0; axis < 24; axis += 8)
      store<f64>(SIDE + axis, load<f64>(to + axis) - load<f64>(from + axis));
    const plane = planes + EDGES + edge * 4;
    const scale = inline.always(storeAcross(SIDE, normal, plane));
    let farthest = inline.always(dot(OUTWARD, from));
    for (let other: usize = 2; other < 4; other++) {
      const corner = OFFSETS + ((edge + other) & 3) * 24;
      const distance = inline.always(dot(OUTWARD, corner));
      if (distance > farthest) farthest = distance;
    }
    store<f32>(plane, <f32>(scale > 0 ? scale * farthest : HUGE), 48);
    longest = max(longest, inline.always(dot(SIDE, SIDE)));
    size = max(size, inline.always(dot(from, from)));
  }
  store<f64>(planes, sqrt(longest), LONGEST_EDGE);
  return sqrt(size);
}

/** The greatest cosine, without its sign, between the planes of two edges that meet. */
function greatestCosine(planes: usize, isTriangle: bool): f64 {
  let cosines = f32x4.splat(0);
  for (let row = planes + EDGES; row < planes + EDGES + 48; row += 16) {
    const own = v128.load(row);
    const next = isTriangle ? v128.shuffle<f32>(own, own, 1, 3, 3, 0) : v128.shuffle<f32>(own, own, 1, 2, 3, 0);
    cosines = f32x4.add(cosines, f32x4.mul(own, next));
  }
  return inline.always(greatestLane(f32x4.abs(cosines)));
}

function measurePlanes(face: u32, planes: usize): void {
  store<u32>(planes, face, FACE);
  placeCorners(face, planes, normalOf(face));
  // A thick shell's normal may point against the order of its corners.
  const signedArea = volumeOf(E, G, normalOf(face));
  const normal = NORMAL_BY_CORNERS;
  for (let axis: usize = 0; axis < 24; axis += 8)
    store<f64>(normal + axis, copysign<f64>(1, signedArea) * load<f64>(normalOf(face) + axis));
  const size = placeEdges(planes, normal);
  storeAcross(G, normal, planes + AXES + 4);
  storeAcross(normal, E, planes + AXES + 8);

  const isTriangle = cornerCount(face) === 3;
  const warp = abs(dot(W, normal));
  const leastArea = abs(signedArea) - abs(volumeOf(E, W, normal)) - abs(volumeOf(W, G, normal));
  const isConvex = isTriangle || leastArea > 0;
  const slope = isTriangle ? 0 : isConvex ? (warp * (sqrt(dot(E, E)) + sqrt(dot(G, G)))) / leastArea : HUGE;
  const cosine = greatestCosine(planes, isTriangle) + 1e-5;
  store<f32>(planes, <f32>min(slope, HUGE), SLOPE);
  store<f32>(planes, <f32>warp, WARP);
  store<f32>(planes, <f32>(isConvex ? warp : 2 * size), SLACK);
  store<f32>(planes, <f32>size, SIZE);
  store<f32>(planes, <f32>(1 / (1 + cosine)), LEAST_FACTOR);
  // Of opposite planes only the nearer counts, and a triangle's second and fourth meet.
  store<f32>(planes, <f32>(cosine < 1 ? (isTriangle ? 2.0 : 1.0) / (1 - cosine) : HUGE), MOST_FACTOR);
}

/** The planes of a face of `useFaces`. They last until those of another face are asked for. */
export function planesOf(table: usize, face: u32): usize {
  const planes = table + (<usize>face & (SLOTS - 1)) * PLANE_BYTES;
  if (load<u32>(planes, FACE) !== face) measurePlanes(face, planes);
  return planes;
}
