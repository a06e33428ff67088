// Weighted means of temperature curves.

/** Times never fall; a repeated one is a jump. */
export interface Samples {
  readonly times: readonly number[];
  readonly values: Float64Array;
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

/** A curve's values at times that include its own: linear between its samples, and held beyond them. */
function atTimes({ times: own, values }: Samples, times: readonly number[]): Float64Array {
  let next = 0;
  return Float64Array.from(times, (time) => {
    if (own[next] === time) return values[next++];
    if (next === 0 || next === own.length) return values[Math.max(0, next - 1)];
    const [from, to, share] = [values[next - 1], values[next], (time - own[next - 1]) / (own[next] - own[next - 1])];
    // From the nearer end, so that rounding cannot lead past either.
    return share < 0.5 ? from + share * (to - from) : to + (1 - share) * (from - to);
  });
}

/** The first curve is the heaviest, and has the weight that the others leave. Its values may be overwritten. Weights may be negative, so the blend is cut to the curves' range. */
export function blendSamples(given: readonly Samples[], weights: readonly number[]): Samples {
  const times = given.every((curve) => curve.times === given[0].times) ? given[0].times : mergeTimes(given);
  const curves = given.map((curve) => (curve.times === times ? curve.values : atTimes(curve, times)));
  const [values] = curves;
  for (let step = 0; step < values.length; step++) {
    let change = 0;
    let least = values[step];
    let most = least;
    for (let k = 1; k < curves.length; k++) {
      change += weights[k] * (curves[k][step] - values[step]);
      least = Math.min(least, curves[k][step]);
      most = Math.max(most, curves[k][step]);
    }
    values[step] = Math.min(most, Math.max(least, values[step] + change));
  }
  return { times, values };
}
