// The surface that the other kernels of this folder work on. A face is the bilinear patch over its four corners, with
// u from the first to the second and v from the first to the fourth, both 0 to 1. A triangle repeats its third corner.
import { Bytes, Ints, Optional, Reals } from "../arrays";
import { Mesh } from "../model/mesh";

/** src/kernels/face-index.ts says what each array holds. */
@unmanaged
export class Faces {
  xyz: Reals;
  xyzLength: i32;
  corners: Ints;
  normals: Reals;
  ids: Ints;
  idsLength: i32;
  kinds: Ints;
  pointCounts: Bytes;
  thickness: Optional<Reals>;
  reach: Optional<Reals>;
  solids: Optional<Mesh>;
}

// The hottest loops copy these addresses into locals, since V8 loads a global anew after each store.
export let xyz: usize = 0;
export let corners: usize = 0;
export let normals: usize = 0;
let ids: usize = 0;
let kinds: usize = 0;
export let pointCounts: usize = 0;
export let thickness = changetype<Reals>(0);
export let reach = changetype<Reals>(0);
export let solids = changetype<Mesh>(0);

/** u or v of the Gauss points nearer to 0. */
const GAUSS: f64 = 0.5 - 0.5 / sqrt<f64>(3);

/** Each kernel starts with this, so that the functions below need not be told the faces. */
export function useFaces(faces: Faces): void {
  xyz = faces.xyz.at(0);
  corners = faces.corners.at(0);
  normals = faces.normals.at(0);
  ids = faces.ids.at(0);
  kinds = faces.kinds.at(0);
  pointCounts = faces.pointCounts.at(0);
  thickness = faces.thickness;
  reach = faces.reach;
  solids = faces.solids;
}

export function nodeOf(face: u32, corner: u32): u32 {
  return load<u32>(corners + face * 16 + corner * 4);
}

export function hasNode(face: u32, node: u32): bool {
  return v128.any_true(i32x4.eq(v128.load(corners + face * 16), i32x4.splat(node)));
}

export function positionOf(node: u32): usize {
  return xyz + node * 24;
}

export function cornerOf(face: u32, corner: u32): usize {
  return positionOf(nodeOf(face, corner));
}

export function cornerCount(face: u32): u32 {
  return nodeOf(face, 2) === nodeOf(face, 3) ? 3 : 4;
}

export function normalOf(face: u32): usize {
  return normals + face * 24;
}

export function idOf(face: u32): i32 {
  return load<i32>(ids + face * 4);
}

export function kindOf(face: u32): i32 {
  return load<i32>(kinds + face * 4);
}

export function hasPoints(face: u32): bool {
  return load<u8>(pointCounts + face) !== 0;
}

/** Four points are the 2 x 2 Gauss points. Of any other number, the first stands for all, at the centre. */
export function pointCount(face: u32): u32 {
  return load<u8>(pointCounts + face) === 4 ? 4 : 1;
}

export function pointU(face: u32, point: u32): f64 {
  return pointCount(face) === 1 ? 0.5 : point === 1 || point === 2 ? 1 - GAUSS : GAUSS;
}

export function pointV(face: u32, point: u32): f64 {
  if (pointCount(face) === 4) return point > 1 ? 1 - GAUSS : GAUSS;
  return cornerCount(face) === 3 ? 1.0 / 3 : 0.5;
}

export function dot(a: usize, b: usize): f64 {
  return load<f64>(a) * load<f64>(b) + load<f64>(a, 8) * load<f64>(b, 8) + load<f64>(a, 16) * load<f64>(b, 16);
}

export function subtract(a: usize, b: usize, out: usize): void {
  v128.store(out, f64x2.sub(v128.load(a), v128.load(b)));
  store<f64>(out, load<f64>(a, 16) - load<f64>(b, 16), 16);
}

// Vectors are held in two pairs of lanes: x and y, and y and z. `findOffset` leaves its own here.
export let offsetXy = f64x2.splat(0);
export let offsetYz = f64x2.splat(0);

function weighted(weight: f64, position: v128, origin: v128): v128 {
  return f64x2.mul(f64x2.splat(weight), f64x2.sub(position, origin));
}

function blended(a: usize, b: usize, c: usize, d: usize, origin: v128, u: f64, v: f64): v128 {
  const front = inline.always(
    f64x2.add(weighted((1 - u) * (1 - v), v128.load(a), origin), weighted(u * (1 - v), v128.load(b), origin)),
  );
  const three = f64x2.add(front, inline.always(weighted(u * v, v128.load(c), origin)));
  return f64x2.add(three, inline.always(weighted((1 - u) * v, v128.load(d), origin)));
}

/** The vector from `origin` to the place (u, v) of a face. */
export function findOffset(origin: usize, face: u32, u: f64, v: f64): void {
  const a = inline.always(cornerOf(face, 0));
  const b = inline.always(cornerOf(face, 1));
  const c = inline.always(cornerOf(face, 2));
  const d = inline.always(cornerOf(face, 3));
  offsetXy = inline.always(blended(a, b, c, d, v128.load(origin), u, v));
  offsetYz = inline.always(blended(a + 8, b + 8, c + 8, d + 8, v128.load(origin, 8), u, v));
}

/** Two coordinates of the sum of the vectors from `origin` to four corners: four times that to the place (0.5, 0.5). */
export function sumOfOffsets(a: usize, b: usize, c: usize, d: usize, origin: v128): v128 {
  const front = f64x2.add(f64x2.sub(v128.load(a), origin), f64x2.sub(v128.load(b), origin));
  return f64x2.add(f64x2.add(front, f64x2.sub(v128.load(c), origin)), f64x2.sub(v128.load(d), origin));
}

/** The dot product of two vectors, each given as x and y, and y and z. */
export function dotOfLanes(aXy: v128, aYz: v128, bXy: v128, bYz: v128): f64 {
  const xy = f64x2.mul(aXy, bXy);
  return f64x2.extract_lane(xy, 0) + f64x2.extract_lane(xy, 1) + f64x2.extract_lane(f64x2.mul(aYz, bYz), 1);
}
