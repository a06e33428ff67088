export const NO_VALUE = "–";

export function numberText(value: number, digits = 6): string {
  if (Number.isNaN(value)) return NO_VALUE;
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  // Trailing zeros of a large rounded number would be mistaken for significant digits.
  const isPlain = size === 0 || (size >= 1e-4 && size < 10 ** Math.min(digits, 7));
  return isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

/** A thickness coordinate T. */
export function positionText(t: number): string {
  return String(Number(t.toFixed(3)));
}

/** Lays values from `low` to `high` onto 0 to 1. */
export class Span {
  readonly #from: number;
  readonly #length: number;

  constructor(
    readonly low: number,
    readonly high: number,
    readonly logarithmic = false,
  ) {
    this.#from = this.#warped(low);
    // Rounding noise in a constant must not be spread over the whole scale.
    this.#length = high - low <= 1e-8 * Math.abs(high) ? 0 : this.#warped(high) - this.#from;
  }

  /** Over the values that can be placed: the finite ones, and only positive ones on a logarithmic scale. */
  static over(lists: readonly ArrayLike<number>[], logarithmic = false): Span | undefined {
    let [low, high] = [Infinity, -Infinity];
    const floor = logarithmic ? 0 : -Infinity;
    for (const list of lists) {
      for (let at = 0; at < list.length; at++) {
        if (!(list[at] > floor && list[at] < Infinity)) continue;
        if (list[at] < low) low = list[at];
        if (list[at] > high) high = list[at];
      }
    }
    return low > high ? undefined : new Span(low, high, logarithmic);
  }

  #warped(value: number): number {
    return this.logarithmic ? Math.log10(Math.max(0, value)) : value;
  }

  /** Below 0 or above 1 for a value outside. */
  share(value: number): number {
    if (this.#length > 0) return (this.#warped(value) - this.#from) / this.#length;
    return value < this.low ? -1 : value > this.high ? 2 : 0.5 + 0 * value;
  }

  #ticksWithinDecades(): number[] {
    const first = Math.floor(this.#from);
    return [0, 1, 2, 3]
      .flatMap((decade) => [1, 2, 5].map((digit) => Number(`${digit}e${first + decade}`)))
      .filter((tick) => tick >= this.low && tick <= this.high);
  }

  /** A few round values inside. */
  ticks(): number[] {
    if (this.#length === 0) return [Number(this.low.toPrecision(6))];
    if (this.logarithmic && this.#length >= 1 && this.#length < 3) return this.#ticksWithinDecades();
    const decades = this.logarithmic && this.#length >= 3;
    const [from, length] = decades ? [this.#from, this.#length] : [this.low, this.high - this.low];
    const power = 10 ** Math.floor(Math.log10(length / 7));
    const rough = power * ([1, 2, 5].find((factor) => length / (factor * power) <= 7) ?? 10);
    const step = decades ? Math.max(1, rough) : rough;
    const ticks: number[] = [];
    for (let index = Math.ceil(from / step - 1e-9); index <= (from + length) / step + 1e-9; index++)
      ticks.push(Number((decades ? 10 ** (index * step) : index * step).toPrecision(12)));
    return ticks;
  }
}
