// Blends directions that have no sign, as the leading eigenvector of sum(w a a^T).
import { OutReals, Reals } from "../arrays";
import { measureAxes } from "../fatigue/principal-axes";

/** If the two greatest eigenvalues differ by less than this share of the trace, no direction leads. */
const UNDECIDED: f64 = 1e-6;

/** xx yy zz xy yz zx, and the zeros of a second tensor, since `measureAxes` takes two at a time. */
const SUM = changetype<OutReals>(memory.data(12 * 8, 16));
const AXES = changetype<OutReals>(memory.data(18 * 8, 16));

/** There is one blend at a time. */
export function startDirections(): void {
  for (let at = 0; at < 6; at++) SUM[at] = 0;
}

export function addDirection(a: Reals, weight: f64): void {
  for (let k = 0; k < 3; k++) {
    SUM.add(k, weight * a[k] * a[k]);
    SUM.add(3 + k, weight * a[k] * a[(k + 1) % 3]);
  }
}

/** a . SUM a */
function valueAlong(a: Reals): f64 {
  let value: f64 = 0;
  for (let k = 0; k < 3; k++) value += SUM[k] * a[k] * a[k] + 2 * SUM[3 + k] * a[k] * a[(k + 1) % 3];
  return value;
}

/** `direction` holds the nearest donor's. It becomes the unit blend with that sign; false if it stays as it is. */
export function finishDirections(direction: OutReals): bool {
  const trace = SUM[0] + SUM[1] + SUM[2];
  if (!(trace > 0)) return false;
  measureAxes(SUM.at(0), 1, AXES.at(0));
  if (valueAlong(AXES) - valueAlong(AXES.from(3)) < UNDECIDED * trace) return false;
  const sign: f64 = AXES[0] * direction[0] + AXES[1] * direction[1] + AXES[2] * direction[2] < 0 ? -1 : 1;
  for (let k = 0; k < 3; k++) direction[k] = sign * AXES[k] + 0;
  return true;
}
