import { kernels } from "../../kernels/scratch.ts";
import type { Percentiles } from "../summary.ts";

/** By nearest rank: each is one of the values. */
/** In linear time. Reorders the values; `convert` must not fall. */
export function percentilesOf(values: Float64Array, convert = (value: number): number => value): Percentiles | null {
  if (values.length === 0) return null;
  let first = 0;
  const [median, p95, p99, max] = [50, 95, 99, 100].map((percent) => {
    const rank = Math.ceil((percent * values.length) / 100) - 1;
    const value = kernels().selectRank(values, first, rank);
    first = rank;
    return convert(value);
  });
  return { median, p95, p99, max };
}
