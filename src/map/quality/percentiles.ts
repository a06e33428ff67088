import { Percentile } from "#kernel-layouts";

/** By nearest rank: each is one of the values. */
export interface Percentiles {
  readonly median: number;
  readonly p95: number;
  readonly p99: number;
  readonly max: number;
}

/** Reads one of the rows that `findPercentiles` has filled; null if it had no values. `convert` must not fall. */
export function percentilesIn(
  rows: Float64Array,
  row: number,
  convert = (value: number): number => value,
): Percentiles | null {
  const at = (which: number): number => convert(rows[Percentile.count * row + which]);
  if (Number.isNaN(rows[Percentile.count * row])) return null;
  return { median: at(Percentile.median), p95: at(Percentile.p95), p99: at(Percentile.p99), max: at(Percentile.max) };
}
