// The form of elements. A thick shell counts by its mid-surface, and solids.ts has the formulas for solids.
import { OutReals, Reals } from "../arrays";
import { CellKind, Mesh } from "../model/mesh";
import { longestSolidEdge, measureVolume, placeSolidPoints } from "./solids";

// The bilinear shape functions at a 2 x 2 Gauss point: of the nearest corner, of the two beside it, of the far one.
const GAUSS: f64 = 1 / sqrt<f64>(3);
const NEAR: f64 = ((1 + GAUSS) * (1 + GAUSS)) / 4;
const SIDE: f64 = (1 - GAUSS * GAUSS) / 4;
const FAR: f64 = ((1 - GAUSS) * (1 - GAUSS)) / 4;

const MIDDLES = changetype<OutReals>(memory.data(12 * 8, 16));

function middleOf(mesh: Mesh, element: i32, k: i32): Reals {
  const lower = mesh.xyz.from(3 * mesh.corners[4 * element + k]);
  const upper = mesh.xyz.from(3 * mesh.upperNodes[4 * element + k]);
  for (let axis = 0; axis < 3; axis++) MIDDLES[3 * k + axis] = (lower[axis] + upper[axis]) / 2;
  return MIDDLES.from(3 * k);
}

/** x y z of a corner of the mid-surface. It lasts until that corner of another element is asked for. */
export function midSurfaceCorner(mesh: Mesh, element: i32, k: i32): Reals {
  return mesh.isThickShell(element) ? middleOf(mesh, element, k) : mesh.xyz.from(3 * mesh.corners[4 * element + k]);
}

function risesAlong(mesh: Mesh, element: i32, normal: Reals): bool {
  let rise: f64 = 0;
  for (let k = 4 * element; k < 4 * element + 4; k++)
    for (let axis = 0; axis < 3; axis++)
      rise += (mesh.xyz[3 * mesh.upperNodes[k] + axis] - mesh.xyz[3 * mesh.corners[k] + axis]) * normal[axis];
  return rise >= 0;
}

/** With the diagonals d1 and d2: the normal is d1 x d2 over its length, and the area half that length. */
function measureShape(mesh: Mesh, element: i32, normal: OutReals): f64 {
  const a = inline.always(midSurfaceCorner(mesh, element, 0));
  const b = inline.always(midSurfaceCorner(mesh, element, 1));
  const c = inline.always(midSurfaceCorner(mesh, element, 2));
  const d = inline.always(midSurfaceCorner(mesh, element, 3));
  const ax = c[0] - a[0];
  const ay = c[1] - a[1];
  const az = c[2] - a[2];
  const bx = d[0] - b[0];
  const by = d[1] - b[1];
  const bz = d[2] - b[2];
  const x = ay * bz - az * by;
  const y = az * bx - ax * bz;
  const z = ax * by - ay * bx;
  const squared = x * x + y * y + z * z;
  const diagonals = ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz;
  // Corners in one line leave only rounding noise, which has no direction.
  const length = squared > 1e-26 * diagonals * diagonals ? sqrt(squared) : 0;
  let scale = length === 0 ? 0 : 1 / length;
  if (mesh.isThickShell(element)) {
    normal[0] = x;
    normal[1] = y;
    normal[2] = z;
    if (length !== 0 && !risesAlong(mesh, element, normal)) scale = -scale;
  }
  normal[0] = x * scale;
  normal[1] = y * scale;
  normal[2] = z * scale;
  return length / 2;
}

export function measureShapes(mesh: Mesh, normals: OutReals, areas: OutReals): void {
  if (mesh.elementCount === 0) return;
  const kind = mesh.cellKinds[0];
  if (kind >= CellKind.point) memory.fill(normals.at(0), 0, 24 * mesh.elementCount);
  for (let element = 0; element < mesh.elementCount; element++) {
    if (kind < CellKind.point) areas[element] = measureShape(mesh, element, normals.outFrom(3 * element));
    else areas[element] = kind === CellKind.point ? 1 : measureVolume(mesh, element);
  }
}

/** From a to b, and from c to d. */
function squaredDistances(a: Reals, b: Reals, c: Reals, d: Reals): v128 {
  const x = f64x2.sub(f64x2(b[0], d[0]), f64x2(a[0], c[0]));
  const y = f64x2.sub(f64x2(b[1], d[1]), f64x2(a[1], c[1]));
  const z = f64x2.sub(f64x2(b[2], d[2]), f64x2(a[2], c[2]));
  return f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(z, z));
}

/** The squared lengths of the element's edges, the longer of the first two and of the last two. */
function squaredEdges(mesh: Mesh, element: i32): v128 {
  const a = inline.always(midSurfaceCorner(mesh, element, 0));
  const b = inline.always(midSurfaceCorner(mesh, element, 1));
  const c = inline.always(midSurfaceCorner(mesh, element, 2));
  const d = inline.always(midSurfaceCorner(mesh, element, 3));
  return inline.always(f64x2.pmax(squaredDistances(a, b, c, d), squaredDistances(b, c, d, a)));
}

function rootOfLarger(squares: v128): f64 {
  return sqrt(max(f64x2.extract_lane(squares, 0), f64x2.extract_lane(squares, 1)));
}

export function longestEdge(mesh: Mesh, element: i32): f64 {
  return mesh.isSolid(element) ? longestSolidEdge(mesh, element) : rootOfLarger(squaredEdges(mesh, element));
}

export function measureLongestEdge(mesh: Mesh): f64 {
  let longest = f64x2.splat(0);
  for (let element = 0; element < mesh.elementCount; element++) {
    const edge = mesh.isSolid(element) ? longestSolidEdge(mesh, element) : 0;
    longest = f64x2.pmax(longest, edge > 0 ? f64x2.splat(edge * edge) : squaredEdges(mesh, element));
  }
  return rootOfLarger(longest);
}

/**
 * Stores x y z of a solid's points, or a shell's in-plane points. Four are the 2 x 2 Gauss points, each nearest to the corner of its
 * number; any other number of points lies at the centre.
 */
export function placePlanePoints(mesh: Mesh, element: i32, count: i32, out: OutReals): void {
  if (mesh.isSolid(element)) {
    placeSolidPoints(mesh, element, count, out);
    return;
  }
  const first = inline.always(midSurfaceCorner(mesh, element, 0));
  const second = inline.always(midSurfaceCorner(mesh, element, 1));
  const third = inline.always(midSurfaceCorner(mesh, element, 2));
  const fourth = inline.always(midSurfaceCorner(mesh, element, 3));
  if (count === 4) {
    for (let axis = 0; axis < 3; axis++) {
      const a = first[axis];
      const b = second[axis];
      const c = third[axis];
      const d = fourth[axis];
      out[axis] = NEAR * a + SIDE * (b + d) + FAR * c;
      out[3 + axis] = NEAR * b + SIDE * (a + c) + FAR * d;
      out[6 + axis] = NEAR * c + SIDE * (b + d) + FAR * a;
      out[9 + axis] = NEAR * d + SIDE * (a + c) + FAR * b;
    }
    return;
  }
  let xy = f64x2.add(f64x2.add(v128.load(first.at(0)), v128.load(second.at(0))), v128.load(third.at(0)));
  let z = first[2] + second[2] + third[2];
  if (mesh.isTriangle(element)) {
    xy = f64x2.div(xy, f64x2.splat(3));
    z /= 3;
  } else {
    xy = f64x2.mul(f64x2.add(xy, v128.load(fourth.at(0))), f64x2.splat(0.25));
    z = (z + fourth[2]) * 0.25;
  }
  for (let point = 0; point < count; point++) {
    v128.store(out.at(3 * point), xy);
    out[3 * point + 2] = z;
  }
}

export function placeCentres(mesh: Mesh, xyz: OutReals): void {
  for (let element = 0; element < mesh.elementCount; element++)
    placePlanePoints(mesh, element, 1, xyz.outFrom(3 * element));
}

/** The cosine of the angle between two unit normals; 0 if one is zero. */
export function cosineBetween(a: Reals, b: Reals): f64 {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
