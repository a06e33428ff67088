// Integrals of exp(-a/T) over temperature curves, which are in degrees Celsius and linear between samples.

import { TemperatureLimit } from "#kernel-layouts";
import { copyInto } from "./copy.ts";
import { type Scratch, withScratch } from "./scratch.ts";

export const HOTTEST = TemperatureLimit.hottest;
/** So many nodes' temperatures and sums stay in the processor's cache. */
const NODES_PER_STRETCH = 24576;

/** The integrals of nodes whose temperatures come one time after the other. */
export class RunningIntegrals {
  readonly sums: Float64Array;
  /** To be filled before each step, with temperatures that are checked. */
  next: Float64Array;
  #last: Float64Array;

  constructor(
    private readonly scratch: Scratch,
    count: number,
    private readonly a: number,
  ) {
    [this.sums, this.next, this.#last] = [0, 1, 2].map(() => scratch.array(Float64Array, count));
    this.sums.fill(0);
  }

  /** `elapsed` is 0 for the first step. */
  step(elapsed: number): void {
    if (elapsed > 0) this.scratch.wasm.addRampMeans(this.#last, this.next, this.a, elapsed, this.sums);
    [this.#last, this.next] = [this.next, this.#last];
  }
}

/** The integral of each column of `celsius`, which has a row for each time; undefined if a value is no temperature. */
export function integrateTable(times: Float64Array, celsius: Float64Array, a: number): Float64Array | undefined {
  const integrals = new Float64Array(celsius.length / times.length);
  for (let first = 0; first < integrals.length; first += NODES_PER_STRETCH) {
    const count = Math.min(NODES_PER_STRETCH, integrals.length - first);
    const isSound = withScratch((scratch) => {
      const running = new RunningIntegrals(scratch, count, a);
      const range = scratch.pin("TemperatureRange", { coldest: Infinity, hottest: -Infinity });
      for (let step = 0, at = first; step < times.length; step++, at += integrals.length) {
        copyInto(running.next, celsius.subarray(at, at + count));
        if (scratch.wasm.checkTemperatures(running.next, range) >= 0) return false;
        running.step(times[step] - times[Math.max(0, step - 1)]);
      }
      integrals.set(running.sums, first);
      return true;
    });
    if (!isSound) return undefined;
  }
  return integrals;
}
