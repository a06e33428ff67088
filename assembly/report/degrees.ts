// The hardening degrees at the target's points, summed up for the summary and the report.
import { Bytes, Ints, OutReals, Reals, structAt } from "../arrays";

@unmanaged
export class ReportedDegrees {
  /** Where each element's points start, and whether it has degrees. */
  start: Ints;
  reached: Bytes;
  reachedLength: i32;
  values: Reals;
}

@unmanaged
export class DegreeTotals {
  min: f64;
  max: f64;
  sum: f64;
  count: i32;
}

function addDegrees(totals: DegreeTotals, values: Reals, first: i32, end: i32): void {
  for (let at = first; at < end; at++) {
    totals.min = min(totals.min, values[at]);
    totals.max = max(totals.max, values[at]);
    totals.sum += values[at];
  }
  totals.count += end - first;
}

/** Over the points of the elements that have degrees, which lie from 0 to 1. */
export function rangeOfDegrees(degrees: ReportedDegrees): DegreeTotals {
  const totals = structAt<DegreeTotals>(memory.data(offsetof<DegreeTotals>()));
  totals.min = 1;
  const start = degrees.start;
  for (let element = 0; element < degrees.reachedLength; element++)
    if (degrees.reached[element]) addDegrees(totals, degrees.values, start[element], start[element + 1]);
  return totals;
}

/** v0 + sum(v - v0) / n, so that equal values keep every digit. */
function meanOf(values: Reals, count: i32): f64 {
  let excess = 0.0;
  for (let at = 1; at < count; at++) excess += values[at] - values[0];
  return values[0] + excess / count;
}

/** The mean over each element's points; NaN for an element without degrees. */
export function averageDegrees(degrees: ReportedDegrees, means: OutReals): void {
  const start = degrees.start;
  for (let element = 0; element < degrees.reachedLength; element++) {
    const count = start[element + 1] - start[element];
    means[element] = degrees.reached[element] ? meanOf(degrees.values.from(start[element]), count) : NaN;
  }
}
