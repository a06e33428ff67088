// The form of solid elements. Each is the image of a cube under the trilinear map of its eight corners.
import { OutReals, Reals } from "../arrays";
import { CellKind, Mesh } from "../model/mesh";

const GAUSS: f64 = 1 / sqrt<f64>(3);
/** Below this share of its longest edge cubed, a volume is rounding noise. */
const FLAT: f64 = 1e-13;

/** Three vectors, for a triple product. */
const SPANS = changetype<OutReals>(memory.data(9 * 8, 8));

export function solidCorner(mesh: Mesh, element: i32, corner: i32): Reals {
  return mesh.xyz.from(3 * mesh.solidNode(element, corner));
}

/** -1 or 1: where a corner lies along a natural coordinate. */
export function sideOfCorner(corner: i32, axis: i32): f64 {
  const isUpper = axis === 0 ? ((corner + 1) & 2) !== 0 : (corner & (1 << axis)) !== 0;
  return isUpper ? 1 : -1;
}

/** The trilinear shape function of a corner, at natural coordinates from -1 to 1. */
export function cornerShare(corner: i32, r: f64, s: f64, t: f64): f64 {
  return (
    ((1 + sideOfCorner(corner, 0) * r) * (1 + sideOfCorner(corner, 1) * s) * (1 + sideOfCorner(corner, 2) * t)) / 8
  );
}

function tripleProduct(): f64 {
  const v = SPANS;
  return v[0] * (v[4] * v[8] - v[5] * v[7]) + v[1] * (v[5] * v[6] - v[3] * v[8]) + v[2] * (v[3] * v[7] - v[4] * v[6]);
}

/** The Jacobian of the trilinear map, at natural coordinates. */
export function jacobianAt(mesh: Mesh, element: i32, r: f64, s: f64, t: f64): f64 {
  for (let at = 0; at < 9; at++) SPANS[at] = 0;
  const origin = solidCorner(mesh, element, 0);
  for (let corner = 1; corner < 8; corner++) {
    const x = solidCorner(mesh, element, corner);
    const i = sideOfCorner(corner, 0);
    const j = sideOfCorner(corner, 1);
    const k = sideOfCorner(corner, 2);
    for (let axis = 0; axis < 3; axis++) {
      const offset = (x[axis] - origin[axis]) / 8;
      SPANS.add(axis, offset * i * (1 + j * s) * (1 + k * t));
      SPANS.add(3 + axis, offset * (1 + i * r) * j * (1 + k * t));
      SPANS.add(6 + axis, offset * (1 + i * r) * (1 + j * s) * k);
    }
  }
  return tripleProduct();
}

/** Sets a span to (a - b) + (c - d), of four corners. */
function setSpan(mesh: Mesh, element: i32, span: i32, a: i32, b: i32, c: i32, d: i32): void {
  const xa = inline.always(solidCorner(mesh, element, a));
  const xb = inline.always(solidCorner(mesh, element, b));
  const xc = inline.always(solidCorner(mesh, element, c));
  const xd = inline.always(solidCorner(mesh, element, d));
  for (let axis = 0; axis < 3; axis++) SPANS[3 * span + axis] = xa[axis] - xb[axis] + (xc[axis] - xd[axis]);
}

/**
 * Negative for an inverted solid. A tetrahedron's is a sixth of a triple product. The exact volume of the trilinear
 * map is a twelfth of three.
 */
export function signedVolume(mesh: Mesh, element: i32): f64 {
  const kind = mesh.cellKinds[element];
  if (kind === CellKind.oddSolid) return 0;
  if (kind === CellKind.tetrahedron) {
    const origin = inline.always(solidCorner(mesh, element, 0));
    for (let edge = 0; edge < 3; edge++) {
      const end = inline.always(solidCorner(mesh, element, 1 << edge));
      for (let axis = 0; axis < 3; axis++) SPANS[3 * edge + axis] = end[axis] - origin[axis];
    }
    return inline.always(tripleProduct()) / 6;
  }
  setSpan(mesh, element, 0, 6, 1, 7, 0);
  setSpan(mesh, element, 1, 6, 3, 0, 0);
  setSpan(mesh, element, 2, 2, 0, 0, 0);
  let volume = tripleProduct();
  setSpan(mesh, element, 0, 7, 0, 0, 0);
  setSpan(mesh, element, 1, 6, 3, 5, 0);
  setSpan(mesh, element, 2, 6, 4, 0, 0);
  volume += tripleProduct();
  setSpan(mesh, element, 0, 6, 1, 0, 0);
  setSpan(mesh, element, 1, 5, 0, 0, 0);
  setSpan(mesh, element, 2, 6, 4, 2, 0);
  return (volume + tripleProduct()) / 12;
}

function squaredEdge(mesh: Mesh, element: i32, from: i32, to: i32): f64 {
  const a = inline.always(solidCorner(mesh, element, from));
  const b = inline.always(solidCorner(mesh, element, to));
  return (b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1]) + (b[2] - a[2]) * (b[2] - a[2]);
}

export function longestSolidEdge(mesh: Mesh, element: i32): f64 {
  const hasApex = mesh.cellKinds[element] <= CellKind.pyramid;
  let longest: f64 = 0;
  for (let corner = 0; corner < 4; corner++) {
    const next = (corner + 1) & 3;
    longest = max(longest, inline.always(squaredEdge(mesh, element, corner, next)));
    longest = max(longest, inline.always(squaredEdge(mesh, element, corner, corner + 4)));
    if (!hasApex) longest = max(longest, squaredEdge(mesh, element, corner + 4, next + 4));
  }
  return sqrt(longest);
}

/** Without its sign, and 0 for a flat solid. */
export function measureVolume(mesh: Mesh, element: i32): f64 {
  const volume = abs(signedVolume(mesh, element));
  const edge = longestSolidEdge(mesh, element);
  return volume > FLAT * edge * edge * edge ? volume : 0;
}

/** Whether so many points have places of their own, and do not all lie at the centre. */
export function hasGaussPoints(mesh: Mesh, element: i32, count: i32): bool {
  return count === 8 && mesh.cellKinds[element] === CellKind.hexahedron;
}

/** A bit for each of the eight corners that does not repeat an earlier one. */
export function distinctCorners(kind: i32): i32 {
  if (kind === CellKind.tetrahedron) return 0b00010111;
  return kind === CellKind.pyramid ? 0b00011111 : kind === CellKind.wedge ? 0b01110111 : 0b11111111;
}

/**
 * Stores x y z of a solid's points. Eight in a hexahedron are the Gauss points, each nearest to the corner of its
 * number; any others lie at the mean of the distinct corners.
 */
export function placeSolidPoints(mesh: Mesh, element: i32, count: i32, out: OutReals): void {
  const isGauss = hasGaussPoints(mesh, element, count);
  const corners = distinctCorners(mesh.cellKinds[element]);
  for (let point = 0; point < count; point++) {
    if (point > 0 && !isGauss) {
      for (let axis = 0; axis < 3; axis++) out[3 * point + axis] = out[axis];
      continue;
    }
    const r = GAUSS * sideOfCorner(point, 0);
    const s = GAUSS * sideOfCorner(point, 1);
    const t = GAUSS * sideOfCorner(point, 2);
    let xy = f64x2.splat(0);
    let z: f64 = 0;
    for (let corner = 0; corner < 8; corner++) {
      if ((corners & (1 << corner)) === 0) continue;
      const share = isGauss ? cornerShare(corner, r, s, t) : 1;
      const x = inline.always(solidCorner(mesh, element, corner));
      xy = f64x2.add(xy, f64x2.mul(f64x2.splat(share), v128.load(x.at(0))));
      z += share * x[2];
    }
    const sum: f64 = isGauss ? 1 : popcnt(corners);
    v128.store(out.at(3 * point), f64x2.div(xy, f64x2.splat(sum)));
    out[3 * point + 2] = z / sum;
  }
}
