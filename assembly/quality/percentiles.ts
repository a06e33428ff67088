// The value of a given rank in linear time: Hoare's quickselect, with Lomuto's partition made free of branches.
import { OutReals } from "../arrays";
import { inPieces } from "../model/pieces";

/** Where the next value below the limit goes. */
let front = 0;

function partitionPiece(values: OutReals, limit: f64, first: i32, end: i32): void {
  let next = front;
  for (let at = first; at < end; at++) {
    const value = values[at];
    values[at] = values[next];
    values[next] = value;
    next += <i32>(value < limit);
  }
  front = next;
}

/** Moves the values that are below `limit` to `low` and on, and returns where they end. */
function partition(values: OutReals, low: i32, end: i32, limit: f64): i32 {
  front = 0;
  inPieces(values.outFrom(low), limit, end - low, partitionPiece);
  return low + front;
}

/** The next larger number, for one that is finite. */
function nextAbove(value: f64): f64 {
  return value === 0 ? f64.MIN_VALUE : reinterpret<f64>(reinterpret<i64>(value) + (value > 0 ? 1 : -1));
}

const SAMPLES = 31;
const SAMPLE = changetype<OutReals>(memory.data(8 * SAMPLES));

/** A value a little past the rank, towards the middle, so that the smaller side holds the rank. */
function choosePivot(values: OutReals, low: i32, end: i32, rank: i32): f64 {
  const count = end - low;
  const samples = min(SAMPLES, 1 + (count >> 5));
  // At places from a fixed random sequence: distances along a mesh are too regular for any simple rule.
  let seed = <u32>(low + 31 * end);
  for (let taken = 0; taken < samples; taken++) {
    seed = seed * 1664525 + 1013904223;
    const value = values[low + <i32>((<u64>seed * count) >> 32)];
    let at = taken;
    for (; at > 0 && SAMPLE[at - 1] > value; at--) SAMPLE[at] = SAMPLE[at - 1];
    SAMPLE[at] = value;
  }
  const share = <f64>(rank - low) / count;
  return SAMPLE[<i32>(samples * (0.1 + 0.8 * share))];
}

/**
 * Reorders the values from `low` on until the one of `rank` is in its place, with no larger one before
 * it. None is NaN.
 */
function selectRank(values: OutReals, count: i32, low: i32, rank: i32): f64 {
  let end = count;
  while (true) {
    const pivot = choosePivot(values, low, end, rank);
    const below = partition(values, low, end, pivot);
    if (rank < below) end = below;
    else if (below > low) low = below;
    else {
      // The pivot is the least, and may be there many times.
      low = pivot === Infinity ? end : partition(values, low, end, nextAbove(pivot));
      if (rank < low) return pivot;
    }
  }
}

/** By nearest rank: each is one of the values. */
export const enum Percentile {
  median,
  p95,
  p99,
  max,
  count,
}

function rankOf(percent: f64, count: i32): i32 {
  return <i32>ceil((percent * count) / 100) - 1;
}

/** Reorders the values. With none, each percentile is NaN. */
export function findPercentiles(values: OutReals, valuesLength: i32, percentiles: OutReals): void {
  for (let which = 0, low = 0; which < Percentile.count; which++) {
    const percent =
      which === Percentile.median ? 50 : which === Percentile.p95 ? 95 : which === Percentile.p99 ? 99 : 100;
    const rank = rankOf(percent, valuesLength);
    percentiles[which] = valuesLength === 0 ? NaN : selectRank(values, valuesLength, low, rank);
    low = rank;
  }
}
