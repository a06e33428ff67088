// Temperatures on their way from a reader to those who use them.
import { Bytes, Ints, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { KELVIN_AT_ZERO_CELSIUS } from "./arrhenius";

export const enum TemperatureLimit {
  /** In degrees Celsius: far above any oven, and low enough that nothing overflows. */
  hottest = 1000000,
}

@unmanaged
export class TemperatureRange {
  coldest: f64;
  hottest: f64;
}

function isTemperature(celsius: f64): bool {
  return celsius > -KELVIN_AT_ZERO_CELSIUS && celsius < <f64>TemperatureLimit.hottest;
}

/** Widens `range` by the values. Returns the position of the first that is no temperature, or -1. */
export function checkTemperatures(celsius: Reals, celsiusLength: i32, range: TemperatureRange): i32 {
  let low = f64x2.splat(range.coldest);
  let high = f64x2.splat(range.hottest);
  // The sum is there to keep a NaN, which the comparisons would lose.
  let sum = f64x2.splat(0);
  let at = 0;
  for (; at + 8 <= celsiusLength; at += 8) {
    const a = v128.load(celsius.at(at));
    const b = v128.load(celsius.at(at), 16);
    const c = v128.load(celsius.at(at), 32);
    const d = v128.load(celsius.at(at), 48);
    low = f64x2.pmin(low, f64x2.pmin(f64x2.pmin(a, b), f64x2.pmin(c, d)));
    high = f64x2.pmax(high, f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d)));
    sum = f64x2.add(sum, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
  }
  let coldest = min(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1));
  let hottest = max(f64x2.extract_lane(high, 0), f64x2.extract_lane(high, 1));
  for (; at < celsiusLength; at++) {
    coldest = min(coldest, celsius[at]);
    hottest = max(hottest, celsius[at]);
  }
  range.coldest = coldest;
  range.hottest = hottest;
  if (isTemperature(coldest) && isTemperature(hottest) && i64x2.all_true(f64x2.eq(sum, sum))) return -1;
  for (at = 0; at < celsiusLength; at++) if (!isTemperature(celsius[at])) return at;
  return -1;
}

/** celsius = (value - zero) / scale, in place. */
export function convertToCelsius(values: OutReals, valuesLength: i32, zero: f64, scale: f64): void {
  for (let at = 0; at < valuesLength; at++) values[at] = (values[at] - zero) / scale;
}

/** Multiplies the times in place. Returns the position of the first that does not follow the one before, or -1. */
export function scaleTimes(times: OutReals, timesLength: i32, factor: f64): i32 {
  let before = times[0] * factor;
  for (let at = 0; at < timesLength; at++) {
    const time = times[at] * factor;
    times[at] = time;
    if (!(time >= before && time - before < Infinity)) return at;
    before = time;
  }
  return -1;
}

/** Some of the columns of a table of temperatures, and the node of each. */
@unmanaged
export class ChosenColumns {
  columns: OutInts;
  nodes: OutInts;
  count: i32;
}

/**
 * Chooses the columns that have a node, which is -1 for the others, and marks their nodes. Returns the first column
 * whose node is marked already, or -1.
 */
export function claimColumns(nodeOf: Ints, nodeOfLength: i32, marks: OutBytes, chosen: ChosenColumns): i32 {
  let count = 0;
  for (let column = 0; column < nodeOfLength; column++) {
    const node = nodeOf[column];
    if (node < 0) continue;
    if (marks[node] !== 0) return column;
    marks[node] = 1;
    chosen.columns[count] = column;
    chosen.nodes[count++] = node;
  }
  chosen.count = count;
  return -1;
}

export function countMarkedColumns(nodeOf: Ints, nodeOfLength: i32, marks: Bytes): i32 {
  let count = 0;
  for (let column = 0; column < nodeOfLength; column++) count += i32(marks[nodeOf[column]] !== 0);
  return count;
}

export function chooseMarkedColumns(nodeOf: Ints, nodeOfLength: i32, marks: Bytes, chosen: ChosenColumns): void {
  let count = 0;
  for (let column = 0; column < nodeOfLength; column++) {
    if (marks[nodeOf[column]] === 0) continue;
    chosen.columns[count] = column;
    chosen.nodes[count++] = nodeOf[column];
  }
}

export function pickColumns(row: Reals, columns: Ints, columnsLength: i32, picked: OutReals): void {
  for (let at = 0; at < columnsLength; at++) picked[at] = row[columns[at]];
}

export function addAtNodes(values: Reals, nodes: Ints, nodesLength: i32, sums: OutReals): void {
  for (let at = 0; at < nodesLength; at++) sums.add(nodes[at], values[at]);
}

export function raisePeaks(values: Reals, nodes: Ints, nodesLength: i32, peaks: OutReals): void {
  for (let at = 0; at < nodesLength; at++) if (values[at] > peaks[nodes[at]]) peaks[nodes[at]] = values[at];
}

export function peakOfCurve(values: Reals, valuesLength: i32): f64 {
  let peak: f64 = -Infinity;
  for (let at = 0; at < valuesLength; at++) if (values[at] > peak) peak = values[at];
  return peak;
}

/** The node with the highest peak, or with `sign` = -1 the lowest. Of equal ones, that with the lowest id. */
export function findExtremePeak(peaks: Reals, peaksLength: i32, nodeIds: Ints, sign: f64): i32 {
  let best = 0;
  for (let node = 1; node < peaksLength; node++) {
    const lead = sign * (peaks[node] - peaks[best]);
    if (lead > 0 || (lead === 0 && nodeIds[node] < nodeIds[best])) best = node;
  }
  return best;
}
