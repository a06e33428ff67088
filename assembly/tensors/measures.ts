// Measures of symmetric tensors (xx yy zz xy yz zx), two tensors at a time. Arrays need space for an even count.
// Each tensor is first divided by its largest component, so that nothing overflows.

/** A von Mises value under this share of the largest component is rounding noise. */
const NO_SHEAR: f64 = 1e-12;

// The two current tensors, one to a lane, and what they were divided by.
let xx = f64x2.splat(0);
let yy = f64x2.splat(0);
let zz = f64x2.splat(0);
let xy = f64x2.splat(0);
let yz = f64x2.splat(0);
let zx = f64x2.splat(0);
let size = f64x2.splat(0);

function component(tensors: usize, index: usize): v128 {
  return v128.load64_lane(tensors + 48 + index * 8, v128.load64_zero(tensors + index * 8), 1);
}

function largestOfThree(tensors: usize, first: usize): v128 {
  const two = f64x2.pmax(f64x2.abs(component(tensors, first)), f64x2.abs(component(tensors, first + 1)));
  return f64x2.pmax(two, f64x2.abs(component(tensors, first + 2)));
}

function loadPair(tensors: usize): void {
  const normal = inline.always(largestOfThree(tensors, 0));
  const largest = f64x2.pmax(f64x2.pmax(normal, inline.always(largestOfThree(tensors, 3))), f64x2.splat(1e-300));
  // The power of two below it, which divides exactly.
  size = v128.and(largest, i64x2.splat(0x7ff0000000000000));
  const scale = f64x2.div(f64x2.splat(1), size);
  xx = f64x2.mul(component(tensors, 0), scale);
  yy = f64x2.mul(component(tensors, 1), scale);
  zz = f64x2.mul(component(tensors, 2), scale);
  xy = f64x2.mul(component(tensors, 3), scale);
  yz = f64x2.mul(component(tensors, 4), scale);
  zx = f64x2.mul(component(tensors, 5), scale);
}

function sumOfSquares(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)), f64x2.mul(c, c));
}

function minor(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

/**
 * Fills four columns, `columnBytes` apart: von Mises, pressure, triaxiality, and the Lode parameter
 * 27 J3 / (2 vm^3). The last two are NaN where there is no shear.
 */
export function measureInvariants(tensors: usize, count: i32, out: usize, columnBytes: usize): void {
  for (let index: usize = 0; index < <usize>count; index += 2) {
    inline.always(loadPair(tensors + index * 48));
    const normal = sumOfSquares(f64x2.sub(xx, yy), f64x2.sub(yy, zz), f64x2.sub(zz, xx));
    const mises = f64x2.sqrt(
      f64x2.add(f64x2.mul(normal, f64x2.splat(0.5)), f64x2.mul(sumOfSquares(xy, yz, zx), f64x2.splat(3))),
    );
    const mean = f64x2.div(f64x2.add(f64x2.add(xx, yy), zz), f64x2.splat(3));
    const a = f64x2.sub(xx, mean);
    const b = f64x2.sub(yy, mean);
    const c = f64x2.sub(zz, mean);
    const j3 = f64x2.add(minor(a, minor(b, c, yz, yz), xy, minor(xy, c, yz, zx)), f64x2.mul(zx, minor(xy, yz, b, zx)));
    const lode = f64x2.div(f64x2.mul(j3, f64x2.splat(13.5)), f64x2.mul(mises, f64x2.mul(mises, mises)));
    const undefinedLanes = f64x2.le(mises, f64x2.splat(NO_SHEAR));
    const at = out + index * 8;
    v128.store(at, f64x2.mul(mises, size));
    v128.store(at + columnBytes, f64x2.mul(f64x2.neg(mean), size));
    v128.store(at + 2 * columnBytes, v128.or(f64x2.div(mean, mises), undefinedLanes));
    v128.store(
      at + 3 * columnBytes,
      v128.or(f64x2.pmin(f64x2.pmax(lode, f64x2.splat(-1)), f64x2.splat(1)), undefinedLanes),
    );
  }
}

/** Stores a pair's six components, each tensor divided by its largest. */
export function storeScaledPair(tensors: usize, to: usize): void {
  inline.always(loadPair(tensors));
  v128.store(to, xx);
  v128.store(to, yy, 16);
  v128.store(to, zz, 32);
  v128.store(to, xy, 48);
  v128.store(to, yz, 64);
  v128.store(to, zx, 80);
}

function times(a: v128, factor: f64): v128 {
  return f64x2.mul(a, f64x2.splat(factor));
}

function plus(a: v128, term: f64): v128 {
  return f64x2.add(a, f64x2.splat(term));
}

function newtonStep(x: v128, r: v128): v128 {
  const square = f64x2.mul(x, x);
  return f64x2.sub(
    x,
    f64x2.div(f64x2.sub(f64x2.mul(x, plus(square, -3)), f64x2.add(r, r)), times(plus(square, -1), 3)),
  );
}

/** The largest root of x^3 - 3x = 2r, for r from 0 to 1. The polynomial is within 2e-5 of it. */
function largestRoot(r: v128): v128 {
  const guess = plus(
    f64x2.mul(r, plus(f64x2.mul(r, plus(f64x2.mul(r, plus(times(r, -0.0082), 0.03529)), -0.092016)), 0.33286)),
    1.73206,
  );
  return inline.always(newtonStep(inline.always(newtonStep(guess, r)), r));
}

function storeSorted(high: v128, low: v128, third: v128, out: usize, columnBytes: usize): void {
  v128.store(out, f64x2.mul(f64x2.pmax(high, third), size));
  v128.store(out + columnBytes, f64x2.mul(f64x2.pmax(low, f64x2.pmin(high, third)), size));
  v128.store(out + 2 * columnBytes, f64x2.mul(f64x2.pmin(low, third), size));
}

/**
 * The characteristic cubic gives only the deviator's lone value, the one farthest from the other two, in full
 * precision: it would lose half the digits of two close ones. Their distance is the norm of what is left of the
 * deviator once the lone value's part is taken out, and that has no such loss.
 */
function solvePair(out: usize, columnBytes: usize): void {
  const a = times(f64x2.add(f64x2.sub(xx, yy), f64x2.sub(xx, zz)), 1.0 / 3);
  const b = times(f64x2.add(f64x2.sub(yy, zz), f64x2.sub(yy, xx)), 1.0 / 3);
  const c = times(f64x2.add(f64x2.sub(zz, xx), f64x2.sub(zz, yy)), 1.0 / 3);
  const j2 = plus(f64x2.add(times(sumOfSquares(a, b, c), 0.5), sumOfSquares(xy, yz, zx)), 1e-200);
  const j3 = f64x2.add(minor(a, minor(b, c, yz, yz), xy, minor(xy, c, yz, zx)), f64x2.mul(zx, minor(xy, yz, b, zx)));
  const unit = f64x2.sqrt(times(j2, 1.0 / 3));
  const root = inline.always(largestRoot(f64x2.div(times(f64x2.abs(j3), 1.5), f64x2.mul(j2, unit))));
  const lone = v128.or(f64x2.mul(root, unit), v128.and(j3, f64x2.splat(-0.0)));

  // The cofactors of (deviator - lone) are a multiple of the projection onto the lone value's axis.
  const p = f64x2.sub(a, lone);
  const q = f64x2.sub(b, lone);
  const r = f64x2.sub(c, lone);
  const part = times(lone, 1.5);
  const share = f64x2.div(part, f64x2.sub(times(f64x2.mul(lone, lone), 3), j2));
  const normal = sumOfSquares(
    f64x2.sub(f64x2.add(p, part), f64x2.mul(share, minor(q, r, yz, yz))),
    f64x2.sub(f64x2.add(q, part), f64x2.mul(share, minor(r, p, zx, zx))),
    f64x2.sub(f64x2.add(r, part), f64x2.mul(share, minor(p, q, xy, xy))),
  );
  const shear = sumOfSquares(
    f64x2.sub(xy, f64x2.mul(share, minor(yz, zx, xy, r))),
    f64x2.sub(yz, f64x2.mul(share, minor(zx, xy, yz, p))),
    f64x2.sub(zx, f64x2.mul(share, minor(xy, yz, zx, q))),
  );
  const halfGap = f64x2.sqrt(f64x2.add(times(normal, 0.5), shear));
  const mean = f64x2.sub(xx, a);
  const middle = f64x2.sub(mean, times(lone, 0.5));
  let high = f64x2.add(middle, halfGap);
  let low = f64x2.sub(middle, halfGap);
  let third = f64x2.add(mean, lone);

  // Where z is a principal axis, zz comes out exactly, and so does a diagonal tensor.
  const plane = f64x2.eq(v128.or(yz, zx), f64x2.splat(0));
  if (v128.any_true(plane)) {
    const half = times(f64x2.abs(f64x2.sub(xx, yy)), 0.5);
    const square = f64x2.mul(xy, xy);
    const excess = f64x2.div(
      square,
      f64x2.add(half, f64x2.sqrt(plus(f64x2.add(f64x2.mul(half, half), square), 1e-290))),
    );
    high = v128.bitselect(f64x2.add(f64x2.pmax(xx, yy), excess), high, plane);
    low = v128.bitselect(f64x2.sub(f64x2.pmin(xx, yy), excess), low, plane);
    third = v128.bitselect(zz, third, plane);
  }
  inline.always(storeSorted(high, low, third, out, columnBytes));
}

/** Fills three columns with the principal values, largest first. */
export function measurePrincipals(tensors: usize, count: i32, out: usize, columnBytes: usize): void {
  let index: usize = 0;
  do {
    inline.always(loadPair(tensors + index * 48));
    inline.always(solvePair(out + index * 8, columnBytes));
    index += 2;
  } while (index < <usize>count);
}
