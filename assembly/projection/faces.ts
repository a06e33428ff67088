// The surface that the other kernels of this folder work on. A face is the bilinear patch over its four corners, with
// u from the first to the second and v from the first to the fourth, both 0 to 1. A triangle repeats its third corner.
import { Bytes, Ints, Reals } from "../arrays";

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
}

let xyz: usize = 0;
let corners: usize = 0;
let normals: usize = 0;
let ids: usize = 0;
let kinds: usize = 0;
let pointCounts: usize = 0;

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
}

export function nodeOf(face: u32, corner: u32): u32 {
  return load<u32>(corners + face * 16 + corner * 4);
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

/** Stores the vector from `origin` to the place (u, v) of a face. */
export function reach(origin: usize, face: u32, u: f64, v: f64, out: usize): void {
  let xy = f64x2.splat(0);
  let z: f64 = 0;
  for (let corner: u32 = 0; corner < 4; corner++) {
    const weight = select<f64>(u, 1 - u, ((corner + 1) & 2) !== 0) * select<f64>(v, 1 - v, corner > 1);
    const at = inline.always(cornerOf(face, corner));
    xy = f64x2.add(xy, f64x2.mul(f64x2.splat(weight), f64x2.sub(v128.load(at), v128.load(origin))));
    z += weight * (load<f64>(at, 16) - load<f64>(origin, 16));
  }
  v128.store(out, xy);
  store<f64>(out, z, 16);
}
