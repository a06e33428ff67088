// Turns symmetric tensors, stored as xx yy zz xy yz zx, by R S R^T.
import { OutReals, Reals } from "../arrays";

/** By rows: what `findRotation` found last. */
export const ROTATION = memory.data(9 * 8, 16);
/** Below this sine, two unit normals differ by rounding alone and the tensor keeps its bits. */
export const PARALLEL: f64 = 1e-13;

/** a0 b0 + a1 b1 + a2 b2, in each lane. */
function dot(a0: v128, a1: v128, a2: v128, b0: v128, b1: v128, b2: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(a0, b0), f64x2.mul(a1, b1)), f64x2.mul(a2, b2));
}

/** Turns `count` tensors that lie `step` bytes apart, in place, by a 3 x 3 matrix stored by rows. */
export function rotateTensors(matrix: usize, tensors: usize, count: i32, step: usize): void {
  const r00 = v128.load64_splat(matrix, 0);
  const r01 = v128.load64_splat(matrix, 8);
  const r02 = v128.load64_splat(matrix, 16);
  const r10 = v128.load64_splat(matrix, 24);
  const r11 = v128.load64_splat(matrix, 32);
  const r12 = v128.load64_splat(matrix, 40);
  const r20 = v128.load64_splat(matrix, 48);
  const r21 = v128.load64_splat(matrix, 56);
  const r22 = v128.load64_splat(matrix, 64);
  for (let index = 0; index < count; index += 2) {
    // One tensor a lane; an odd last one fills both.
    const first = tensors + <usize>index * step;
    const second = index + 1 < count ? first + step : first;
    const xx = v128.shuffle<f64>(v128.load(first), v128.load(second), 0, 2);
    const yy = v128.shuffle<f64>(v128.load(first), v128.load(second), 1, 3);
    const zz = v128.shuffle<f64>(v128.load(first, 16), v128.load(second, 16), 0, 2);
    const xy = v128.shuffle<f64>(v128.load(first, 16), v128.load(second, 16), 1, 3);
    const yz = v128.shuffle<f64>(v128.load(first, 32), v128.load(second, 32), 0, 2);
    const zx = v128.shuffle<f64>(v128.load(first, 32), v128.load(second, 32), 1, 3);

    let x = inline.always(dot(r00, r01, r02, xx, xy, zx));
    let y = inline.always(dot(r00, r01, r02, xy, yy, yz));
    let z = inline.always(dot(r00, r01, r02, zx, yz, zz));
    const newXx = inline.always(dot(x, y, z, r00, r01, r02));
    const newXy = inline.always(dot(x, y, z, r10, r11, r12));
    const newZx = inline.always(dot(x, y, z, r20, r21, r22));
    x = inline.always(dot(r10, r11, r12, xx, xy, zx));
    y = inline.always(dot(r10, r11, r12, xy, yy, yz));
    z = inline.always(dot(r10, r11, r12, zx, yz, zz));
    const newYy = inline.always(dot(x, y, z, r10, r11, r12));
    const newYz = inline.always(dot(x, y, z, r20, r21, r22));
    x = inline.always(dot(r20, r21, r22, xx, xy, zx));
    y = inline.always(dot(r20, r21, r22, xy, yy, yz));
    z = inline.always(dot(r20, r21, r22, zx, yz, zz));
    const newZz = inline.always(dot(x, y, z, r20, r21, r22));

    v128.store(first, v128.shuffle<f64>(newXx, newYy, 0, 2));
    v128.store(first, v128.shuffle<f64>(newZz, newXy, 0, 2), 16);
    v128.store(first, v128.shuffle<f64>(newYz, newZx, 0, 2), 32);
    v128.store(second, v128.shuffle<f64>(newXx, newYy, 1, 3));
    v128.store(second, v128.shuffle<f64>(newZz, newXy, 1, 3), 16);
    v128.store(second, v128.shuffle<f64>(newYz, newZx, 1, 3), 32);
  }
}

/** Turns a vector in place. */
export function rotateVector(matrix: Reals, vector: OutReals): void {
  const x = vector[0];
  const y = vector[1];
  const z = vector[2];
  for (let row = 0; row < 3; row++)
    vector[row] = matrix[3 * row] * x + matrix[3 * row + 1] * y + matrix[3 * row + 2] * z;
}

/**
 * Sets ROTATION to the smallest one from the unit normal a to b, which are at most 90 degrees apart; false if there is
 * nothing to turn. With v = a x b and c = a . b, Rodrigues' formula is R = c I + [v]x + v v^T / (1 + c).
 */
export function findRotation(a: Reals, b: Reals): bool {
  const ax = a[0];
  const ay = a[1];
  const az = a[2];
  const bx = b[0];
  const by = b[1];
  const bz = b[2];
  const x = ay * bz - az * by;
  const y = az * bx - ax * bz;
  const z = ax * by - ay * bx;
  if (x * x + y * y + z * z < PARALLEL * PARALLEL) return false;
  const cosine = ax * bx + ay * by + az * bz;
  const k = 1 / (1 + cosine);
  store<f64>(ROTATION, cosine + k * x * x, 0);
  store<f64>(ROTATION, k * x * y - z, 8);
  store<f64>(ROTATION, k * x * z + y, 16);
  store<f64>(ROTATION, k * x * y + z, 24);
  store<f64>(ROTATION, cosine + k * y * y, 32);
  store<f64>(ROTATION, k * y * z - x, 40);
  store<f64>(ROTATION, k * x * z - y, 48);
  store<f64>(ROTATION, k * y * z + x, 56);
  store<f64>(ROTATION, cosine + k * z * z, 64);
  return true;
}
