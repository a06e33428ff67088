// Normal and shear components of a tensor on all planes of the grid, to about four digits. A quarter turn about z maps
// the grid onto itself and only changes signs in n.T.n, so a group is four planes in their four turns, for four products.
// Hot loops test at their end: V8 moves unchanging work out of no other loop.

/** Factors are 16-bit integers in this unit, so that one instruction makes two products a lane. */
const ONE: f64 = 32000;
/** The units of a normal component and of a squared shear. Tensors must be scaled to a spectral norm of at most 1. */
export const NORMAL_UNIT: f64 = ONE * ONE;
export const SQUARE_UNIT: f64 = (NORMAL_UNIT * NORMAL_UNIT) / <f64>(1 << 30);
/** Each of the twelve factors is off by half a unit at most, and their partners sum to less than 8.2. */
export const NORMAL_ERROR: f64 = 4.1 / ONE;
export const SQUARE_ERROR: f64 = 4 * NORMAL_ERROR;

// A group: the pairs (xx + yy, zz), (xx - yy, 2xy) and (2zx, 2yz) of its normals; a bit for each of its 16 planes
// that is no repeat; then three fields of a value a plane.
export const GROUP_BYTES: usize = 256;
export const DISTINCT: usize = 48;
export const HIGH: usize = 64;
export const LOW: usize = 128;
export const BOUND: usize = 192;

/** x y z of each group's 16 planes. */
export let normals: usize = 0;
export let groups: usize = 0;
export let groupsEnd: usize = 0;

function pairOf(first: f64, second: f64): i32 {
  // Added to 1.5 x 2^52, a number leaves its nearest integer in the low bits.
  const magic: f64 = 6755399441055744;
  return (<i32>reinterpret<i64>(first + magic) & 0xffff) | ((<i32>reinterpret<i64>(second + magic)) << 16);
}

/** `quarter` holds x y z of a quarter of the grid, pole first; `count` is a multiple of four. `work` has space for 160 bytes each. */
export function setPlanes(quarter: usize, count: i32, work: usize): void {
  groups = work;
  groupsEnd = work + (<usize>count >> 2) * GROUP_BYTES;
  normals = groupsEnd;
  for (let plane: usize = 0; plane < <usize>count; plane++) {
    let x = load<f64>(quarter + 24 * plane);
    let y = load<f64>(quarter + 24 * plane, 8);
    const z = load<f64>(quarter + 24 * plane, 16);
    const group = groups + (plane >> 2) * GROUP_BYTES;
    const lane = plane & 3;
    store<i32>(group + 4 * lane, pairOf(ONE * (x * x + y * y), ONE * z * z));
    store<i32>(group + 4 * lane, pairOf(ONE * (x * x - y * y), ONE * 2 * x * y), 16);
    store<i32>(group + 4 * lane, pairOf(ONE * 2 * z * x, ONE * 2 * y * z), 32);
    const turns = plane === 0 ? 0x1 : z === 1 ? 0 : z === 0 ? 0x11 : 0x1111;
    store<i32>(group + DISTINCT, (lane === 0 ? 0 : load<i32>(group + DISTINCT)) | (turns << (<i32>lane)));
    for (let turn: usize = 0; turn < 4; turn++) {
      const normal = normals + 24 * (4 * (plane - lane + turn) + lane);
      v128.store(normal, f64x2(x, y));
      store<f64>(normal, z, 16);
      const turned = 0 - y;
      y = x;
      x = turned;
    }
  }
}

function factors(first: f64, second: f64): v128 {
  return i32x4.splat(inline.always(pairOf(first, second)));
}

function keepExtremes(at: usize, normal: v128, first: bool, withLow: bool): void {
  v128.store(at, first ? normal : i32x4.max_s(normal, v128.load(at, HIGH)), HIGH);
  if (withLow) v128.store(at, first ? normal : i32x4.min_s(normal, v128.load(at, LOW)), LOW);
}

/** Raises HIGH, and `withLow` lowers LOW, to the normal component of `scale` x a tensor. The `first` tensor sets them. */
export function addNormals(tensor: usize, scale: f64, first: bool, withLow: bool): void {
  const unit = ONE * scale;
  const xx = (unit / 2) * load<f64>(tensor);
  const yy = (unit / 2) * load<f64>(tensor, 8);
  const yz = unit * load<f64>(tensor, 32);
  const zx = unit * load<f64>(tensor, 40);
  const steady = factors(xx + yy, unit * load<f64>(tensor, 16));
  const twice = factors(xx - yy, unit * load<f64>(tensor, 24));
  const once = factors(zx, yz);
  const onceTurned = factors(yz, -zx);
  const end = groupsEnd;
  let group = groups;
  do {
    const mean = i32x4.dot_i16x8_s(steady, v128.load(group));
    const swing = i32x4.dot_i16x8_s(twice, v128.load(group, 16));
    const shear = i32x4.dot_i16x8_s(once, v128.load(group, 32));
    const shearTurned = i32x4.dot_i16x8_s(onceTurned, v128.load(group, 32));
    const even = i32x4.add(mean, swing);
    const odd = i32x4.sub(mean, swing);
    inline.always(keepExtremes(group, i32x4.add(even, shear), first, withLow));
    inline.always(keepExtremes(group + 16, i32x4.add(odd, shearTurned), first, withLow));
    inline.always(keepExtremes(group + 32, i32x4.sub(even, shear), first, withLow));
    inline.always(keepExtremes(group + 48, i32x4.sub(odd, shearTurned), first, withLow));
    group += GROUP_BYTES;
  } while (group < end);
}

function keepShear(at: usize, traction: v128, normal: v128, first: bool): void {
  const short = i32x4.shr_u(normal, 15);
  const shear = i32x4.sub(traction, i32x4.dot_i16x8_s(short, short));
  v128.store(at, first ? shear : i32x4.max_s(shear, v128.load(at, LOW)), LOW);
}

/** Raises LOW to the squared shear n.DD.n - (n.D.n)^2 of the deviator D of `scale` x a tensor. The `first` tensor sets it. */
export function addShears(tensor: usize, scale: f64, first: bool): void {
  const pressure = (load<f64>(tensor) + load<f64>(tensor, 8) + load<f64>(tensor, 16)) * (-1.0 / 3);
  const xx = scale * (load<f64>(tensor) + pressure);
  const yy = scale * (load<f64>(tensor, 8) + pressure);
  const zz = scale * (load<f64>(tensor, 16) + pressure);
  const xy = scale * load<f64>(tensor, 24);
  const yz = scale * load<f64>(tensor, 32);
  const zx = scale * load<f64>(tensor, 40);
  const steady = factors((ONE / 2) * (xx + yy), ONE * zz);
  const twice = factors((ONE / 2) * (xx - yy), ONE * xy);
  const once = factors(ONE * zx, ONE * yz);
  const onceTurned = factors(ONE * yz, -ONE * zx);
  const unit = SQUARE_UNIT / ONE;
  const xx2 = (unit / 2) * (xx * xx + xy * xy + zx * zx);
  const yy2 = (unit / 2) * (yy * yy + xy * xy + yz * yz);
  const yz2 = unit * (xy * zx - yz * xx);
  const zx2 = unit * (xy * yz - zx * yy);
  const steady2 = factors(xx2 + yy2, unit * (zz * zz + yz * yz + zx * zx));
  const twice2 = factors(xx2 - yy2, unit * (yz * zx - xy * zz));
  const once2 = factors(zx2, yz2);
  const onceTurned2 = factors(yz2, -zx2);
  const end = groupsEnd;
  let group = groups;
  do {
    const mean = i32x4.dot_i16x8_s(steady, v128.load(group));
    const mean2 = i32x4.dot_i16x8_s(steady2, v128.load(group));
    const swing = i32x4.dot_i16x8_s(twice, v128.load(group, 16));
    const swing2 = i32x4.dot_i16x8_s(twice2, v128.load(group, 16));
    const even = i32x4.add(mean, swing);
    const odd = i32x4.sub(mean, swing);
    const even2 = i32x4.add(mean2, swing2);
    const odd2 = i32x4.sub(mean2, swing2);
    const shears = v128.load(group, 32);
    const shear = i32x4.dot_i16x8_s(once, shears);
    const shear2 = i32x4.dot_i16x8_s(once2, shears);
    inline.always(keepShear(group, i32x4.add(even2, shear2), i32x4.add(even, shear), first));
    inline.always(keepShear(group + 32, i32x4.sub(even2, shear2), i32x4.sub(even, shear), first));
    const turned = i32x4.dot_i16x8_s(onceTurned, shears);
    const turned2 = i32x4.dot_i16x8_s(onceTurned2, shears);
    inline.always(keepShear(group + 16, i32x4.add(odd2, turned2), i32x4.add(odd, turned), first));
    inline.always(keepShear(group + 48, i32x4.sub(odd2, turned2), i32x4.sub(odd, turned), first));
    group += GROUP_BYTES;
  } while (group < end);
}
