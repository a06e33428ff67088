// The place on one face that is nearest to a query. Each function leaves it in `footU`, `footV` and `footSquare`.
import {
  cornerCount,
  cornerOf,
  dot,
  dotOfLanes,
  findOffset,
  offsetXy,
  offsetYz,
  pointCount,
  pointU,
  pointV,
  subtract,
} from "./faces";
import { findRoots, QUINTIC, ROOTS } from "./quintic";

export let footU: f64 = 0;
export let footV: f64 = 0;
/** The squared distance. */
export let footSquare: f64 = 0;

const E = memory.data(24, 16);
const G = memory.data(24, 16);
const W = memory.data(24, 16);
const R = memory.data(24, 16);

// From the query, a quadrilateral is R + s E + t G + s t W, with s and t from -1 to 1. These are the dot products.
let ee: f64 = 0;
let eg: f64 = 0;
let gg: f64 = 0;
let ew: f64 = 0;
let gw: f64 = 0;
let ww: f64 = 0;
let re: f64 = 0;
let rg: f64 = 0;
let rw: f64 = 0;

function offer(square: f64, u: f64, v: f64): void {
  if (square >= footSquare) return;
  footSquare = square;
  footU = u;
  footV = v;
}

function tryPlace(query: usize, face: u32, u: f64, v: f64): void {
  inline.always(findOffset(query, face, u, v));
  offer(inline.always(dotOfLanes(offsetXy, offsetYz, offsetXy, offsetYz)), u, v);
}

/** Faces that share an edge or a corner get the same bits for it, so that their ids settle the tie. */
function tryEdges(query: usize, face: u32): void {
  for (let edge: u32 = 0; edge < 4; edge++) {
    const from = inline.always(cornerOf(face, edge));
    const to = inline.always(cornerOf(face, (edge + 1) & 3));
    const low = min(from, to);
    const high = max(from, to);
    const x = load<f64>(high) - load<f64>(low);
    const y = load<f64>(high, 8) - load<f64>(low, 8);
    const z = load<f64>(high, 16) - load<f64>(low, 16);
    const along =
      x * (load<f64>(query) - load<f64>(low)) +
      y * (load<f64>(query, 8) - load<f64>(low, 8)) +
      z * (load<f64>(query, 16) - load<f64>(low, 16));
    const length = x * x + y * y + z * z;
    const isPastEnd = along >= length;
    const start = isPastEnd ? high : low;
    const step = isPastEnd || along <= 0 ? 0 : along / length;
    const dx = load<f64>(start) - load<f64>(query) + step * x;
    const dy = load<f64>(start, 8) - load<f64>(query, 8) + step * y;
    const dz = load<f64>(start, 16) - load<f64>(query, 16) + step * z;
    const share = start === from ? step : 1 - step;
    const u = edge === 0 ? share : edge === 1 ? 1 : edge === 2 ? 1 - share : 0;
    const v = edge === 0 ? 0 : edge === 1 ? share : edge === 2 ? 1 : 1 - share;
    inline.always(offer(dx * dx + dy * dy + dz * dz, u, v));
  }
}

/** Divided by the face's size, so that their products neither overflow nor vanish. */
function takeDotProducts(): void {
  const scale = 1 / inline.always(dot(E, E) + dot(G, G));
  ee = scale * inline.always(dot(E, E));
  eg = scale * inline.always(dot(E, G));
  gg = scale * inline.always(dot(G, G));
  ew = scale * inline.always(dot(E, W));
  gw = scale * inline.always(dot(G, W));
  ww = scale * inline.always(dot(W, W));
  re = scale * inline.always(dot(R, E));
  rg = scale * inline.always(dot(R, G));
  rw = scale * inline.always(dot(R, W));
}

function onTriangle(query: usize, face: u32): void {
  const first = cornerOf(face, 0);
  subtract(cornerOf(face, 1), first, E);
  subtract(cornerOf(face, 2), first, G);
  subtract(first, query, R);
  takeDotProducts();
  const determinant = ee * gg - eg * eg;
  const second = (eg * rg - gg * re) / determinant;
  const third = (eg * re - ee * rg) / determinant;
  const isInside = second > 0 && third > 0 && second + third < 1;
  if (isInside) tryPlace(query, face, min(1, second / (1 - third)), third);
  // In a needle, rounding can put the foot anywhere.
  if (!isInside || determinant < 1e-8) tryEdges(query, face);
}

// Half the derivatives of the squared distance.
function slopeS(s: f64, t: f64): f64 {
  return re + t * (rw + eg + t * gw) + s * (ee + t * (2 * ew + t * ww));
}

function slopeT(s: f64, t: f64): f64 {
  return rg + s * (rw + eg + s * ew) + t * (gg + s * (2 * gw + s * ww));
}

/**
 * Whether a place from which no small step leads nearer is the nearest of all. A step (ds, dt) adds at least
 * |J (ds, dt)|^2 + 2 ds dt r.W to the squared distance, with r the vector from the query and J the Jacobian halfway.
 * The first term is at least |ds dt| area^2 / (longest s-tangent x longest t-tangent), with J's least area.
 */
function isNearestOfAll(s: f64, t: f64): bool {
  const determinant = ee * gg - eg * eg;
  const leastArea = determinant - abs(ee * gw - eg * ew) - abs(gg * ew - eg * gw);
  const tangents = sqrt((ee + 2 * abs(ew) + ww) * (gg + 2 * abs(gw) + ww));
  return leastArea > 0 && leastArea * leastArea >= 2 * determinant * tangents * abs(rw + s * ew + t * (gw + s * ww));
}

/** Newton's method from the centre. True if it ends inside, at the nearest place of all. */
function settlesInside(query: usize, face: u32): bool {
  let s: f64 = 0;
  let t: f64 = 0;
  for (let round = 0; round < 12 && abs(s) < 1.5 && abs(t) < 1.5; round++) {
    const ss = ee + t * (2 * ew + t * ww);
    const tt = gg + s * (2 * gw + s * ww);
    const st = rw + eg + 2 * (s * ew + t * (gw + s * ww));
    const determinant = ss * tt - st * st;
    if (!(determinant > 0)) return false;
    const alongS = inline.always(slopeS(s, t));
    const alongT = inline.always(slopeT(s, t));
    const ds = (st * alongT - tt * alongS) / determinant;
    const dt = (st * alongS - ss * alongT) / determinant;
    s += ds;
    t += dt;
    if (abs(ds) + abs(dt) > 1e-8) continue;
    if (!(abs(s) < 1 && abs(t) < 1)) return false;
    tryPlace(query, face, (s + 1) / 2, (t + 1) / 2);
    return isNearestOfAll(s, t);
  }
  return false;
}

/** Whether the foot lies on an edge and is the nearest place of all. */
function settlesOnEdge(): bool {
  const s = 2 * footU - 1;
  const t = 2 * footV - 1;
  if (abs(s) < 1 && abs(t) < 1) return false;
  if ((abs(s) === 1 && s * slopeS(s, t) > 0) || (abs(t) === 1 && t * slopeT(s, t) > 0)) return false;
  return isNearestOfAll(s, t);
}

/**
 * The squared distance is C + 2 B t + A t^2, with A, B and C quadratic in s. At its best t, -B / A, it is level in s
 * where C' A^2 - 2 B B' A + B^2 A' = 0. Tries all such places.
 */
function tryAllLevelPlaces(query: usize, face: u32): void {
  const b1 = rw + eg;
  // Half of it, as A P + B Q with P = A C' / 2 - B B' and Q = B A' / 2.
  const p0 = gg * re - rg * b1;
  const p1 = gg * ee + 2 * gw * re - b1 * b1 - 2 * rg * ew;
  const p2 = 2 * gw * ee + ww * re - 3 * b1 * ew;
  const p3 = ww * ee - 2 * ew * ew;
  const q0 = rg * gw;
  const q1 = rg * ww + b1 * gw;
  const q2 = b1 * ww + ew * gw;
  const q3 = ew * ww;
  store<f64>(QUINTIC, gg * p0 + rg * q0);
  store<f64>(QUINTIC, gg * p1 + 2 * gw * p0 + rg * q1 + b1 * q0, 8);
  store<f64>(QUINTIC, gg * p2 + 2 * gw * p1 + ww * p0 + rg * q2 + b1 * q1 + ew * q0, 16);
  store<f64>(QUINTIC, gg * p3 + 2 * gw * p2 + ww * p1 + rg * q3 + b1 * q2 + ew * q1, 24);
  store<f64>(QUINTIC, 2 * gw * p3 + ww * p2 + b1 * q3 + ew * q2, 32);
  store<f64>(QUINTIC, ww * p3 + ew * q3, 40);
  for (let root = findRoots(); root > 0; root--) {
    const s = load<f64>(ROOTS + (root - 1) * 8);
    const t = -(rg + s * (b1 + s * ew)) / (gg + s * (2 * gw + s * ww));
    if (abs(t) < 1) tryPlace(query, face, (s + 1) / 2, (t + 1) / 2);
  }
}

function onQuadrilateral(query: usize, face: u32): void {
  for (let axis: usize = 0; axis < 24; axis += 8) {
    const a = load<f64>(inline.always(cornerOf(face, 0)) + axis);
    const b = load<f64>(inline.always(cornerOf(face, 1)) + axis) - a;
    const c = load<f64>(inline.always(cornerOf(face, 2)) + axis) - a;
    const d = load<f64>(inline.always(cornerOf(face, 3)) + axis) - a;
    store<f64>(E + axis, (b + c - d) / 4);
    store<f64>(G + axis, (c + d - b) / 4);
    store<f64>(W + axis, (c - b - d) / 4);
    store<f64>(R + axis, a - load<f64>(query + axis) + (b + c + d) / 4);
  }
  takeDotProducts();
  if (settlesInside(query, face)) return;
  tryEdges(query, face);
  if (!settlesOnEdge()) tryAllLevelPlaces(query, face);
}

export function nearestOnSurface(query: usize, face: u32): void {
  footSquare = Infinity;
  if (cornerCount(face) === 3) onTriangle(query, face);
  else onQuadrilateral(query, face);
}

export function nearestOfPoints(query: usize, face: u32): void {
  footSquare = Infinity;
  for (let point: u32 = 0; point < pointCount(face); point++)
    tryPlace(query, face, pointU(face, point), pointV(face, point));
}

export function nearestOfCorners(query: usize, face: u32): void {
  footSquare = Infinity;
  for (let corner: u32 = 0; corner < 4; corner++) tryPlace(query, face, ((corner + 1) >> 1) & 1, corner >> 1);
}
