import { withScratch } from "./scratch.ts";

const POINTS_PER_CALL = 8192;

/** The smallest circle around each set of `perSet` finite points (x, y). */
export function smallestCircles(points: Float64Array, perSet: number): Record<"x" | "y" | "r", Float64Array> {
  const total = points.length / (2 * perSet);
  const [x, y, r] = [0, 1, 2].map(() => new Float64Array(total));
  const setsPerCall = Math.ceil(POINTS_PER_CALL / perSet);
  withScratch((space) => {
    const [pointsAt, out] = [2 * perSet, 3].map((width) => space.reserve(8 * width * setsPerCall));
    for (let first = 0; first < total; first += setsPerCall) {
      const count = Math.min(setsPerCall, total - first);
      space.reals.set(points.subarray(2 * perSet * first, 2 * perSet * (first + count)), pointsAt / 8);
      space.wasm.encloseSets(pointsAt, count, perSet, out);
      const circles = space.realsAt(out, 3 * count);
      for (let set = 0; set < count; set++) {
        x[first + set] = circles[3 * set];
        y[first + set] = circles[3 * set + 1];
        r[first + set] = circles[3 * set + 2];
      }
    }
  });
  return { x, y, r };
}
