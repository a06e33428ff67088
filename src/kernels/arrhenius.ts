// Integrals of exp(-a/T) over temperature curves, which are in degrees Celsius and linear between samples.
import { Scratch, withScratch } from "./scratch.ts";

const RAMPS_PER_CALL = 2048;
/** Far above any oven, and low enough that nothing overflows. */
export const HOTTEST = 1e6;

/** The integral over one curve. Temperatures must lie above absolute zero. */
export function integrateCurve(times: Float64Array, celsius: Float64Array, a: number): number {
  return withScratch((space) => {
    const ramps = times.length - 1;
    const [at, meansAt] = [space.reserve(8 * (ramps + 2)), space.reserve(8 * (ramps + 1))];
    const { reals } = space;
    reals.set(celsius, at / 8);
    // The kernel works in pairs, so an odd last ramp gets a flat partner.
    reals[at / 8 + ramps + 1] = celsius[ramps];
    reals.fill(0, meansAt / 8, meansAt / 8 + ramps + 1);
    space.wasm.addRampMeans(at, at + 8, ramps + (ramps & 1), a, 1, meansAt);
    let integral = 0;
    for (let ramp = 0; ramp < ramps; ramp++) integral += (times[ramp + 1] - times[ramp]) * reals[meansAt / 8 + ramp];
    return integral;
  });
}

/** Running integrals for groups of nodes, whose temperatures come one time after the other. */
export class RunningIntegrals {
  readonly #space = new Scratch();
  readonly #groups: { count: number; a: number; before: number; now: number; sums: number }[];

  constructor(groups: readonly { count: number; a: number }[]) {
    this.#groups = groups.map(({ count, a }) => {
      const [before, now, sums] = [0, 1, 2].map(() => this.#space.array(Float64Array, count + 1).fill(0).byteOffset);
      return { count, a, before, now, sums };
    });
  }

  /**
   * Takes a group's next temperatures; `elapsed` is 0 for its first. False if one of them cannot be, which is not
   * looked for if the caller says that they `areChecked`.
   */
  step(index: number, elapsed: number, celsius: Float64Array, areChecked = false): boolean {
    const group = this.#groups[index];
    const { count, a, before, now, sums } = group;
    const { wasm, reals } = this.#space;
    for (let first = 0; first < count; first += RAMPS_PER_CALL) {
      const piece = celsius.subarray(first, first + RAMPS_PER_CALL);
      const [at, even] = [8 * first, piece.length + (piece.length & 1)];
      reals.set(piece, now / 8 + first);
      if (!areChecked && !wasm.areTemperatures(now + at, even, HOTTEST)) return false;
      if (elapsed > 0) wasm.addRampMeans(before + at, now + at, even, a, elapsed, sums + at);
    }
    [group.before, group.now] = [now, before];
    return true;
  }

  /** The integrals by group. No step may follow. */
  finish(): Float64Array[] {
    const integrals = this.#groups.map(({ sums, count }) => this.#space.realsAt(sums, count).slice());
    this.#space.release();
    return integrals;
  }
}
