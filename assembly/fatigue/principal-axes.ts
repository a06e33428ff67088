// Principal directions by Jacobi rotations, which stay orthonormal where values are equal.
import { storeScaledPair } from "../tensors/measures";

const MOST_SWEEPS = 12;
/** A later component must be this much larger to decide an axis's sign, so that rounding breaks no tie. */
const CLEARLY: f64 = 1 + 1e-12;

// A rotation is one long chain of roots and divisions, so several pairs of tensors take turns and their chains overlap.
const BATCH: usize = 16;
/** A pair's slot: xx yy zz xy yz zx, then x y z of three axes. */
const SLOT_BYTES: usize = 240;
const SLOT_AXES: usize = 96;
const slots = memory.data(8 * 240, 16);

/** Clears xy, then renames the axes cyclically, so that the next call clears another. Returns the lanes not yet diagonal. */
function rotateAndRename(slot: usize): v128 {
  const xx = v128.load(slot);
  const yy = v128.load(slot, 16);
  const xy = v128.load(slot, 48);
  const half = f64x2.mul(f64x2.sub(yy, xx), f64x2.splat(0.5));
  const root = f64x2.sqrt(f64x2.add(f64x2.add(f64x2.mul(half, half), f64x2.mul(xy, xy)), f64x2.splat(1e-290)));
  const tangent = f64x2.div(xy, f64x2.add(half, v128.or(root, v128.and(half, f64x2.splat(-0.0)))));
  const cosine = f64x2.div(f64x2.splat(1), f64x2.sqrt(f64x2.add(f64x2.splat(1), f64x2.mul(tangent, tangent))));
  const newXy = f64x2.mul(cosine, f64x2.add(v128.load(slot, 64), f64x2.mul(tangent, v128.load(slot, 80))));
  const newYz = f64x2.mul(cosine, f64x2.sub(v128.load(slot, 80), f64x2.mul(tangent, v128.load(slot, 64))));
  // A finished lane has its remainder cleared, so that its result does not depend on the rest of its batch.
  const open = f64x2.gt(f64x2.add(f64x2.mul(newXy, newXy), f64x2.mul(newYz, newYz)), f64x2.splat(1e-32));
  v128.store(slot, f64x2.add(yy, f64x2.mul(tangent, xy)));
  v128.store(slot, v128.load(slot, 32), 16);
  v128.store(slot, f64x2.sub(xx, f64x2.mul(tangent, xy)), 32);
  v128.store(slot, v128.and(newXy, open), 48);
  v128.store(slot, v128.and(newYz, open), 64);
  v128.store(slot, f64x2.splat(0), 80);
  for (let at = slot + SLOT_AXES; at < slot + SLOT_AXES + 48; at += 16) {
    const x = v128.load(at);
    const y = v128.load(at, 48);
    v128.store(at, f64x2.mul(cosine, f64x2.add(y, f64x2.mul(tangent, x))));
    v128.store(at, v128.load(at, 96), 48);
    v128.store(at, f64x2.mul(cosine, f64x2.sub(x, f64x2.mul(tangent, y))), 96);
  }
  return open;
}

function diagonalize(tensors: usize, end: usize): void {
  for (let slot = slots, from = tensors; slot < end; slot += SLOT_BYTES, from += 96) {
    storeScaledPair(from, slot);
    for (let entry: usize = 0; entry < 9; entry++)
      v128.store(slot + SLOT_AXES + 16 * entry, f64x2.splat(entry & 3 ? 0 : 1));
  }
  for (let turn = 1; turn <= 3 * MOST_SWEEPS; turn++) {
    let open = f64x2.splat(0);
    let slot = slots;
    do {
      open = v128.or(open, inline.always(rotateAndRename(slot)));
      slot += SLOT_BYTES;
    } while (slot < end);
    // After whole sweeps the axes have their first names again, which settles the order of equal values.
    if (!v128.any_true(open) && turn % 3 === 0) break;
  }
}

function swapLanes(a: usize, b: usize, lanes: v128): void {
  const first = v128.load(a);
  const second = v128.load(b);
  v128.store(a, v128.bitselect(second, first, lanes));
  v128.store(b, v128.bitselect(first, second, lanes));
}

/** Puts the larger of the values `rank` and `rank + 1` first. */
function order(slot: usize, rank: usize): void {
  const value = slot + 16 * rank;
  const lanes = f64x2.lt(v128.load(value), v128.load(value, 16));
  inline.always(swapLanes(value, value + 16, lanes));
  const axis = slot + SLOT_AXES + 48 * rank;
  for (let at = axis; at < axis + 48; at += 16) inline.always(swapLanes(at, at + 48, lanes));
}

function makeLargestPositive(axis: usize): void {
  let lead = v128.load(axis);
  for (let at = axis + 16; at < axis + 48; at += 16) {
    const larger = f64x2.gt(f64x2.abs(v128.load(at)), f64x2.mul(f64x2.abs(lead), f64x2.splat(CLEARLY)));
    lead = v128.bitselect(v128.load(at), lead, larger);
  }
  const sign = v128.and(lead, f64x2.splat(-0.0));
  for (let at = axis; at < axis + 48; at += 16) v128.store(at, v128.xor(v128.load(at), sign));
}

function completeRightHanded(axes: usize): void {
  for (let k: usize = 0; k < 3; k++) {
    const next = axes + 16 * ((k + 1) % 3);
    const last = axes + 16 * ((k + 2) % 3);
    const forward = f64x2.mul(v128.load(next), v128.load(last, 48));
    v128.store(axes + 16 * k, f64x2.sub(forward, f64x2.mul(v128.load(last), v128.load(next, 48))), 96);
  }
}

/** Three unit vectors a tensor, that of the largest principal value first. Needs space for an even count. */
export function measureAxes(tensors: usize, count: i32, axes: usize): void {
  for (let first: usize = 0; first < <usize>count; first += BATCH) {
    const end = slots + ((min(BATCH, <usize>count - first) + 1) >> 1) * SLOT_BYTES;
    diagonalize(tensors + first * 48, end);
    for (let slot = slots, out = axes + first * 72; slot < end; slot += SLOT_BYTES, out += 144) {
      for (let step: usize = 0; step < 3; step++) inline.always(order(slot, step & 1));
      makeLargestPositive(slot + SLOT_AXES);
      makeLargestPositive(slot + SLOT_AXES + 48);
      completeRightHanded(slot + SLOT_AXES);
      for (let entry: usize = 0; entry < 9; entry++) {
        // Adding zero turns -0 into 0.
        const pair = f64x2.add(v128.load(slot + SLOT_AXES + 16 * entry), f64x2.splat(0));
        v128.store64_lane(out + 8 * entry, pair, 0);
        v128.store64_lane(out + 8 * entry + 72, pair, 1);
      }
    }
  }
}
