// A deformation graph (Sumner, Schmid and Pauly, "Embedded deformation for shape manipulation", 2007). Its knots are
// sites g on the source, and each has a rigid pose T with the rotation R. A point x, at the distances d from them, goes to
//
//   y = sum of w (T(g) + (R + M) (x - g) / 2),   M = sum of w R.
//
// The shares w add up to 1. They go as (1 - (d^2 - e^2) / (SPREAD spacing)^2)^3 where that is positive, with e the
// least d. So y is continuous everywhere in space, and what lies off the surface goes with what is near. The mean of R
// and M is the trapezoidal rule from g to x, which follows an even bend where the poses alone would leave scallops.
import { OutInts, OutReals, Reals } from "../arrays";
import {
  addScaled,
  cross,
  dot,
  normalise,
  PatchSlot,
  PoseSlot,
  put,
  rotate,
  squaredDistance,
  subtract,
} from "../fit/vectors";
import { inPieces } from "../model/pieces";
import { findNear, MOST_NEAR, NEAR, SiteGrid, SQUARES } from "./grid";

@unmanaged
export class Graph {
  /** Its range must exceed SPREAD spacings, by as much as points may lie from the nearest knot. */
  knots: SiteGrid;
  poses: OutReals;

  @inline
  pose(knot: i32): OutReals {
    return this.poses.outFrom(PoseSlot.count * knot);
  }
}

/** In spacings. A narrower blend stretches small elements where the poses differ, and a wider one blurs bends. */
const SPREAD: f64 = 1.9;

/** What `findShares` found: the knots in NEAR have these shares, which add up to 1. */
export const SHARES = changetype<OutReals>(memory.data(8 * MOST_NEAR, 16));
/** What `blendPoses` made. Its matrix is nearly a rotation. */
export const BLEND = changetype<OutReals>(memory.data(8 * PoseSlot.count, 16));
const OFFSET = changetype<OutReals>(memory.data(24, 16));
const COFACTORS = changetype<OutReals>(memory.data(72, 16));

/** For a point beyond the grid's range: lists the knots within `band` of the least squared distance. */
function searchAllKnots(knots: SiteGrid, point: usize, band: f64): i32 {
  let least: f64 = Infinity;
  for (let knot = 0; knot < knots.count; knot++) least = min(least, squaredDistance(knots.site(knot).at(0), point));
  let count = 0;
  for (let knot = 0; knot < knots.count && count < MOST_NEAR; knot++) {
    NEAR[count] = knot;
    SQUARES[count] = squaredDistance(knots.site(knot).at(0), point);
    count += <i32>(SQUARES[count] < least + band);
  }
  return count;
}

function leastSquare(count: i32): f64 {
  let least: f64 = Infinity;
  for (let at = 0; at < count; at++) least = select(SQUARES[at], least, SQUARES[at] < least);
  return least;
}

/** Returns how many knots move a point. Unless it is sought `anywhere`, none move one that is far from all. */
export function findShares(knots: SiteGrid, point: usize, anywhere: bool): i32 {
  const band = SPREAD * SPREAD * knots.spacing * knots.spacing;
  let found = findNear(knots, point);
  let least = leastSquare(found);
  if (least + band > knots.range * knots.range) {
    if (!anywhere) return 0;
    found = searchAllKnots(knots, point, band);
    least = leastSquare(found);
  }
  let count = 0;
  let sum: f64 = 0;
  for (let at = 0; at < found; at++) {
    const nearness = 1 - (SQUARES[at] - least) / band;
    if (nearness <= 0) continue;
    NEAR[count] = NEAR[at];
    SHARES[count] = nearness * nearness * nearness;
    sum += SHARES[count++];
  }
  for (let at = 0; at < count; at++) SHARES[at] = SHARES[at] / sum;
  return count;
}

/** Leaves in BLEND the matrix M, and the translation that makes y of it: sum of w T, plus (sum of w R g - M sum of w g) / 2. */
export function blendPoses(graph: Graph, knots: OutInts, shares: Reals, count: i32): void {
  for (let slot = 0; slot < PoseSlot.count; slot += 2) {
    let sum = f64x2.splat(0);
    for (let at = 0; at < count; at++)
      sum = f64x2.add(sum, f64x2.mul(f64x2.splat(shares[at]), v128.load(graph.pose(knots[at]).at(slot))));
    v128.store(BLEND.at(slot), sum);
  }
  const shift = BLEND.at(PoseSlot.translation);
  const offset = OFFSET.at(0);
  const turned = COFACTORS.at(0);
  put(offset, 0, 0, 0);
  for (let at = 0; at < count; at++) {
    const site = graph.knots.site(knots[at]).at(0);
    const pose = graph.pose(knots[at]).at(0);
    const half = shares[at] / 2;
    inline.always(rotate(turned, pose, site));
    inline.always(addScaled(shift, shift, half, turned));
    inline.always(addScaled(offset, offset, half, site));
  }
  rotate(turned, BLEND.at(0), offset);
  subtract(shift, shift, turned);
}

export function applyPose(out: usize, pose: Reals, point: usize): void {
  rotate(out, pose.at(0), point);
  addScaled(out, out, 1, pose.at(PoseSlot.translation));
}

/** The point that BLEND takes to `point`, by Cramer's rule. */
export function undoBlend(out: OutReals, point: usize): void {
  subtract(OFFSET.at(0), point, BLEND.at(PoseSlot.translation));
  for (let row = 0; row < 9; row += 3) cross(COFACTORS.at(row), BLEND.at((row + 3) % 9), BLEND.at((row + 6) % 9));
  const scale = 1 / dot(COFACTORS.at(0), BLEND.at(0));
  for (let axis = 0; axis < 3; axis++)
    out[axis] =
      scale * (COFACTORS[axis] * OFFSET[0] + COFACTORS[3 + axis] * OFFSET[1] + COFACTORS[6 + axis] * OFFSET[2]);
}

/** Gives a pose the translation that takes `from` to `to`. */
export function pinPose(pose: OutReals, from: usize, to: usize): void {
  rotate(pose.at(PoseSlot.translation), pose.at(0), from);
  subtract(pose.at(PoseSlot.translation), to, pose.at(PoseSlot.translation));
}

/** Starts each knot of a finer graph where the coarser one puts it, with the blend's rows made orthonormal. */
export function inheritPoses(fine: Graph, coarse: Graph): void {
  for (let knot = 0; knot < fine.knots.count; knot++) {
    const site = fine.knots.sites.at(PatchSlot.count * knot);
    const pose = fine.pose(knot);
    blendPoses(coarse, NEAR, SHARES, findShares(coarse.knots, site, true));
    applyPose(OFFSET.at(0), BLEND, site);
    normalise(BLEND.at(0));
    cross(BLEND.at(6), BLEND.at(0), BLEND.at(3));
    normalise(BLEND.at(6));
    cross(BLEND.at(3), BLEND.at(6), BLEND.at(0));
    for (let slot = 0; slot < PoseSlot.translation; slot++) pose[slot] = BLEND[slot];
    pinPose(pose, site, OFFSET.at(0));
  }
}

function bendPiece(graph: Graph, xyz: OutReals, first: i32, end: i32): void {
  for (let point = first; point < end; point++) {
    blendPoses(graph, NEAR, SHARES, findShares(graph.knots, xyz.at(3 * point), true));
    applyPose(xyz.at(3 * point), BLEND, xyz.at(3 * point));
  }
}

/** In place. */
export function bendPoints(graph: Graph, xyz: OutReals, xyzLength: i32): void {
  inPieces<Graph, OutReals>(graph, xyz, xyzLength / 3, bendPiece);
}
