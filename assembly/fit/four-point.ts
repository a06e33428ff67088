// Four-point congruent sets (Aiger, Mitra and Cohen-Or, 2008). A base is four patches whose two diagonals cross.
// A rigid move keeps where along each diagonal they cross, so two pairs of sites can be the base's image only if
// the points at those ratios coincide. Each such set gives a pose, which is scored on a sample of the moving surface.
import { OutInts, OutReals, Reals } from "../arrays";
import { findNearest } from "../search/bucket-search";
import { AXIS, ENTRY_BYTES, LEAF_BYTES, middleOf, orderEntries, TAG } from "./kd-order";
import { findPairs } from "./pair-search";
import {
  addScaled,
  cross,
  dot,
  moveCentres,
  NORMAL,
  normalise,
  PATCH_BYTES,
  PatchSlot,
  POSE_BYTES,
  put,
  rotate,
  squaredDistance,
  squaredOvershoot,
  subtract,
  TRANSLATION,
} from "./vectors";

const LEAST_NORMAL_COSINE = 0.85;
/** Sites are off within the surface, far less across it. Judging alike would favour a wide, loose overlap. */
const HEIGHT_WEIGHT = 9.0;
/** A witness whose normal is off by this sine scores nothing. */
const WIDEST_SINE = 0.4;
const BATCH: usize = 8;
/** A pose is dropped once it lags this many witnesses behind the pace of the best one. */
const ALLOWED_LAG = 2.0;
/** On flat shapes nearly every pair is like a diagonal. Runs of pairs are then left out, to try only so many sets. */
const MOST_COMBINATIONS = 4e7;
const PAIRS_IN_RUN: usize = 256;

const BASE_FRAME = memory.data(72, 16);
const FRAME = memory.data(72, 16);
const POSE = memory.data(<i32>POSE_BYTES, 16);
const SET = memory.data(16, 16);
const SIDES = memory.data(32, 16);
const CROSSING = memory.data(32, 16);
const DIAGONAL = memory.data(24, 16);
const VECTOR = memory.data(24, 16);
const MOVED = memory.data(<i32>BATCH * 24 + 16, 16);
const PARTNERS = memory.data(<i32>BATCH * 4, 16);
const DISTANCES = memory.data(<i32>BATCH * 8, 16);

@unmanaged
export class FourPointSearch {
  /** The fixed patches, and the address of their search tree. */
  fixed: Reals;
  tree: usize;
  /** From `orderSites`. They cover the fixed surface to within about the tolerance. */
  sites: Reals;
  sitesLength: i32;
  tolerance: f64;
  /** Moving patches that score a pose: a multiple of 8, in random order. */
  witnesses: Reals;
  witnessesLength: i32;
  /** Scratch: two addresses of sites for each pair like a diagonal, and a k-d entry for each like the first. */
  firstPairs: OutInts;
  firstPairsLength: i32;
  secondPairs: OutInts;
  crossings: OutReals;
  /** The best pose of the last base. */
  pose: OutReals;
}

// These last for one call of `matchBase`.
let search = changetype<FourPointSearch>(0);
let tolerance: f64 = 0;
let base: usize = 0;
let bestScore: f64 = 0;

function corner(index: usize): usize {
  return load<usize>(SET + index * 4);
}

/** Three axes, by rows, from the diagonals of SET. They follow the bisector, so that both diagonals count alike. */
function makeFrame(frame: usize): void {
  subtract(frame, corner(1), corner(0));
  subtract(frame + 24, corner(3), corner(2));
  normalise(frame);
  normalise(frame + 24);
  cross(frame + 48, frame, frame + 24);
  addScaled(frame, frame, 1, frame + 24);
  normalise(frame);
  normalise(frame + 48);
  cross(frame + 24, frame + 48, frame);
}

/** Leaves in POSE the move of the base onto SET, unless that turns a normal of the base away from its site's. */
function makePose(): bool {
  makeFrame(FRAME);
  for (let row: usize = 0; row < 3; row++) {
    const out = POSE + row * 24;
    put(out, 0, 0, 0);
    for (let axis: usize = 0; axis < 72; axis += 24)
      inline.always(addScaled(out, out, load<f64>(FRAME + axis + row * 8), BASE_FRAME + axis));
  }
  put(POSE + TRANSLATION, 0, 0, 0);
  for (let index: usize = 0; index < 4; index++) {
    rotate(VECTOR, POSE, base + index * PATCH_BYTES + NORMAL);
    if (!(abs(dot(VECTOR, corner(index) + NORMAL)) >= LEAST_NORMAL_COSINE)) return false;
    rotate(VECTOR, POSE, base + index * PATCH_BYTES);
    subtract(VECTOR, corner(index), VECTOR);
    addScaled(POSE + TRANSLATION, POSE + TRANSLATION, 0.25, VECTOR);
  }
  return true;
}

function scorePose(): void {
  const witnessCount = <usize>(search.witnessesLength / PatchSlot.count);
  let score: f64 = 0;
  for (let first: usize = 0; first < witnessCount; first += BATCH) {
    const patches = search.witnesses.at(0) + first * PATCH_BYTES;
    moveCentres(MOVED, POSE, patches, BATCH);
    findNearest(search.tree, MOVED, <i32>BATCH, PARTNERS, DISTANCES);
    for (let i: usize = 0; i < BATCH; i++) {
      const partner = search.fixed.at(0) + load<usize>(PARTNERS + i * 4) * PATCH_BYTES;
      inline.always(subtract(VECTOR, MOVED + i * 24, partner));
      const height = inline.always(dot(VECTOR, partner + NORMAL));
      const overshoot = inline.always(squaredOvershoot(partner, dot(VECTOR, VECTOR), height));
      const nearness = max(0, 1 - (HEIGHT_WEIGHT * height * height + overshoot) / (tolerance * tolerance));
      inline.always(rotate(VECTOR, POSE, patches + i * PATCH_BYTES + NORMAL));
      const cosine = inline.always(dot(VECTOR, partner + NORMAL));
      score += nearness * max(0, 1 - (1 - cosine * cosine) / (WIDEST_SINE * WIDEST_SINE));
    }
    if (score + ALLOWED_LAG < bestScore * <f64>(first + BATCH)) return;
  }
  if (score <= bestScore * <f64>witnessCount) return;
  bestScore = score / <f64>witnessCount;
  memory.copy(search.pose.at(0), POSE, POSE_BYTES);
}

/** Tries the first diagonal of `entry` with the second one in SET. */
function tryCrossing(entry: usize): void {
  if (inline.always(squaredDistance(entry, CROSSING)) > tolerance * tolerance) return;
  store<u64>(SET, load<u64>(load<usize>(entry, TAG)));
  // The diagonals have their lengths already; the four sides fix the angle between them.
  for (let side: usize = 0; side < 4; side++) {
    const found = sqrt(inline.always(squaredDistance(corner(side & 1), corner(2 + (side >> 1)))));
    if (abs(found - load<f64>(SIDES + side * 8)) > tolerance) return;
  }
  if (makePose()) scorePose();
}

function searchCrossings(first: usize, end: usize): void {
  while (end - first > LEAF_BYTES) {
    const middle = middleOf(first, end);
    const axis = load<usize>(middle, AXIS);
    const side = load<f64>(CROSSING + axis) - load<f64>(middle + axis);
    if (side < -tolerance) end = middle;
    else {
      if (side <= tolerance) {
        tryCrossing(middle);
        searchCrossings(first, middle);
      }
      first = middle + ENTRY_BYTES;
    }
  }
  for (let entry = first; entry < end; entry += ENTRY_BYTES) inline.always(tryCrossing(entry));
}

function placeCrossing(out: usize, pair: usize, ratio: f64): void {
  subtract(DIAGONAL, load<usize>(pair, 4), load<usize>(pair));
  addScaled(out, load<usize>(pair), ratio, DIAGONAL);
}

function startBase(): void {
  bestScore = 0;
  for (let index: usize = 0; index < 4; index++) store<usize>(SET + index * 4, base + index * PATCH_BYTES);
  makeFrame(BASE_FRAME);
  for (let side: usize = 0; side < 4; side++)
    store<f64>(SIDES + side * 8, sqrt(squaredDistance(corner(side & 1), corner(2 + (side >> 1)))));
}

function findPairsLike(ends: usize, pairs: usize): usize {
  const siteCount = <usize>(search.sitesLength / PatchSlot.count);
  return findPairs(ends, search.sites.at(0), siteCount, 0.6 * tolerance, pairs, <usize>search.firstPairsLength / 2);
}

/**
 * Tries a base of four patches, whose diagonals run from the first to the second and from the third to the fourth, and
 * cross at these ratios. Returns the best score, from 0 to 1, and stores its pose if that is above 0.
 */
export function matchBase(given: FourPointSearch, patches: Reals, firstRatio: f64, secondRatio: f64): f64 {
  search = given;
  tolerance = given.tolerance;
  base = patches.at(0);
  startBase();
  const firstPairs = given.firstPairs.at(0);
  const secondPairs = given.secondPairs.at(0);
  const firstCount = findPairsLike(base, firstPairs);
  const secondCount = findPairsLike(base + 2 * PATCH_BYTES, secondPairs);

  const crossings = given.crossings.at(0);
  for (let i: usize = 0; i < firstCount; i++) {
    placeCrossing(crossings + i * ENTRY_BYTES, firstPairs + i * 8, firstRatio);
    store<usize>(crossings + i * ENTRY_BYTES, firstPairs + i * 8, TAG);
  }
  orderEntries(crossings, crossings + firstCount * ENTRY_BYTES);

  const stride = PAIRS_IN_RUN * <usize>max(1, ceil((<f64>firstCount * <f64>secondCount) / MOST_COMBINATIONS));
  for (let first: usize = 0; first < secondCount; first += stride) {
    for (let i = first; i < min(secondCount, first + PAIRS_IN_RUN); i++) {
      store<u64>(SET, load<u64>(secondPairs + i * 8), 8);
      placeCrossing(CROSSING, secondPairs + i * 8, secondRatio);
      searchCrossings(crossings, crossings + firstCount * ENTRY_BYTES);
    }
  }
  return bestScore;
}
