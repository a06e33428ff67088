/**
 * The x with exp(a + p x) + exp(b + q x) = 1, for p and q of one sign; one of them may be 0. The logarithm of the left
 * side is convex, so Newton's method closes in from one side once it starts where one term alone is 1.
 */
export function solveTwoPowers(a: number, p: number, b: number, q: number): number {
  const falling = p + q < 0;
  const never = falling ? -Infinity : Infinity;
  const first = p === 0 ? never : -a / p;
  const second = q === 0 ? never : -b / q;
  let x = falling ? Math.max(first, second) : Math.min(first, second);
  for (let round = 0; round < 100; round++) {
    const u = Math.exp(a + p * x);
    const v = Math.exp(b + q * x);
    const step = (Math.log(u + v) * (u + v)) / (p * u + q * v);
    x -= step;
    if (!(Math.abs(step) > 1e-13 * Math.max(1, Math.abs(x)))) break;
  }
  return x;
}
