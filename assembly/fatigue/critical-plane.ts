// The plane with the highest score, for many locations: screen the grid, score what is left, climb from the best.
import { climb, peakX, peakY, peakZ } from "./plane-climb";
import { BOUND, DISTINCT, GROUP_BYTES, groups, groupsEnd, normals } from "./plane-grid";
import { amplitudeOn, criterion, largestStress, STRAIN_RANGE, scoreOn, setCycle, stateCount } from "./plane-score";
import { ROUNDING, scoreSize, screenPlanes } from "./plane-screen";

const MOST_CLIMBS = 24;
/** Strain ranges this close are equal, and the larger stress decides. */
const SAME_RANGE: f64 = 1e-9;

/** The current result: score, largest normal stress, amplitude, and x y z of the normal. */
let result: usize = 0;
let topScore: f64 = 0;

/** Keeps a plane if it is the best so far, and returns its score. */
function consider(x: f64, y: f64, z: f64): f64 {
  const score = scoreOn(x, y, z);
  let better = score > topScore;
  topScore = max(topScore, score);
  if (criterion === STRAIN_RANGE) {
    const least = topScore * (1 - SAME_RANGE);
    better = score >= least && (load<f64>(result) < least || largestStress > load<f64>(result, 8));
  }
  if (!better) return score;
  v128.store(result, f64x2(score, largestStress));
  v128.store(result, f64x2(x, y), 24);
  store<f64>(result, z, 40);
  return score;
}

function considerGridPlane(normal: usize): f64 {
  return consider(load<f64>(normal), load<f64>(normal, 8), load<f64>(normal, 16));
}

function normalOf(group: usize, lanes: i32): usize {
  return normals + 24 * (((group - groups) / GROUP_BYTES) * 16 + <usize>ctz(lanes));
}

function lanesReaching(group: usize, least: v128): i32 {
  const at = group + BOUND;
  const front = i16x8.narrow_i32x4_s(f32x4.ge(v128.load(at), least), f32x4.ge(v128.load(at, 16), least));
  const back = i16x8.narrow_i32x4_s(f32x4.ge(v128.load(at, 32), least), f32x4.ge(v128.load(at, 48), least));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(front, back)) & load<i32>(group, DISTINCT);
}

function leastBound(margin: f64): v128 {
  return f32x4.splat(<f32>(scoreSize > 1e-300 ? topScore / scoreSize - margin - ROUNDING : -Infinity));
}

/** Scores the planes that can lie within `margin` of the best, and lists them as score and normal. Returns the list's end. */
function searchGrid(margin: f64, list: usize): usize {
  const top = f32x4.splat(<f32>screenPlanes(margin));
  let group = groups;
  while (group + GROUP_BYTES < groupsEnd && inline.always(lanesReaching(group, top)) === 0) group += GROUP_BYTES;
  // The most promising plane goes first, since its score rules out nearly all others.
  const first = normalOf(group, lanesReaching(group, top) | 0x8000);
  store<f64>(list, considerGridPlane(first));
  store<usize>(list, first, 8);
  let end = list + 16;
  if (scoreSize === 0 && criterion !== STRAIN_RANGE) return end;
  let least = leastBound(margin);
  for (group = groups; group < groupsEnd; group += GROUP_BYTES) {
    for (let lanes = inline.always(lanesReaching(group, least)); lanes !== 0; lanes &= lanes - 1) {
      const normal = normalOf(group, lanes);
      if (normal === first) continue;
      store<f64>(end, considerGridPlane(normal));
      store<usize>(end, normal, 8);
      end += 16;
      least = leastBound(margin);
    }
  }
  return end;
}

/** Climbs from the best listed planes. The grid crowds at its pole, so planes close to an earlier start are left out. */
function refine(list: usize, end: usize, spacing: f64, margin: f64): void {
  const close = 1 - (spacing * spacing) / 8;
  for (let round = 0; round < MOST_CLIMBS; round++) {
    let start = list;
    for (let at = list; at < end; at += 16) if (load<f64>(at) > load<f64>(start)) start = at;
    if (load<f64>(start) < topScore - margin * scoreSize) return;
    const x = load<f64>(load<usize>(start, 8));
    const y = load<f64>(load<usize>(start, 8), 8);
    const z = load<f64>(load<usize>(start, 8), 16);
    climb(x, y, z, spacing, scoreSize);
    consider(peakX, peakY, peakZ);
    for (let at = list; at < end; at += 16) {
      const normal = load<usize>(at, 8);
      if (abs(x * load<f64>(normal) + y * load<f64>(normal, 8) + z * load<f64>(normal, 16)) > close)
        store<f64>(at, -Infinity);
    }
  }
}

/**
 * Stores six results for each of `count` locations, which have `stateCount` tensors each. `list` has space for 16 bytes
 * a plane. `spacing` is that of the grid in radians if the best planes are to be refined, else 0.
 */
export function findCriticalPlanes(
  stresses: usize,
  strains: usize,
  count: i32,
  spacing: f64,
  list: usize,
  out: usize,
): void {
  // A peak lies within spacing / sqrt(2) of a grid plane, and a score falls at most as size x cos(2 x angle).
  const margin = spacing * spacing;
  for (let location: usize = 0; location < <usize>count; location++) {
    const offset = location * 48 * <usize>stateCount;
    setCycle(stresses + offset, strains + offset);
    result = out + 48 * location;
    topScore = -Infinity;
    store<f64>(result, -Infinity);
    const end = searchGrid(margin, list);
    if (spacing > 0 && scoreSize > 1e-300) refine(list, end, spacing, margin);
    store<f64>(result, amplitudeOn(load<f64>(result, 24), load<f64>(result, 32), load<f64>(result, 40)), 16);
  }
}

/** For each location, state i is the sum over j of factors[i][j] x case j. */
export function combineCases(cases: usize, count: i32, caseCount: i32, factors: usize, out: usize): void {
  let to = out;
  for (let location: usize = 0; location < <usize>count; location++) {
    const first = cases + 48 * location * <usize>caseCount;
    let factor = factors;
    for (let state = 0; state < stateCount; state++, to += 48) {
      let a = f64x2.splat(0);
      let b = f64x2.splat(0);
      let c = f64x2.splat(0);
      for (let at = first; at < first + 48 * <usize>caseCount; at += 48, factor += 8) {
        const weight = v128.load64_splat(factor);
        a = f64x2.add(a, f64x2.mul(weight, v128.load(at)));
        b = f64x2.add(b, f64x2.mul(weight, v128.load(at, 16)));
        c = f64x2.add(c, f64x2.mul(weight, v128.load(at, 32)));
      }
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
    }
  }
}
