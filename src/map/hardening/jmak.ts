// The JMAK law: Y = 1 - exp(-(x0 + x)^n), where the reduced time x is the integral of dt / (t0 exp(Q / (R T))).
import type { Hardening, JmakParameters } from "../job/job.ts";

export function degreeAfter(
  reducedTime: number,
  { n, Y0 }: JmakParameters,
  initialDegree: Hardening["initialDegree"],
): number {
  if (reducedTime === 0 || Y0 === 1) return Y0;
  if (initialDegree === "SCALE") return Y0 - (1 - Y0) * Math.expm1(-(reducedTime ** n));
  const start = Y0 === 0 ? 0 : (-Math.log1p(-Y0)) ** (1 / n);
  return Math.max(Y0, -Math.expm1(-((start + reducedTime) ** n)));
}

/** The reduced time that gives a degree: the inverse of `degreeAfter`. */
export function reducedTimeOf(
  degree: number,
  { n, Y0 }: JmakParameters,
  initialDegree: Hardening["initialDegree"],
): number {
  const fromZero = (value: number): number => (-Math.log1p(-Math.min(value, 1))) ** (1 / n);
  if (degree <= Y0) return 0;
  return initialDegree === "SCALE" ? fromZero((degree - Y0) / (1 - Y0)) : fromZero(degree) - fromZero(Y0);
}
