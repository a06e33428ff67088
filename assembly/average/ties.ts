// The faces that are equally near to one sample, measured exactly. On the outside of a bend, whole wedges of space are
// nearest to an edge or a node. Its faces then share the sample, so that no numbering decides.
import { cross } from "../fit/vectors";
import { cornerCount, cornerOf, dot, findOffset, normalOf, offsetXy, offsetYz, subtract } from "../projection/faces";
import { footSquare, footU, footV, nearestOnSurface } from "../projection/nearest-on-face";

// A face and the sample's foot on it, by byte offset.
const FACE = 0;
const DISTANCE = 8;
const U = 16;
const V = 24;
const FOOT = 32; // From the sample.
const TIE_BYTES: usize = 56;

/** More faces than this at one node are not told apart. */
export const MOST_TIES = 32;
const TIES = memory.data((MOST_TIES + 1) * <i32>TIE_BYTES, 16);

/** Faces with feet apart are equally near within this share of the tolerance for places. */
const SAME_DISTANCE: f64 = 1e-5;
/** The cosine of a quarter of a degree, within which two edges run together. */
const IN_LINE: f64 = 0.99999;
/** The cosine of 8 degrees, within which two faces at an edge lie on each other, as a contact skin does. */
const ON_TOP: f64 = 0.99;

// A ray leads from the foot along an edge.
const RAY_FACE = 0;
const RAY_ALONG = 8;
const RAY_INWARD = 32;
const RAY_BYTES: usize = 56;
const RAYS = memory.data(MOST_TIES * 8 * <i32>RAY_BYTES, 16);

const PLACE = memory.data(24, 16);
const A = memory.data(24, 16);
const B = memory.data(24, 16);
const C = memory.data(24, 16);

export let tiedCount: i32 = 0;
let query: usize = 0;
let samePlace: f64 = 0;
let leastDistance: f64 = 0;

function tieAt(tie: i32): usize {
  return TIES + <usize>tie * TIE_BYTES;
}

export function tiedFace(tie: i32): i32 {
  return load<i32>(tieAt(tie), FACE);
}

export function tiedDistance(tie: i32): f64 {
  return load<f64>(tieAt(tie), DISTANCE);
}

/** Places closer than `tolerance` count as one. */
export function startMeasuring(sample: usize, tolerance: f64): void {
  query = sample;
  samePlace = tolerance;
  leastDistance = Infinity;
  tiedCount = 0;
}

export function measureFace(face: i32): void {
  nearestOnSurface(query, face);
  const distance = sqrt(footSquare);
  if (distance > leastDistance + samePlace) return;
  if (distance < leastDistance - samePlace) tiedCount = 0;
  const tie = tieAt(tiedCount);
  store<i32>(tie, face, FACE);
  store<f64>(tie, distance, DISTANCE);
  store<f64>(tie, footU, U);
  store<f64>(tie, footV, V);
  findOffset(query, face, footU, footV);
  v128.store(tie, offsetXy, FOOT);
  v128.store(tie, offsetYz, FOOT + 8);
  if (distance < leastDistance) {
    // The nearest comes first.
    leastDistance = distance;
    for (let at: usize = 0; at < TIE_BYTES; at += 8) {
      const first = load<u64>(TIES + at);
      store<u64>(TIES + at, load<u64>(tie + at));
      store<u64>(tie + at, first);
    }
  }
  tiedCount = min(tiedCount + 1, MOST_TIES);
}

/** Keeps the faces that are as near as the nearest, or have the same foot. */
export function keepNearest(): void {
  let kept = min(tiedCount, 1);
  for (let tie = 1; tie < tiedCount; tie++) {
    subtract(tieAt(tie) + FOOT, TIES + FOOT, A);
    if (tiedDistance(tie) > leastDistance + SAME_DISTANCE * samePlace && dot(A, A) > samePlace * samePlace) continue;
    for (let at: usize = 0; at < TIE_BYTES; at += 8) store<u64>(tieAt(kept) + at, load<u64>(tieAt(tie) + at));
    kept++;
  }
  tiedCount = kept;
}

/** Leaves the face's tangents along u and v in A and B. */
function findTangents(tie: usize): void {
  const face = load<u32>(tie, FACE);
  for (let axis: usize = 0; axis < 24; axis += 8) {
    const a = load<f64>(cornerOf(face, 0) + axis);
    const b = load<f64>(cornerOf(face, 1) + axis) - a;
    const d = load<f64>(cornerOf(face, 3) + axis) - a;
    const twist = load<f64>(cornerOf(face, 2) + axis) - a - b - d;
    store<f64>(A + axis, b + load<f64>(tie, V) * twist);
    store<f64>(B + axis, d + load<f64>(tie, U) * twist);
  }
}

/** Whether the sample lies on the face's normal at its foot. */
function liesOver(tie: usize): bool {
  if (abs(load<f64>(tie, U) - 0.5) < 0.5 && abs(load<f64>(tie, V) - 0.5) < 0.5) return true;
  findTangents(tie);
  cross(C, A, B);
  const face = load<u32>(tie, FACE);
  const normal = cornerCount(face) === 3 || dot(C, C) === 0 ? normalOf(face) : C;
  cross(A, tie + FOOT, normal);
  return dot(A, A) <= samePlace * samePlace * dot(normal, normal);
}

function makeUnit(vector: usize): void {
  const scale = 1 / sqrt(dot(vector, vector));
  for (let axis: usize = 0; axis < 24; axis += 8) store<f64>(vector + axis, scale * load<f64>(vector + axis));
}

/** Stores the ray from PLACE along the vector `along`, and the way from there into the face. */
function storeRay(ray: usize, face: u32, along: usize): void {
  store<u32>(ray, face, RAY_FACE);
  for (let axis: usize = 0; axis < 24; axis += 8) {
    let sum: f64 = 0;
    for (let corner: u32 = 0; corner < 4; corner++)
      sum += load<f64>(cornerOf(face, corner) + axis) - load<f64>(PLACE + axis);
    store<f64>(ray + axis, load<f64>(along + axis), RAY_ALONG);
    store<f64>(ray + axis, sum, RAY_INWARD);
  }
  makeUnit(ray + RAY_ALONG);
  const share = dot(ray + RAY_ALONG, ray + RAY_INWARD);
  for (let at = ray; at < ray + 24; at += 8)
    store<f64>(at, load<f64>(at, RAY_INWARD) - share * load<f64>(at, RAY_ALONG), RAY_INWARD);
  makeUnit(ray + RAY_INWARD);
}

/** Adds a ray for each way that an edge of the face leaves its foot, and returns where the rays end. */
function addRays(tie: usize, rays: usize): usize {
  const face = load<u32>(tie, FACE);
  const near = 4 * samePlace * samePlace;
  for (let axis: usize = 0; axis < 24; axis += 8)
    store<f64>(PLACE + axis, load<f64>(query + axis) + load<f64>(tie + axis, FOOT));
  for (let edge: u32 = 0; edge < 4; edge++) {
    subtract(cornerOf(face, edge), PLACE, A);
    subtract(cornerOf(face, (edge + 1) & 3), PLACE, B);
    const toFirst = dot(A, A);
    const toSecond = dot(B, B);
    if (min(toFirst, toSecond) > near) {
      cross(C, A, B);
      if (dot(A, B) > 0 || dot(C, C) > near * (toFirst + toSecond - 2 * dot(A, B))) continue;
    }
    for (let end = 0; end < 2; end++) {
      if ((end === 0 ? toFirst : toSecond) <= near) continue;
      storeRay(rays, face, end === 0 ? A : B);
      rays += RAY_BYTES;
    }
  }
  return rays;
}

function isContinued(ray: usize, end: usize): bool {
  for (let other = RAYS; other < end; other += RAY_BYTES) {
    if (load<u32>(other, RAY_FACE) === load<u32>(ray, RAY_FACE)) continue;
    if (dot(ray + RAY_ALONG, other + RAY_ALONG) > IN_LINE && dot(ray + RAY_INWARD, other + RAY_INWARD) < ON_TOP)
      return true;
  }
  return false;
}

/** Whether the sample lies over none of the tied faces, and an edge at its foot has no other face beyond it. */
export function isBeyondFreeEdge(): bool {
  for (let tie = 0; tie < tiedCount; tie++) if (liesOver(tieAt(tie))) return false;
  if (tiedCount < 2) return true;
  let end = RAYS;
  for (let tie = 0; tie < tiedCount; tie++) end = addRays(tieAt(tie), end);
  for (let ray = RAYS; ray < end; ray += RAY_BYTES) if (!isContinued(ray, end)) return true;
  return false;
}

/** 0 or 1 for a natural coordinate below or above the middle, and 0.5 on it. `tangent` is the face's along it. */
function shareAbove(coordinate: f64, tangent: usize): f64 {
  const past = coordinate - 0.5;
  return past * past * dot(tangent, tangent) <= samePlace * samePlace ? 0.5 : past > 0 ? 1 : 0;
}

/** The share of the sample's part that falls to a quadrant of a tied face. Quadrants are numbered as the corners. */
export function shareOfQuadrant(tie: i32, quadrant: i32): f64 {
  findTangents(tieAt(tie));
  const alongU = shareAbove(load<f64>(tieAt(tie), U), A);
  const alongV = shareAbove(load<f64>(tieAt(tie), V), B);
  return (quadrant === 1 || quadrant === 2 ? alongU : 1 - alongU) * (quadrant > 1 ? alongV : 1 - alongV);
}
