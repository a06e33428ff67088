// Weights for a place among the points of the neighbourhood. They are never negative and add up to 1, so a blend
// stays in its donors' range. Lengths are in units of the middle face's diagonal.
import { MOST_POINTS, PLACES, size } from "./neighbourhood";

/** Three points (u32) and their weights, as chosen last. */
export const CHOSEN = memory.data(12, 16);
export const WEIGHTS = memory.data(24, 16);

/** Of each point: x and y from the place, and the squared distance. */
const OFFSETS = memory.data(MOST_POINTS * 32, 16);
const NOISE: f64 = 1e-11;
const MOST_EXCHANGES = 32;

let nearest: u32 = 0;

function x(point: u32): f64 {
  return load<f64>(OFFSETS + point * 32);
}

function y(point: u32): f64 {
  return load<f64>(OFFSETS + point * 32, 8);
}

function square(point: u32): f64 {
  return load<f64>(OFFSETS + point * 32, 16);
}

function cross(a: u32, b: u32): f64 {
  return x(a) * y(b) - y(a) * x(b);
}

function choose(a: u32, b: u32, c: u32, weightB: f64, weightC: f64): void {
  store<u32>(CHOSEN, a);
  store<u32>(CHOSEN, b, 4);
  store<u32>(CHOSEN, c, 8);
  store<f64>(WEIGHTS, 1 - weightB - weightC);
  store<f64>(WEIGHTS, weightB, 8);
  store<f64>(WEIGHTS, weightC, 16);
}

/** Sets the place, and chooses the nearest point alone. True if the two coincide. */
export function chooseNearest(placeX: f64, placeY: f64): bool {
  const place = f64x2(placeX, placeY);
  const count = size;
  let least = f64x2.splat(Infinity);
  let best = nearest;
  for (let point: u32 = 0; point < count; point++) {
    const offset = f64x2.sub(v128.load(PLACES + point * 16), place);
    const squares = f64x2.mul(offset, offset);
    const sum = f64x2.add(squares, v128.shuffle<f64>(squares, squares, 1, 0));
    v128.store(OFFSETS + point * 32, offset);
    v128.store64_lane(OFFSETS + point * 32, sum, 0, 16);
    best = select<u32>(point, best, f64x2.extract_lane(sum, 0) < f64x2.extract_lane(least, 0));
    least = f64x2.pmin(least, sum);
  }
  nearest = best;
  choose(nearest, nearest, nearest, 0, 0);
  return f64x2.extract_lane(least, 0) < NOISE * NOISE;
}

/**
 * Exchanges corners of a counter-clockwise triangle around the place until no point lies in its circumcircle. That
 * is the simplex method for the least sum of weight x squared distance, which bounds the error for a curved field.
 */
function chooseDelaunay(a: u32, b: u32, c: u32): void {
  for (let round = 0; ; round++) {
    const bx = x(b) - x(a);
    const by = y(b) - y(a);
    const cx = x(c) - x(a);
    const cy = y(c) - y(a);
    const scale = 1 / (bx * cy - by * cx);
    const weightB = (y(a) * cx - x(a) * cy) * scale;
    const weightC = (x(a) * by - y(a) * bx) * scale;
    // The plane through the three squared distances: a point below it is inside the circle.
    const slopeX = ((square(b) - square(a)) * cy - (square(c) - square(a)) * by) * scale;
    const slopeY = ((square(c) - square(a)) * bx - (square(b) - square(a)) * cx) * scale;
    let deepest = f64x2.splat(square(a) - slopeX * x(a) - slopeY * y(a) - 1e-9);
    let entering = a;
    for (let point: u32 = 0; point < size; point++) {
      const depth = square(point) - slopeX * x(point) - slopeY * y(point);
      entering = select<u32>(point, entering, depth < f64x2.extract_lane(deepest, 0));
      deepest = f64x2.pmin(deepest, f64x2.splat(depth));
    }
    if (entering === a || entering === b || entering === c || round === MOST_EXCHANGES) {
      choose(a, b, c, weightB, weightC);
      return;
    }
    // The corner whose weight runs out first makes way.
    const takesB = ((x(entering) - x(a)) * cy - (y(entering) - y(a)) * cx) * scale;
    const takesC = ((y(entering) - y(a)) * bx - (x(entering) - x(a)) * by) * scale;
    const takesA = 1 - takesB - takesC;
    const lastsA = takesA > 1e-9 ? max(0, 1 - weightB - weightC) / takesA : Infinity;
    const lastsB = takesB > 1e-9 ? max(0, weightB) / takesB : Infinity;
    const lastsC = takesC > 1e-9 ? max(0, weightC) / takesC : Infinity;
    if (lastsA <= lastsB && lastsA <= lastsC) a = entering;
    else if (lastsB <= lastsC) b = entering;
    else c = entering;
  }
}

/** Twice the area, if they run counter-clockwise. */
function spanOf(a: u32, b: u32, c: u32): f64 {
  return (x(b) - x(a)) * (y(c) - y(a)) - (y(b) - y(a)) * (x(c) - x(a));
}

/** Chooses the Delaunay triangle around the place, in which a linear field is exact. False if there is none. */
export function chooseTriangle(): bool {
  // Seen from the place, the points that are turned farthest from the nearest one, to the left and to the right.
  // The two are found side by side in the lanes of vectors: with y mirrored, the right one is a left one too.
  const mirror = f64x2(1, -1);
  const nearestX = f64x2.splat(x(nearest));
  const nearestY = f64x2.mul(f64x2.splat(y(nearest)), mirror);
  const inLine = f64x2.splat(NOISE * sqrt(square(nearest)));
  let farthestX = nearestX;
  let farthestY = nearestY;
  let farthest = i32x4.splat(nearest);
  let opposite = nearest;
  const count = size;
  for (let point: u32 = 0; point < count; point++) {
    const ownX = v128.load64_splat(OFFSETS + point * 32);
    const ownY = f64x2.mul(v128.load64_splat(OFFSETS + point * 32, 8), mirror);
    const isAside = f64x2.gt(f64x2.sub(f64x2.mul(nearestX, ownY), f64x2.mul(nearestY, ownX)), inLine);
    const isFarther = v128.and(isAside, f64x2.gt(f64x2.mul(farthestX, ownY), f64x2.mul(farthestY, ownX)));
    farthestX = v128.bitselect(ownX, farthestX, isFarther);
    farthestY = v128.bitselect(ownY, farthestY, isFarther);
    farthest = v128.bitselect(i32x4.splat(point), farthest, isFarther);
    const along = f64x2.add(f64x2.mul(ownX, nearestX), f64x2.mul(ownY, nearestY));
    opposite = select<u32>(point, opposite, (i64x2.bitmask(isAside) | <i32>(f64x2.extract_lane(along, 0) >= 0)) === 0);
  }
  const left = <u32>i32x4.extract_lane(farthest, 0);
  const right = <u32>i32x4.extract_lane(farthest, 2);
  // From a place that misses a row of points by rounding alone, its near points lie in line and its far ones aside.
  if (spanOf(nearest, left, opposite) > 1e-6) chooseDelaunay(nearest, left, opposite);
  else if (spanOf(nearest, opposite, right) > 1e-6) chooseDelaunay(nearest, opposite, right);
  else if (cross(left, right) >= 0 && spanOf(nearest, left, right) > 1e-14) chooseDelaunay(nearest, left, right);
  else return false;
  return true;
}

/**
 * Along a rim, chooses a line from the nearest point, and holds the values across it. With `hasTriangle`, the chosen
 * triangle stays unless it is a sliver, which reaches far along the rim to gain little across it.
 */
export function chooseLine(hasTriangle: bool): void {
  let partner = nearest;
  let share: f64 = 0;
  let miss = square(nearest);
  let spread = miss;
  let leastCost: f64 = Infinity;
  for (let point: u32 = 0; point < size; point++) {
    const dx = x(point) - x(nearest);
    const dy = y(point) - y(nearest);
    const along = -(x(nearest) * dx + y(nearest) * dy);
    if (along <= NOISE) continue;
    const ownShare = along / (dx * dx + dy * dy);
    const ownMiss = max(0, square(nearest) - ownShare * along);
    const ownSpread = square(nearest) + ownShare * (square(point) - square(nearest));
    // The spread settles it among points in one line.
    const cost = ownMiss + ownSpread / 4;
    if (cost >= leastCost) continue;
    leastCost = cost;
    partner = point;
    share = ownShare;
    miss = ownMiss;
    spread = ownSpread;
  }
  let triangleSpread: f64 = 0;
  for (let slot: usize = 0; slot < 3; slot++)
    triangleSpread += load<f64>(WEIGHTS + slot * 8) * square(load<u32>(CHOSEN + slot * 4));
  if (!hasTriangle || triangleSpread > spread + 4 * sqrt(miss)) choose(nearest, partner, nearest, share, 0);
}
