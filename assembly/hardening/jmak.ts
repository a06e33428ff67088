// The JMAK law: Y = 1 - exp(-(x0 + x)^n), where the reduced time x is the integral of dt / (t0 exp(Q / (R T))), and
// x0 is the reduced time that gives the degree Y0 from a start at 0. A law that `scales` has
// Y = Y0 + (1 - Y0) (1 - exp(-x^n)) instead.
import { Bytes, isGiven, Optional, OutReals } from "../arrays";

@unmanaged
export class JmakLaw {
  n: f64;
  Y0: f64;
  scales: bool;
}

function reducedTimeFromZero(law: JmakLaw, degree: f64): f64 {
  return Math.pow(-Math.log1p(-min(degree, 1)), 1 / law.n);
}

export function degreeAfter(law: JmakLaw, reducedTime: f64): f64 {
  const Y0 = law.Y0;
  if (reducedTime === 0 || Y0 === 1) return Y0;
  if (law.scales) return Y0 - (1 - Y0) * Math.expm1(-Math.pow(reducedTime, law.n));
  const start = Y0 === 0 ? 0 : reducedTimeFromZero(law, Y0);
  return max(Y0, -Math.expm1(-Math.pow(start + reducedTime, law.n)));
}

/** The inverse of `degreeAfter`. */
export function reducedTimeOf(law: JmakLaw, degree: f64): f64 {
  const Y0 = law.Y0;
  if (degree <= Y0) return 0;
  if (law.scales) return reducedTimeFromZero(law, (degree - Y0) / (1 - Y0));
  return reducedTimeFromZero(law, degree) - reducedTimeFromZero(law, Y0);
}

/** Turns reduced times into degrees, in place. Given `members`, it passes over the nodes that are none. */
export function findDegrees(law: JmakLaw, members: Optional<Bytes>, values: OutReals, valuesLength: i32): void {
  for (let node = 0; node < valuesLength; node++)
    if (!isGiven(members) || members[node] !== 0) values[node] = degreeAfter(law, values[node]);
}

/** Turns integrals of the Arrhenius term into reduced times, in place. */
export function findReducedTimes(t0: f64, values: OutReals, valuesLength: i32): void {
  for (let node = 0; node < valuesLength; node++) values[node] = values[node] / t0;
}
