import { Reals } from "../arrays";

/** Whether no value is NaN or beyond `limit`, as the search needs it. */
export function areWithin(values: Reals, valuesLength: i32, limit: f64): bool {
  const limits = f64x2.splat(limit);
  let within = i64x2.splat(-1);
  let at = 0;
  for (; at + 2 <= valuesLength; at += 2)
    within = v128.and(within, f64x2.le(f64x2.abs(v128.load(values.at(at))), limits));
  return i64x2.all_true(within) && (at === valuesLength || abs(values[at]) <= limit);
}
