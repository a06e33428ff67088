// Weighted means of temperature curves.
import { blend } from "../../model/corner-blend.ts";

/** Times never fall; a repeated one is a jump. */
export interface Samples {
  readonly times: readonly number[];
  readonly valueAt: (step: number) => number;
}

/** The times of all curves, each as often as in the curve that has it most often. */
function mergeTimes(curves: readonly Samples[]): number[] {
  const merged: number[] = [];
  const next = curves.map(() => 0);
  for (;;) {
    const time = Math.min(...curves.map(({ times }, k) => times[next[k]] ?? Infinity));
    if (time === Infinity) return merged;
    merged.push(time);
    for (let k = 0; k < curves.length; k++) if (curves[k].times[next[k]] === time) next[k]++;
  }
}

/** A curve at times that include its own: linear between its samples, and held beyond them. */
function atTimes({ times: own, valueAt }: Samples, times: readonly number[]): Samples {
  let next = 0;
  const values = times.map((time) => {
    if (own[next] === time) return valueAt(next++);
    if (next === 0 || next === own.length) return valueAt(Math.max(0, next - 1));
    return blend(valueAt(next - 1), valueAt(next), (time - own[next - 1]) / (own[next] - own[next - 1]));
  });
  return { times, valueAt: (step) => values[step] };
}

/** The first curve is the heaviest, and has the weight that the others leave. */
export function blendSamples(given: readonly Samples[], weights: readonly number[]): Samples {
  const times = given.every((curve) => curve.times === given[0].times) ? given[0].times : mergeTimes(given);
  const curves = given.map((curve) => (curve.times === times ? curve : atTimes(curve, times)));
  const valueAt = (step: number): number => {
    const first = curves[0].valueAt(step);
    let change = 0;
    for (let k = 1; k < curves.length; k++) change += weights[k] * (curves[k].valueAt(step) - first);
    return first + change;
  };
  return { times, valueAt };
}
