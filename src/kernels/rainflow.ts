import { withScratch } from "./scratch.ts";

const STEPS_PER_CALL = 8192;
/** Range, mean, count, and the indices of the first and the last sample. */
export const CYCLE_VALUES = 5;

export interface CountedCycles {
  readonly cycles: Float64Array;
  /** The lowest and the highest of the cycles' ranges and means; zeros if there is no cycle. */
  readonly ranges: [number, number];
  readonly means: [number, number];
}

/** The load from its highest sample round to the same one again. */
function fromPeakToPeak(load: Float64Array): Float64Array {
  let peak = 0;
  for (let at = 1; at < load.length; at++) if (load[at] > load[peak]) peak = at;
  const turned = new Float64Array(load.length + 1);
  turned.set(load.subarray(peak));
  turned.set(load.subarray(0, peak + 1), load.length - peak);
  return turned;
}

/** The rainflow cycles of finite samples. With `repeating`, the load is a block that is applied over and over. */
export function countCycles(given: Float64Array, repeating: boolean): CountedCycles {
  let cycles = new Float64Array(0);
  if (given.length === 0) return { cycles, ranges: [0, 0], means: [0, 0] };
  const load = repeating ? fromPeakToPeak(given) : given;
  const last = load.length - 1;
  let filled = 0;
  return withScratch((space) => {
    const { wasm } = space;
    const [samplesAt, tallyAt] = [STEPS_PER_CALL + 1, 5].map((count) => space.reserve(8 * count));
    const stackAt = space.reserve(16 * (load.length + 1));
    let cyclesAt = 0;
    const tally = (): Float64Array => {
      wasm.storeTally(tallyAt);
      return space.realsAt(tallyAt, 5);
    };
    /** Memory for a call's cycles, which may empty the whole stack. */
    const makeRoom = (): number => {
      const points = tally()[4] + STEPS_PER_CALL;
      space.free(cyclesAt);
      cyclesAt = space.reserve(8 * CYCLE_VALUES * points);
      return cyclesAt;
    };
    const collect = (at: number, count: number, samplesDone: number): void => {
      const needed = filled + CYCLE_VALUES * count;
      if (needed > cycles.length) {
        // Sized for the rest of the load at the rate so far, so that a steady one is never copied.
        const larger = new Float64Array(Math.ceil((1.25 * needed * load.length) / samplesDone));
        larger.set(cycles.subarray(0, filled));
        cycles = larger;
      }
      cycles.set(space.realsAt(at, CYCLE_VALUES * count), filled);
      filled = needed;
    };

    wasm.startCounting(stackAt, load[0], repeating);
    for (let first = 0; first < last; first += STEPS_PER_CALL) {
      const steps = Math.min(STEPS_PER_CALL, last - first);
      const out = makeRoom();
      space.reals.set(load.subarray(first, first + steps + 1), samplesAt / 8);
      collect(out, wasm.countCycles(samplesAt, steps, first, out), first + steps);
    }
    const out = makeRoom();
    collect(out, wasm.finishCounting(load[last], last, out), load.length);
    const [lowRange, lowMean, highRange, highMean] = filled > 0 ? tally() : [0, 0, 0, 0];
    return { cycles: cycles.subarray(0, filled), ranges: [lowRange, highRange], means: [lowMean, highMean] };
  });
}
