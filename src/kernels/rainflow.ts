import { CycleSlot, TurnSlot } from "#kernel-layouts";
import { copyInto } from "./copy.ts";
import { withScratch } from "./scratch.ts";

const STEPS_PER_CALL = 16384;
const CYCLES_PER_CALL = 8192;
/** Range, mean, count, and the indices of the first and the last sample. */
export const CYCLE_VALUES = CycleSlot.count;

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
  return withScratch((scratch) => {
    const { wasm } = scratch;
    const extremes = { lowestRange: Infinity, lowestMean: Infinity, highestRange: -Infinity, highestMean: -Infinity };
    const count = scratch.pin("RainflowCount", {
      repeats: repeating,
      depth: 1,
      wasRising: false,
      wasFalling: false,
      ...extremes,
    });
    let stack: Float64Array = Float64Array.of(load[0], 0, 0, 0);
    let made: Float64Array = new Float64Array(0);
    /** One call may stack each of its samples, or empty the whole stack. */
    const growForCall = (): void => {
      const points = count.depth + STEPS_PER_CALL + 1;
      if (TurnSlot.count * points <= stack.length) return;
      const [old, capacity] = [stack, Math.ceil(1.25 * points)];
      scratch.free(made.byteOffset);
      stack = scratch.array(Float64Array, TurnSlot.count * capacity);
      stack.set(old.subarray(0, TurnSlot.count * count.depth));
      scratch.free(old.byteOffset);
      made = scratch.array(Float64Array, CYCLE_VALUES * capacity);
    };
    const collect = (madeCount: number, samplesDone: number): void => {
      const needed = filled + CYCLE_VALUES * madeCount;
      if (needed > cycles.length) {
        // Sized for the rest of the load at the rate so far, so that a steady one is never copied.
        const larger = new Float64Array(Math.ceil((1.25 * needed * load.length) / samplesDone));
        larger.set(cycles.subarray(0, filled));
        cycles = larger;
      }
      copyInto(cycles, made.subarray(0, CYCLE_VALUES * madeCount), filled);
      filled = needed;
    };

    for (let first = 0; first < last; first += STEPS_PER_CALL) {
      const samples = load.subarray(first, first + STEPS_PER_CALL + 1);
      growForCall();
      collect(wasm.countCycles(count, samples, first, stack, made), first + samples.length - 1);
    }
    growForCall();
    collect(wasm.finishCounting(count, load[last], last, stack, made), load.length);
    if (filled === 0) return { cycles, ranges: [0, 0], means: [0, 0] };
    const { lowestRange, highestRange, lowestMean, highestMean } = count;
    return {
      cycles: cycles.subarray(0, filled),
      ranges: [lowestRange, highestRange],
      means: [lowestMean, highestMean],
    };
  });
}

export interface Bins {
  readonly low: number;
  readonly high: number;
  readonly count: number;
}

/** The matrix of the counts of cycles that have `width` values each, or of their `weights`. */
export function binCycles(
  cycles: Float64Array,
  width: number,
  ranges: Bins,
  means: Bins,
  weights?: Float64Array,
): Float64Array {
  const sums = new Float64Array(ranges.count * means.count);
  withScratch((scratch) => {
    const matrix = scratch.pin("CycleMatrix", { ranges, means, sums });
    for (let first = 0; first * width < cycles.length; first += CYCLES_PER_CALL) {
      const end = first + CYCLES_PER_CALL;
      scratch.wasm.addToMatrix(
        matrix,
        cycles.subarray(first * width, end * width),
        width,
        weights?.subarray(first, end),
      );
    }
  });
  return sums;
}
