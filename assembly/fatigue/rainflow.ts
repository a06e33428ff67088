// Rainflow counting after ASTM E1049, over a history that comes in blocks: of the turning points a, b on top of the
// stack and the next one c, the range from a to b is a cycle as soon as |c - b| >= |b - a|.
import { OutReals, Reals } from "../arrays";

export const enum TurnSlot {
  value,
  /** An i64. */
  index,
  /** An i64 that rises with the height of a peak, and with the depth of a valley. */
  reach,
  count = 4,
}

export const enum CycleSlot {
  range,
  mean,
  /** 1, or 0.5 for a half cycle. */
  weight,
  firstIndex,
  lastIndex,
  count,
}

@unmanaged
export class RainflowCount {
  /** The history then starts and ends at its highest value. Cycles are whole, and have the indices -1. */
  repeats: bool;
  /** The turning points on the stack. */
  depth: i32;
  /** Which way the last step went that changed the load. */
  wasRising: bool;
  wasFalling: bool;
  lowestRange: f64;
  lowestMean: f64;
  highestRange: f64;
  highestMean: f64;
}

const TURN_BYTES: usize = 8 * TurnSlot.count;
const CYCLE_BYTES: usize = 8 * CycleSlot.count;
/** A word of 64 bits has one for each step, and one for the carry. */
const STEPS_PER_WORD = 60;
const STEPS_PER_STRIP = 8 * STEPS_PER_WORD;
const TURNS = memory.data(STEPS_PER_STRIP * <i32>TURN_BYTES, 64);

/** Bit i: the last change before step i was one of `steps`. An addition carries each such bit across the level steps. */
function carriedAcross(steps: u64, level: u64, before: bool): u64 {
  return ((steps | level) + steps + u64(before)) ^ level;
}

function fourBits(first: v128, second: v128): u64 {
  return <u32>i32x4.bitmask(v128.shuffle<i32>(first, second, 0, 2, 4, 6));
}

/** Lists the turning points among the samples that the steps start from, and returns the end of the list. */
function listTurns(count: RainflowCount, samples: Reals, steps: i32, firstIndex: f64): usize {
  let turn = TURNS;
  for (let first = 0; first < steps; first += STEPS_PER_WORD) {
    const word = samples.at(first);
    const length = min(STEPS_PER_WORD, steps - first);
    let rising: u64 = 0;
    let falling: u64 = 0;
    for (let step = (length - 1) & ~3; step >= 0; step -= 4) {
      const at = word + 8 * <usize>step;
      const a = v128.load(at);
      const b = v128.load(at, 8);
      const c = v128.load(at, 16);
      const d = v128.load(at, 24);
      rising = (rising << 4) | fourBits(f64x2.gt(b, a), f64x2.gt(d, c));
      falling = (falling << 4) | fourBits(f64x2.lt(b, a), f64x2.lt(d, c));
    }
    const all = ((<u64>1) << length) - 1;
    rising &= all;
    falling &= all;
    const level = all & ~(rising | falling);
    const afterRise = carriedAcross(rising, level, count.wasRising);
    const afterFall = carriedAcross(falling, level, count.wasFalling);
    count.wasRising = afterRise >> length !== 0;
    count.wasFalling = afterFall >> length !== 0;
    const wordIndex = <u64>firstIndex + first;
    for (let turns = (falling & afterRise) | (rising & afterFall); turns !== 0; turns &= turns - 1) {
      const step = ctz(turns);
      const bits = load<i64>(word + 8 * <usize>step);
      const isValley = <i64>(rising >> step) & 1;
      store<i64>(turn, bits);
      store<i64>(turn, wordIndex + step, 8 * TurnSlot.index);
      store<i64>(turn, (bits ^ ((bits >> 63) >>> 1) ^ -isValley) >> 1, 8 * TurnSlot.reach);
      turn += TURN_BYTES;
    }
  }
  return turn;
}

/** Copies a stacked point and the one above it to either side of a cycle's weight, for `completeCycles`. */
function noteCycle(point: usize, weight: f64, cycle: usize): void {
  v128.store(cycle, v128.load(point));
  store<i64>(cycle, reinterpret<i64>(weight), 8 * CycleSlot.weight);
  v128.store(cycle, v128.load(point, TURN_BYTES), 8 * CycleSlot.firstIndex);
}

/** Returns the number of cycles from `first` to `end`. */
function completeCycles(count: RainflowCount, first: usize, end: usize): i32 {
  const noIndex: i64 = count.repeats ? -1 : 0;
  let lowest = f64x2(count.lowestRange, count.lowestMean);
  let highest = f64x2(count.highestRange, count.highestMean);
  for (let cycle = first; cycle < end; cycle += CYCLE_BYTES) {
    const from = load<f64>(cycle);
    const to = load<f64>(cycle, 8 * CycleSlot.firstIndex);
    store<f64>(cycle, <f64>(load<i64>(cycle, 8 * TurnSlot.index) | noIndex), 8 * CycleSlot.firstIndex);
    store<f64>(cycle, <f64>(load<i64>(cycle, 8 * CycleSlot.lastIndex) | noIndex), 8 * CycleSlot.lastIndex);
    const rangeAndMean = f64x2(abs(to - from), (to + from) * 0.5);
    v128.store(cycle, rangeAndMean);
    lowest = f64x2.pmin(lowest, rangeAndMean);
    highest = f64x2.pmax(highest, rangeAndMean);
  }
  count.lowestRange = f64x2.extract_lane(lowest, 0);
  count.lowestMean = f64x2.extract_lane(lowest, 1);
  count.highestRange = f64x2.extract_lane(highest, 0);
  count.highestMean = f64x2.extract_lane(highest, 1);
  return <i32>((end - first) / CYCLE_BYTES);
}

function copyTurn(from: usize, to: usize): void {
  v128.store(to, v128.load(from));
  store<i64>(to, load<i64>(from, 8 * TurnSlot.reach), 8 * TurnSlot.reach);
}

function closesCycle(turn: usize, pair: usize): bool {
  const last = load<f64>(pair, TURN_BYTES);
  return abs(load<f64>(turn) - last) >= abs(last - load<f64>(pair));
}

/**
 * Stacks the listed turning points, and returns the number of cycles that they close.
 *
 * In noise no processor can foresee whether a point closes a cycle. So a round both notes the cycle and stacks the
 * point, and keeps one of the two by arithmetic. It goes by the points' reach, which is quicker to compare than
 * ranges. Where rounding makes the two disagree, and at the bottom of the stack, the rule is followed plainly.
 */
function stackTurns(count: RainflowCount, end: usize, stack: usize, cycles: usize): i32 {
  let pair = stack + <usize>(count.depth - 2) * TURN_BYTES;
  let cycle = cycles;
  let turn = TURNS;
  while (turn < end) {
    // All ones if the point stays short of the last one on its side.
    const stays = <usize>((load<i64>(turn, 8 * TurnSlot.reach) - load<i64>(pair, 8 * TurnSlot.reach)) >> 63);
    const isDue = inline.always(closesCycle(turn, pair));
    inline.always(noteCycle(pair, 1, cycle));
    if (pair > stack) {
      if (<usize>isDue - 1 === stays) {
        inline.always(copyTurn(turn, pair + 2 * TURN_BYTES));
        cycle += ~stays & CYCLE_BYTES;
        turn += stays & TURN_BYTES;
        pair = pair - 2 * TURN_BYTES + (stays & (3 * TURN_BYTES));
        continue;
      }
    }
    if (pair < stack || !isDue) {
      inline.always(copyTurn(turn, pair + 2 * TURN_BYTES));
      turn += TURN_BYTES;
      pair += TURN_BYTES;
      continue;
    }
    if (pair === stack && !count.repeats) {
      store<f64>(cycle, 0.5, 8 * CycleSlot.weight);
      inline.always(copyTurn(pair + TURN_BYTES, pair));
      pair -= TURN_BYTES;
    } else pair -= 2 * TURN_BYTES;
    cycle += CYCLE_BYTES;
  }
  count.depth = <i32>((pair + 2 * TURN_BYTES - stack) / TURN_BYTES);
  return completeCycles(count, cycles, cycle);
}

/**
 * Takes in samples, of which the last is the first of the next block, and returns the number of cycles made. The stack
 * starts with the history's first value and index. It needs space for a point more a sample, and `cycles` for as many
 * cycles as there then are points.
 */
export function countCycles(
  count: RainflowCount,
  samples: Reals,
  samplesLength: i32,
  firstIndex: f64,
  stack: OutReals,
  cycles: OutReals,
): i32 {
  let made = 0;
  for (let first = 0; first < samplesLength - 1; first += STEPS_PER_STRIP) {
    const steps = min(STEPS_PER_STRIP, samplesLength - 1 - first);
    const end = listTurns(count, samples.from(first), steps, firstIndex + <f64>first);
    made += stackTurns(count, end, stack.at(0), cycles.at(CycleSlot.count * made));
  }
  return made;
}

/** Takes in the last sample, and counts what is left as half cycles. Returns the number of cycles made. */
export function finishCounting(count: RainflowCount, value: f64, index: f64, stack: OutReals, cycles: OutReals): i32 {
  if (!count.wasRising && !count.wasFalling) return 0;
  store<f64>(TURNS, value);
  store<i64>(TURNS, <i64>index, 8 * TurnSlot.index);
  const closed = stackTurns(count, TURNS + TURN_BYTES, stack.at(0), cycles.at(0));
  const halves = cycles.outFrom(CycleSlot.count * closed);
  for (let point = 0; point < count.depth - 1; point++)
    noteCycle(stack.at(TurnSlot.count * point), 0.5, halves.at(CycleSlot.count * point));
  return closed + completeCycles(count, halves.at(0), halves.at(CycleSlot.count * (count.depth - 1)));
}
