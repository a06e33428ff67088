// The matrix of cycles by range and mean, over equal bins: a value's bin is floor(count (value - low) / (high - low)).
import { Ints, isGiven, Optional, OutReals, Reals } from "../arrays";
import { CycleSlot } from "./rainflow";

@unmanaged
export class Bins {
  low: f64;
  high: f64;
  count: i32;

  /** With equal limits, all values go into the first bin. */
  @inline
  get span(): f64 {
    return this.high === this.low ? Infinity : this.high - this.low;
  }
}

@unmanaged
export class CycleMatrix {
  ranges: Bins;
  means: Bins;
  sums: OutReals;
}

const STRIP = 256;
/** For each cycle of a strip, its bin by range and by mean, each in the low half of an f64. */
const BINS = changetype<Ints>(memory.data(16 * STRIP, 16));
/** Adding 2^52 leaves a whole number in the low bits. V8 would build vector constants anew in each round. */
const NUMBERS = memory.data<f64>([0, 4503599627370496]);

function findBins(matrix: CycleMatrix, cycles: Reals, width: i32, count: i32): void {
  const low = f64x2(matrix.ranges.low, matrix.means.low);
  const span = f64x2(matrix.ranges.span, matrix.means.span);
  const counts = f64x2(matrix.ranges.count, matrix.means.count);
  const first = v128.load64_splat(NUMBERS);
  const last = f64x2(matrix.ranges.count - 1, matrix.means.count - 1);
  const toLowBits = v128.load64_splat(NUMBERS, 8);
  let cycle = 0;
  do {
    const place = f64x2.mul(f64x2.div(f64x2.sub(v128.load(cycles.at(cycle * width)), low), span), counts);
    v128.store(BINS.at(4 * cycle), f64x2.add(f64x2.floor(f64x2.pmin(f64x2.pmax(first, place), last)), toLowBits));
  } while (++cycle < count);
}

/** A loop of its own, since an addition whose address is known late holds up all that follow it. */
function addWeights(matrix: CycleMatrix, weights: Reals, step: i32, count: i32): void {
  const sums = matrix.sums;
  const columns = matrix.means.count;
  for (let cycle = 0; cycle < count; cycle++)
    sums.add(BINS[4 * cycle] * columns + BINS[4 * cycle + 2], weights[cycle * step]);
}

/** Adds each cycle's count, or else its entry in `weights`. The outermost bins take what lies beyond them. */
export function addToMatrix(
  matrix: CycleMatrix,
  cycles: Reals,
  cyclesLength: i32,
  width: i32,
  weights: Optional<Reals>,
): void {
  for (let first = 0; first * width < cyclesLength; first += STRIP) {
    const count = min(STRIP, cyclesLength / width - first);
    findBins(matrix, cycles.from(first * width), width, count);
    if (isGiven(weights)) addWeights(matrix, weights.from(first), 1, count);
    else addWeights(matrix, cycles.from(first * width + CycleSlot.weight), width, count);
  }
}
