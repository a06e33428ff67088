/** By nearest rank: each is one of the values. */
export interface Percentiles {
  readonly median: number;
  readonly p95: number;
  readonly p99: number;
  readonly max: number;
}

/** Reorders the values from `first` on until the one of `rank` is in its place, with no larger one before it. */
function select(values: Float64Array, first: number, rank: number): number {
  let low = first;
  let high = values.length - 1;
  // Pivots from a fixed random sequence: distances along a mesh are too regular for any simple rule.
  for (let seed = 1; low < high; ) {
    seed = (seed * 48271) % 2147483647;
    const pivot = values[low + (seed % (high - low + 1))];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const value = values[left];
      values[left++] = values[right];
      values[right--] = value;
    }
    if (rank <= right) high = right;
    else if (rank >= left) low = left;
    else break;
  }
  return values[rank];
}

/** In linear time. Reorders the values; `convert` must not fall. */
export function percentilesOf(values: Float64Array, convert = (value: number): number => value): Percentiles | null {
  if (values.length === 0) return null;
  let first = 0;
  const [median, p95, p99, max] = [50, 95, 99, 100].map((percent) => {
    const rank = Math.ceil((percent * values.length) / 100) - 1;
    const value = select(values, first, rank);
    first = rank;
    return convert(value);
  });
  return { median, p95, p99, max };
}
