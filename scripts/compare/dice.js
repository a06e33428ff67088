import { range, seeded } from "../../test/support/numbers.js";

/** Seeded choices. */
export function diceOf(seed, index) {
  const random = seeded(Math.floor(2 ** 32 * seeded(seed)()) ^ Math.floor(2 ** 32 * seeded(~index)()));
  const between = (low, high) => low + (high - low) * random();
  const whole = (low, high) => Math.floor(between(low, high + 1));
  const shuffled = (list) =>
    list
      .map((item) => [random(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  const pick = (...items) => items[whole(0, items.length - 1)];

  /** Different ids: consecutive, with gaps or far apart, and rising or shuffled. */
  function ids(count, highest) {
    const step = Math.min(pick(1, 1, 3, 1000, highest), Math.floor(highest / (count + 1) / 2));
    let id = pick(0, 0, whole(0, highest / 2));
    const rising = range(count).map(() => (id += whole(1, step)));
    return random() < 0.3 ? shuffled(rising) : rising;
  }
  return { between, whole, pick, shuffled, ids, chance: (share) => random() < share };
}
