// One iteration of point-to-plane ICP: `addMatches` over all moving patches, then `stepPose`.
// The unknowns are a turn about PIVOT, times LEVER so that it is a length too, and a shift.
import { findNearest } from "../search/bucket-search";
import { ENTRY_BYTES, TAG } from "./kd-order";
import { findClosest } from "./kd-search";
import {
  addScaled,
  cross,
  dot,
  moveCentres,
  NORMAL,
  normalise,
  PATCH_BYTES,
  put,
  SHIFT,
  scale,
  squaredOvershoot,
  subtract,
  turn,
  WEIGHT,
} from "./vectors";

// The state, by byte offset. It starts with the pose. The driver zeroes TOTAL to STIFFNESS before a pass.
const CENTRE: usize = 96; // Of the moving surface, unmoved.
const LEVER = 120;
const REACH = 128; // Matches farther apart do not count.
const SPACING = 136; // Of the fixed cloud: a point on its surface has one of its points this near.
const TOTAL = 144; // Weight of all patches,
const MATCHED = 152; // of those within reach,
const CLASHING = 160; // and of those right above the fixed surface, but out of reach.
const SQUARES = 168; // Weighted squared heights of the matched.
const GRADIENT: usize = 176;
const STIFFNESS: usize = 224; // 6 x 6.
const LAST_STEP: usize = 512; // As solved for, before the stretch.
const LAST_STRETCH = 560; // 0 before the first step.

const BATCH: usize = 256;
const MOVED = memory.data(256 * 24 + 16, 16);
const PARTNERS = memory.data(256 * 4, 16);
const DISTANCES = memory.data(256 * 8, 16);
const PIVOT = memory.data(24, 16);
const OFFSET = memory.data(24, 16);
const OWN_NORMAL = memory.data(24, 16);
/** How a match's height changes with the unknowns: the moment of its normal, then the normal. */
const ROW = memory.data(48, 16);
const STEP = memory.data(48, 16);
const FACTORS = memory.data(36 * 8, 16);
const TURN = memory.data(72, 16);

function add(at: usize, value: f64): void {
  store<f64>(at, load<f64>(at) + value);
}

function addRow(sums: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  v128.store(sums, f64x2.add(v128.load(sums), f64x2.mul(factors, v128.load(ROW))));
  v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.mul(factors, v128.load(ROW, 16))), 16);
  v128.store(sums, f64x2.add(v128.load(sums, 32), f64x2.mul(factors, v128.load(ROW, 32))), 32);
}

/** `point` lies on the moved `patch` and `found` on `partner`. */
function addMatch(state: usize, area: f64, point: usize, patch: usize, found: usize, partner: usize): void {
  const reach = load<f64>(state, REACH);
  const normal = ROW + 24;
  inline.always(turn(OWN_NORMAL, state, patch + NORMAL));
  const agreement = inline.always(dot(OWN_NORMAL, partner + NORMAL));
  // Two points of one smooth surface lie level along the mean of their normals, whatever its curvature.
  inline.always(addScaled(normal, partner + NORMAL, agreement, OWN_NORMAL));
  inline.always(normalise(normal));
  inline.always(subtract(OFFSET, point, found));
  const height = inline.always(dot(OFFSET, normal));
  const overshoot = inline.always(squaredOvershoot(partner, dot(OFFSET, OFFSET), height));
  const nearness = 1 - (height * height + overshoot) / (reach * reach);
  add(state + TOTAL, area);
  if (nearness <= 0) {
    if (overshoot === 0) add(state + CLASHING, area);
    return;
  }
  add(state + MATCHED, area);
  add(state + SQUARES, area * height * height);
  // Tukey's biweight, and less for surfaces that cross instead of lying on each other.
  const weight = area * nearness * nearness * agreement * agreement;
  inline.always(subtract(OFFSET, point, PIVOT));
  inline.always(cross(ROW, OFFSET, normal));
  inline.always(scale(ROW, 1 / load<f64>(state, LEVER)));
  inline.always(addRow(state + GRADIENT, weight * height));
  for (let row: usize = 0; row < 6; row++)
    inline.always(addRow(state + STIFFNESS + row * 48, weight * load<f64>(ROW + row * 8)));
}

/** Matches moving patches with the fixed ones in `tree` and adds to the sums. */
export function addMatches(state: usize, tree: usize, fixed: usize, moving: usize, count: usize): void {
  moveCentres(PIVOT, state, state + CENTRE, 1);
  for (let first: usize = 0; first < count; first += BATCH) {
    const size = min(BATCH, count - first);
    const patches = moving + first * PATCH_BYTES;
    moveCentres(MOVED, state, patches, size);
    findNearest(tree, MOVED, <i32>size, PARTNERS, DISTANCES);
    for (let i: usize = 0; i < size; i++) {
      const partner = fixed + load<usize>(PARTNERS + i * 4) * PATCH_BYTES;
      const patch = patches + i * PATCH_BYTES;
      addMatch(state, load<f64>(patch, WEIGHT), MOVED + i * 24, patch, partner, partner);
    }
  }
}

/** The same for the single points of two covered clouds, which weigh alike. Points on weightless patches are strays. */
export function addPointMatches(state: usize, fixed: usize, fixedEnd: usize, moving: usize, movingEnd: usize): void {
  moveCentres(PIVOT, state, state + CENTRE, 1);
  for (let entry = moving; entry < movingEnd; entry += ENTRY_BYTES) {
    const patch = load<usize>(entry, TAG);
    if (load<f64>(patch, WEIGHT) === 0) continue;
    inline.always(moveCentres(MOVED, state, entry, 1));
    const found = findClosest(fixed, fixedEnd, MOVED, load<f64>(state, REACH) + load<f64>(state, SPACING));
    if (found !== 0 && load<f64>(load<usize>(found, TAG), WEIGHT) > 0)
      addMatch(state, 1, MOVED, patch, found, load<usize>(found, TAG));
  }
}

/** Gauss-Jordan elimination; the damped matrix is positive definite and needs no pivoting. */
function solveStep(state: usize, damping: f64): void {
  memory.copy(FACTORS, state + STIFFNESS, 36 * 8);
  for (let row: usize = 0; row < 6; row++) {
    add(FACTORS + row * 56, damping);
    store<f64>(STEP + row * 8, -load<f64>(state + GRADIENT + row * 8));
  }
  for (let pivot: usize = 0; pivot < 6; pivot++) {
    for (let row: usize = 0; row < 6; row++) {
      if (row === pivot) continue;
      const factor = -load<f64>(FACTORS + row * 48 + pivot * 8) / load<f64>(FACTORS + pivot * 56);
      for (let at: usize = 0; at < 48; at += 8)
        add(FACTORS + row * 48 + at, factor * load<f64>(FACTORS + pivot * 48 + at));
      add(STEP + row * 8, factor * load<f64>(STEP + pivot * 8));
    }
  }
  for (let row: usize = 0; row < 6; row++)
    store<f64>(STEP + row * 8, load<f64>(STEP + row * 8) / load<f64>(FACTORS + row * 56));
}

/** Leaves in TURN the rotation of the quaternion (1, x, y, z). */
function makeTurn(x: f64, y: f64, z: f64): void {
  const k = 2 / (1 + x * x + y * y + z * z);
  put(TURN, 1 - k * (y * y + z * z), k * (x * y - z), k * (x * z + y));
  put(TURN + 24, k * (x * y + z), 1 - k * (x * x + z * z), k * (y * z - x));
  put(TURN + 48, k * (x * z - y), k * (y * z + x), 1 - k * (x * x + y * y));
}

/**
 * Noise in the normals feigns stiffness, so along a weakly held direction each step covers only a small part of the
 * way. Two steps in one line tell how small.
 */
function stretchOfStep(state: usize, length: f64, most: f64): f64 {
  const last = state + LAST_STEP;
  const lastSquared = dot(last, last) + dot(last + 24, last + 24);
  const along = dot(last, STEP) + dot(last + 24, STEP + 24);
  const lastStretch = load<f64>(state, LAST_STRETCH);
  if (lastStretch === 0 || !(along * along > 0.9 * lastSquared * length * length)) return 1;
  const left = along / lastSquared;
  return left >= 1 ? min(most, 2 * lastStretch) : max(1, min(most, lastStretch / (1 - left)));
}

/**
 * Moves the pose by the step that the sums ask for, at most by the reach, and returns the step's length.
 * `damping`, a share of the stiffness, holds the directions still that the surfaces leave free.
 * Steps that creep along one line are stretched by up to `mostStretch`.
 */
export function stepPose(state: usize, damping: f64, mostStretch: f64): f64 {
  let trace: f64 = 0;
  for (let row: usize = 0; row < 6; row++) trace += load<f64>(state + STIFFNESS + row * 56);
  if (trace === 0) return 0;
  solveStep(state, damping * trace);
  const length = sqrt(dot(STEP, STEP) + dot(STEP + 24, STEP + 24));
  const share = min(stretchOfStep(state, length, mostStretch), load<f64>(state, REACH) / length);
  memory.copy(state + LAST_STEP, STEP, 48);
  store<f64>(state, share, LAST_STRETCH);
  scale(STEP, share / (2 * load<f64>(state, LEVER)));
  makeTurn(load<f64>(STEP), load<f64>(STEP, 8), load<f64>(STEP, 16));
  for (let column = state; column < state + 24; column += 8) {
    put(OFFSET, load<f64>(column), load<f64>(column, 24), load<f64>(column, 48));
    for (let row: usize = 0; row < 72; row += 24) store<f64>(column + row, dot(TURN + row, OFFSET));
  }
  turn(OFFSET, state, state + CENTRE);
  subtract(state + SHIFT, PIVOT, OFFSET);
  addScaled(state + SHIFT, state + SHIFT, share, STEP + 24);
  return share * length;
}
