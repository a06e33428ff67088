/** The f64 that are kept for one field of one part. The sum is weighted by area. */
export const enum Tally {
  min,
  max,
  sum,
  area,
  count,
}
