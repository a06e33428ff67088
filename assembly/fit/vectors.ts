// Vectors of three doubles in memory, and the two records that the fit's kernels share.

/** A patch is a small flat disc of a surface. It starts with x y z of its centre. */
export const enum PatchSlot {
  radius = 3,
  /** Of unit length, to either side. */
  normal = 4,
  weight = 7,
  count = 8,
}

/** A pose starts with its rotation, by rows. */
export const enum PoseSlot {
  translation = 9,
  count = 12,
}

// The same by byte offset.
export const RADIUS = 8 * PatchSlot.radius;
export const NORMAL = 8 * PatchSlot.normal;
export const WEIGHT = 8 * PatchSlot.weight;
export const PATCH_BYTES = <usize>(8 * PatchSlot.count);
export const TRANSLATION = <usize>(8 * PoseSlot.translation);
export const POSE_BYTES = <usize>(8 * PoseSlot.count);

export function put(out: usize, x: f64, y: f64, z: f64): void {
  store<f64>(out, x);
  store<f64>(out, y, 8);
  store<f64>(out, z, 16);
}

export function copyVector(out: usize, a: usize): void {
  inline.always(put(out, load<f64>(a), load<f64>(a, 8), load<f64>(a, 16)));
}

export function copyPatch(out: usize, patch: usize): void {
  for (let at: usize = 0; at < PATCH_BYTES; at += 16) v128.store(out + at, v128.load(patch + at));
}

export function dot(a: usize, b: usize): f64 {
  const xy = f64x2.mul(v128.load(a), v128.load(b));
  return f64x2.extract_lane(xy, 0) + f64x2.extract_lane(xy, 1) + load<f64>(a, 16) * load<f64>(b, 16);
}

export function squaredDistance(a: usize, b: usize): f64 {
  const xy = f64x2.sub(v128.load(a), v128.load(b));
  const squares = f64x2.mul(xy, xy);
  const z = load<f64>(a, 16) - load<f64>(b, 16);
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1) + z * z;
}

/** out = a + factor b */
export function addScaled(out: usize, a: usize, factor: f64, b: usize): void {
  v128.store(out, f64x2.add(v128.load(a), f64x2.mul(f64x2.splat(factor), v128.load(b))));
  store<f64>(out, load<f64>(a, 16) + factor * load<f64>(b, 16), 16);
}

export function subtract(out: usize, a: usize, b: usize): void {
  inline.always(addScaled(out, a, -1, b));
}

export function scale(a: usize, factor: f64): void {
  inline.always(put(a, factor * load<f64>(a), factor * load<f64>(a, 8), factor * load<f64>(a, 16)));
}

export function normalise(a: usize): void {
  inline.always(scale(a, 1 / sqrt(inline.always(dot(a, a)))));
}

export function cross(out: usize, a: usize, b: usize): void {
  const x = load<f64>(a, 8) * load<f64>(b, 16) - load<f64>(a, 16) * load<f64>(b, 8);
  const y = load<f64>(a, 16) * load<f64>(b) - load<f64>(a) * load<f64>(b, 16);
  const z = load<f64>(a) * load<f64>(b, 8) - load<f64>(a, 8) * load<f64>(b);
  inline.always(put(out, x, y, z));
}

/** out = matrix a, for a 3 x 3 matrix by rows. */
export function rotate(out: usize, matrix: usize, a: usize): void {
  const x = inline.always(dot(matrix, a));
  const y = inline.always(dot(matrix + 24, a));
  const z = inline.always(dot(matrix + 48, a));
  inline.always(put(out, x, y, z));
}

/** Stores the moved centres of patches as x y z triples. */
export function moveCentres(out: usize, pose: usize, patches: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const centre = out + i * 24;
    inline.always(rotate(centre, pose, patches + i * PATCH_BYTES));
    inline.always(addScaled(centre, centre, 1, pose + TRANSLATION));
  }
}

/** How far, squared, a point lies beyond a patch's rim, from its squared distance to the centre and its height. */
export function squaredOvershoot(patch: usize, squared: f64, height: f64): f64 {
  const radius = load<f64>(patch, RADIUS);
  const squaredAlong = squared - height * height;
  if (squaredAlong <= radius * radius) return 0;
  const beyond = sqrt(squaredAlong) - radius;
  return beyond * beyond;
}
