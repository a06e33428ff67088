// Low-cycle life of a linear cycle between two states, whose mean need not be zero.
import type { Findings } from "../../base/findings.ts";
import { principalAxesOf } from "../../kernels/stress-measures.ts";
import { type Vector, vectorAt } from "../../model/affine.ts";
import { componentOf } from "../../model/element-frame.ts";
import type { Material } from "./material.ts";
import { type NotchMethod, NotchRule } from "./notch.ts";
import { strainLife } from "./strain-life.ts";

/** Principal amplitudes this close in magnitude leave open which direction is the major one. */
const NEAR_TIE = 0.99;

/** The mean normal stress along the major amplitude; the worse one where a second direction swings as much. */
function meanAlongMajor(means: Float64Array, at: number, major: Vector, minor: Vector, ratio: number): number {
  const along = componentOf(means, at, major, major);
  if (Math.abs(ratio) < NEAR_TIE) return along;
  const across = componentOf(means, at, minor, minor);
  if (ratio < 0) return Math.max(along, across);
  // Equibiaxial: every direction in the plane is principal.
  return (along + across) / 2 + Math.hypot((along - across) / 2, componentOf(means, at, major, minor));
}

export interface LinearLives {
  readonly life: Float64Array;
  readonly swt: Float64Array;
  readonly largestStress: Float64Array;
  readonly strainAmplitude: Float64Array;
}

/**
 * The notch rule gives the amplitudes, and the stress at the elastic peak that is larger in magnitude; the other end of
 * the loop lies two amplitudes away (Masing). So a mean relaxes as the notch yields. Without one this is `lcfmultiaxlin`.
 */
export function linearLifeOf(
  params: Material,
  method: NotchMethod | undefined,
  findings: Findings,
): (pairs: Float64Array) => LinearLives {
  const lifeOf = strainLife(params, findings);
  const rule = new NotchRule(params, method, findings);
  return (pairs) => {
    const [amplitudes, means] = [0, 1].map(() => new Float64Array(pairs.length / 2));
    for (let at = 0; at < means.length; at++) {
      const first = 2 * at - (at % 6);
      amplitudes[at] = (pairs[first] - pairs[first + 6]) / 2;
      means[at] = (pairs[first] + pairs[first + 6]) / 2;
    }
    const { values, axes } = principalAxesOf(amplitudes, true);
    const [swt, largestStress, strainAmplitude] = [0, 1, 2].map(() => new Float64Array(values.length / 3));
    for (let point = 0; point < swt.length; point++) {
      const [major, minor] = rule.surfaceStresses(values, 3 * point);
      const elastic = Math.abs(values[major]);
      const ratio = elastic === 0 ? 1 : values[minor] / values[major];
      const mean = meanAlongMajor(means, 6 * point, vectorAt(axes, major), vectorAt(axes, minor), ratio);
      const swing = rule.yielded(elastic, ratio);
      const peak = rule.yielded(elastic + Math.abs(mean), ratio).stress;
      largestStress[point] = mean >= 0 ? peak : 2 * swing.stress - peak;
      strainAmplitude[point] = swing.strain;
      swt[point] = largestStress[point] * swing.strain;
    }
    return { life: swt.map(lifeOf), swt, largestStress, strainAmplitude };
  };
}
