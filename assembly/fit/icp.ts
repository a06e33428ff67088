// One iteration of point-to-plane ICP: `addMatches` over all moving patches, then `stepPose`. It minimises
//
//   E = sum of w h^2,   h = (p - q) . n,   w = A c^2 (1 - (h^2 + o^2) / reach^2)^2,
//
// over the moved centres p, each with its area A and its nearest fixed centre q. c is the cosine between their normals,
// n the mean of those, and o how far p lies beyond the rim of q's patch. The last factor is Tukey's biweight, and 0
// beyond the reach. The objective is Chen and Medioni's (Image and Vision Computing 10, 1992), in the reweighted form
// of Open3D's tutorial "Robust kernels", but with the mean normal for q's.
//
// With w and n held, a step x solves H x = -g, where H = sum of w J J^T, g = sum of w h J, and
// J = ((p - pivot) x n / lever, n). So x is a rotation about the pivot, as the arc at the lever, and a translation.
import { OutReals, Reals } from "../arrays";
import { findNearest } from "../search/bucket-search";
import { ENTRY_BYTES, TAG } from "./kd-order";
import { findClosest } from "./kd-search";
import {
  addScaled,
  copyVector,
  cross,
  dot,
  moveCentres,
  NORMAL,
  normalise,
  PatchSlot,
  put,
  rotate,
  scale,
  squaredOvershoot,
  subtract,
  TRANSLATION,
  WEIGHT,
} from "./vectors";

const UNKNOWNS: usize = 6;
const ROW_BYTES = UNKNOWNS * 8;
/** From one entry of a diagonal to the next. */
const DIAGONAL_BYTES = ROW_BYTES + 8;

@unmanaged
export class IcpState {
  pose: OutReals;
  /** The moving surface's centre, and where the pose of this pass puts it. */
  centre: Reals;
  pivot: OutReals;
  lever: f64;
  /** Matches farther apart do not count. */
  reach: f64;
  /** A further factor on the next match's weight, and the h of the last one. */
  trust: f64;
  height: f64;
  /** The area of all patches, of those within reach, and of those right above the fixed surface but out of reach. */
  total: f64;
  matched: f64;
  clashing: f64;
  /** The sum of A h^2 over the matched patches. */
  squares: f64;
  gradient: OutReals;
  /** H, 6 x 6. */
  hessian: OutReals;
  /** As solved for, before the stretch. */
  lastStep: OutReals;
  /** 0 before the first step. */
  lastStretch: f64;
}

const BATCH = 256;
const MOVED = memory.data(BATCH * 24 + 16, 16);
const PARTNERS = memory.data(BATCH * 4, 16);
const DISTANCES = memory.data(BATCH * 8, 16);
const OFFSET = memory.data(24, 16);
const OWN_NORMAL = memory.data(24, 16);
/** J of the match being added. */
const ROW = memory.data(<i32>ROW_BYTES, 16);
const STEP = memory.data(<i32>ROW_BYTES, 16);
const FACTORS = memory.data(<i32>(UNKNOWNS * ROW_BYTES), 16);
const ROTATION = memory.data(72, 16);

function add(at: usize, value: f64): void {
  store<f64>(at, load<f64>(at) + value);
}

function addRow(sums: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  v128.store(sums, f64x2.add(v128.load(sums), f64x2.mul(factors, v128.load(ROW))));
  v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.mul(factors, v128.load(ROW, 16))), 16);
  v128.store(sums, f64x2.add(v128.load(sums, 32), f64x2.mul(factors, v128.load(ROW, 32))), 32);
}

/** Adds factor a b^T to a 6 x 6 matrix. */
export function addOuterProduct(matrix: usize, factor: f64, a: usize, b: usize): void {
  memory.copy(ROW, b, ROW_BYTES);
  for (let row: usize = 0; row < UNKNOWNS; row++)
    inline.always(addRow(matrix + row * ROW_BYTES, factor * load<f64>(a + row * 8)));
}

/** Stores J for a moved point and a direction. */
export function placeRow(state: IcpState, row: usize, point: usize, normal: usize): void {
  const pivot = state.pivot.at(0);
  const lever = state.lever;
  inline.always(subtract(OFFSET, point, pivot));
  inline.always(cross(row, OFFSET, normal));
  inline.always(scale(row, 1 / lever));
  inline.always(copyVector(row + 24, normal));
}

/** `point` lies on the moved `patch` and `found` on `partner`. Returns w. */
export function addMatch(state: IcpState, area: f64, point: usize, patch: usize, found: usize, partner: usize): f64 {
  const reach = state.reach;
  const pose = state.pose.at(0);
  const normal = ROW + 24;
  inline.always(rotate(OWN_NORMAL, pose, patch + NORMAL));
  const agreement = inline.always(dot(OWN_NORMAL, partner + NORMAL));
  // Two points of one smooth surface lie level along the mean of their normals, whatever its curvature.
  inline.always(addScaled(normal, partner + NORMAL, agreement, OWN_NORMAL));
  inline.always(normalise(normal));
  inline.always(subtract(OFFSET, point, found));
  const height = inline.always(dot(OFFSET, normal));
  const overshoot = inline.always(squaredOvershoot(partner, dot(OFFSET, OFFSET), height));
  const nearness = 1 - (height * height + overshoot) / (reach * reach);
  state.total += area;
  state.height = height;
  if (nearness <= 0) {
    if (overshoot === 0) state.clashing += area;
    return 0;
  }
  state.matched += area;
  state.squares += area * height * height;
  // Surfaces that cross instead of lying on each other count less.
  const weight = area * nearness * nearness * agreement * agreement * state.trust;
  const gradient = state.gradient.at(0);
  const hessian = state.hessian.at(0);
  inline.always(placeRow(state, ROW, point, normal));
  inline.always(addRow(gradient, weight * height));
  for (let row: usize = 0; row < UNKNOWNS; row++)
    inline.always(addRow(hessian + row * ROW_BYTES, weight * load<f64>(ROW + row * 8)));
  return weight;
}

/** Sets the sums to zero, for a new pass. */
export function startMatches(state: IcpState, reach: f64): void {
  state.reach = reach;
  state.trust = 1;
  state.total = state.matched = state.clashing = state.squares = 0;
  memory.fill(state.gradient.at(0), 0, ROW_BYTES);
  memory.fill(state.hessian.at(0), 0, UNKNOWNS * ROW_BYTES);
  moveCentres(state.pivot.at(0), state.pose.at(0), state.centre.at(0), 1);
}

/**
 * The position of the centre in `tree` that is nearest to the moved patch `at` of `count`. A pass must ask for them in
 * order, as they are found in batches.
 */
export function partnerOf(state: IcpState, tree: usize, patches: Reals, at: i32, count: i32): i32 {
  if (at % BATCH === 0) {
    const size = min(BATCH, count - at);
    moveCentres(MOVED, state.pose.at(0), patches.at(PatchSlot.count * at), size);
    findNearest(tree, MOVED, size, PARTNERS, DISTANCES);
  }
  return load<i32>(PARTNERS + <usize>(at % BATCH) * 4);
}

/** Where the patch lies whose partner was just asked for. */
export function movedCentre(at: i32): usize {
  return MOVED + <usize>(at % BATCH) * 24;
}

/** Matches moving patches with the fixed ones in `tree` and adds to the sums. */
export function addMatches(state: IcpState, tree: usize, fixed: Reals, moving: Reals, movingLength: i32): void {
  const count = movingLength / PatchSlot.count;
  for (let at = 0; at < count; at++) {
    const partner = fixed.at(PatchSlot.count * inline.always(partnerOf(state, tree, moving, at, count)));
    const patch = moving.at(PatchSlot.count * at);
    addMatch(state, load<f64>(patch, WEIGHT), inline.always(movedCentre(at)), patch, partner, partner);
  }
}

/**
 * The same for the entries of two covered clouds, which weigh alike. Those on weightless patches are strays.
 * A point on the fixed surface lies within `spacing` of an entry.
 */
export function addPointMatches(
  state: IcpState,
  fixed: Reals,
  fixedLength: i32,
  moving: Reals,
  movingLength: i32,
  spacing: f64,
): void {
  const pose = state.pose.at(0);
  for (let entry = moving.at(0); entry < moving.at(movingLength); entry += ENTRY_BYTES) {
    const patch = load<usize>(entry, TAG);
    if (load<f64>(patch, WEIGHT) === 0) continue;
    inline.always(moveCentres(MOVED, pose, entry, 1));
    const found = findClosest(fixed.at(0), fixed.at(fixedLength), MOVED, state.reach + spacing);
    if (found !== 0 && load<f64>(load<usize>(found, TAG), WEIGHT) > 0)
      addMatch(state, 1, MOVED, patch, found, load<usize>(found, TAG));
  }
}

/** Gauss-Jordan elimination; the damped matrix is positive definite and needs no pivoting. */
function solveStep(state: IcpState, damping: f64): void {
  memory.copy(FACTORS, state.hessian.at(0), UNKNOWNS * ROW_BYTES);
  for (let row: usize = 0; row < UNKNOWNS; row++) {
    add(FACTORS + row * DIAGONAL_BYTES, damping);
    store<f64>(STEP + row * 8, -load<f64>(state.gradient.at(0) + row * 8));
  }
  for (let pivot: usize = 0; pivot < UNKNOWNS; pivot++) {
    for (let row: usize = 0; row < UNKNOWNS; row++) {
      if (row === pivot) continue;
      const factor = -load<f64>(FACTORS + row * ROW_BYTES + pivot * 8) / load<f64>(FACTORS + pivot * DIAGONAL_BYTES);
      for (let at: usize = 0; at < ROW_BYTES; at += 8)
        add(FACTORS + row * ROW_BYTES + at, factor * load<f64>(FACTORS + pivot * ROW_BYTES + at));
      add(STEP + row * 8, factor * load<f64>(STEP + pivot * 8));
    }
  }
  for (let row: usize = 0; row < UNKNOWNS; row++)
    store<f64>(STEP + row * 8, load<f64>(STEP + row * 8) / load<f64>(FACTORS + row * DIAGONAL_BYTES));
}

/** Leaves in ROTATION the rotation of the quaternion (1, x, y, z). */
function makeRotation(x: f64, y: f64, z: f64): void {
  const k = 2 / (1 + x * x + y * y + z * z);
  put(ROTATION, 1 - k * (y * y + z * z), k * (x * y - z), k * (x * z + y));
  put(ROTATION + 24, k * (x * y + z), 1 - k * (x * x + z * z), k * (y * z - x));
  put(ROTATION + 48, k * (x * z - y), k * (y * z + x), 1 - k * (x * x + y * y));
}

/**
 * Noise in the normals makes a weakly held direction seem firm, so that each step covers only a small part of the
 * way. Two steps in one line tell how small.
 */
function stretchOfStep(state: IcpState, length: f64, most: f64): f64 {
  const last = state.lastStep.at(0);
  const lastSquared = dot(last, last) + dot(last + 24, last + 24);
  const along = dot(last, STEP) + dot(last + 24, STEP + 24);
  const lastStretch = state.lastStretch;
  if (lastStretch === 0 || !(along * along > 0.9 * lastSquared * length * length)) return 1;
  const left = along / lastSquared;
  return left >= 1 ? min(most, 2 * lastStretch) : max(1, min(most, lastStretch / (1 - left)));
}

/**
 * Moves the pose by the step that the sums ask for, at most by the reach, and returns the step's length.
 * `damping`, a share of H's trace, holds the directions still that the surfaces leave free.
 * Steps that creep along one line are stretched by up to `mostStretch`.
 */
export function stepPose(state: IcpState, damping: f64, mostStretch: f64): f64 {
  let trace: f64 = 0;
  for (let row: usize = 0; row < UNKNOWNS; row++) trace += load<f64>(state.hessian.at(0) + row * DIAGONAL_BYTES);
  if (trace === 0) return 0;
  solveStep(state, damping * trace);
  const length = sqrt(dot(STEP, STEP) + dot(STEP + 24, STEP + 24));
  const share = min(stretchOfStep(state, length, mostStretch), state.reach / length);
  memory.copy(state.lastStep.at(0), STEP, ROW_BYTES);
  state.lastStretch = share;
  scale(STEP, share / (2 * state.lever));
  makeRotation(load<f64>(STEP), load<f64>(STEP, 8), load<f64>(STEP, 16));
  const pose = state.pose.at(0);
  for (let column = pose; column < pose + 24; column += 8) {
    put(OFFSET, load<f64>(column), load<f64>(column, 24), load<f64>(column, 48));
    for (let row: usize = 0; row < 72; row += 24) store<f64>(column + row, dot(ROTATION + row, OFFSET));
  }
  rotate(OFFSET, pose, state.centre.at(0));
  subtract(pose + TRANSLATION, state.pivot.at(0), OFFSET);
  addScaled(pose + TRANSLATION, pose + TRANSLATION, share, STEP + 24);
  return share * length;
}
