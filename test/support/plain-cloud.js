// The rules for point clouds, by brute force and without the product's code.
const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
const minus = (a, b) => a.map((value, axis) => value - b[axis]);

/** Rows with their weights. `rows` are `{ xyz, value }`. */
export function donorsAt(rows, place, neighbours = 8) {
  const sorted = rows.map((row) => ({ ...row, d: Math.hypot(...minus(row.xyz, place)) })).sort((a, b) => a.d - b.d);
  const radius = Math.min(1.5 * sorted[Math.min(neighbours, sorted.length) - 1].d, sorted[256]?.d ?? Infinity);
  const donors = sorted
    .filter(({ d }) => d < radius)
    .map((row) => ({ ...row, w: ((radius - row.d) / (radius * row.d)) ** 2 }));
  const total = donors.reduce((sum, { w }) => sum + w, 0);
  return donors.map((row) => ({ ...row, w: row.w / total }));
}

export const shepard = (donors) => donors.reduce((sum, { w, value }) => sum + w * value, 0);

/** Solves the normal equations of a + b . x along the first `axes` axes, and cuts a to the donors' range. */
export function leastSquares(donors, place, axes) {
  const bases = donors.map(({ xyz }) => [1, ...minus(xyz, place).slice(0, axes)]);
  const system = bases[0].map((_, i) => [
    ...bases[0].map((_, j) =>
      dot(
        donors.map(({ w }) => w),
        bases.map((basis) => basis[i] * basis[j]),
      ),
    ),
    dot(
      donors.map(({ w, value }) => w * value),
      bases.map((basis) => basis[i]),
    ),
  ]);
  for (let pivot = axes; pivot > 0; pivot--)
    for (let row = 0; row < pivot; row++)
      system[row] = minus(
        system[row],
        system[pivot].map((each) => (each * system[row][pivot]) / system[pivot][pivot]),
      );
  const values = donors.map(({ value }) => value);
  return Math.min(Math.max(system[0].at(-1) / system[0][0], Math.min(...values)), Math.max(...values));
}
