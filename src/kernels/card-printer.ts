import { Step } from "#kernel-layouts";
import { Scratch } from "./scratch.ts";

const STEPS_PER_FLUSH = 1 << 15;
const LONG = 20;
const encoder = new TextEncoder();

/** Whether the printer takes a value. assembly/text/print-number.ts has the same bound. */
export const isPrintable = (value: number): boolean => Math.abs(value) < 1e308;

export class NonFiniteValue extends RangeError {
  constructor(readonly index: number) {
    super(`Value ${index} is not finite`);
  }
}

/** Turns numbers into fixed-width cards. The text it returns lasts until its next call. */
export class CardPrinter {
  readonly #space = new Scratch();
  #steps = new Int32Array(1024);
  #stepCount = 0;
  #reals = new Float64Array(512);
  #unchanged = new Uint8Array(512);
  #realCount = 0;
  /** How many values were to read back the same and had too many digits for their field. */
  roundedCount = 0;

  /** In the long format, every field has 20 columns. */
  constructor(private readonly isLong = false) {}

  close(): void {
    this.#space.release();
  }

  get #realWidth(): number {
    return this.isLong ? LONG : 16;
  }

  #step(kind: number, argument: number): void {
    if (2 * this.#stepCount === this.#steps.length) this.#grow();
    this.#steps[2 * this.#stepCount] = kind;
    this.#steps[2 * this.#stepCount++ + 1] = argument;
  }

  #grow(): void {
    const [steps, reals, unchanged] = [this.#steps, this.#reals, this.#unchanged];
    this.#steps = new Int32Array(2 * steps.length);
    this.#reals = new Float64Array(steps.length);
    this.#unchanged = new Uint8Array(steps.length);
    this.#steps.set(steps);
    this.#reals.set(reals);
    this.#unchanged.set(unchanged);
  }

  integer(value: number, width: 8 | 10 | 16): void {
    this.#step(this.isLong ? LONG : width, value);
  }

  /** A real in 16 columns. */
  real(value: number, unchanged: boolean): void {
    this.#step(Step.real, this.#realWidth);
    this.#unchanged[this.#realCount] = unchanged ? 1 : 0;
    this.#reals[this.#realCount++] = value;
  }

  /** A real in 20 columns. */
  wideReal(value: number, unchanged: boolean): void {
    for (let column = 0; column < LONG - this.#realWidth; column++) this.#step(Step.character, 32);
    this.real(value, unchanged);
  }

  /** A real in 10 columns, with as many digits as fit. */
  narrowReal(value: number, unchanged = true): void {
    if (this.isLong) {
      this.real(value, unchanged);
      return;
    }
    this.#space.release();
    const slot = this.#fillSlots(Float64Array.of(value), 10, Uint8Array.of(Number(unchanged)));
    for (let column = 6; column < 16; column++) this.#step(Step.character, this.#space.bytes[slot + column]);
  }

  text(text: string): void {
    for (const byte of encoder.encode(text)) this.#step(Step.character, byte);
  }

  /** Text in a field of 10 columns. */
  field(text: string): void {
    this.text(text.padStart(this.isLong ? LONG : 10));
  }

  endLine(): void {
    this.#step(Step.character, 10);
  }

  get isFull(): boolean {
    return this.#stepCount >= STEPS_PER_FLUSH;
  }

  /** The text of all fields given since the last call. */
  flush(): Uint8Array {
    const space = this.#space;
    space.release();
    const slots = this.#fillSlots(
      this.#reals.subarray(0, this.#realCount),
      this.#realWidth,
      this.#unchanged.subarray(0, this.#realCount),
    );
    const steps = space.copyIn(this.#steps.subarray(0, 2 * this.#stepCount));
    const out = space.reserve(LONG * this.#stepCount);
    const end = space.wasm.layOutSteps(steps, this.#stepCount, slots, out);
    this.#stepCount = this.#realCount = 0;
    return space.bytes.subarray(out, end);
  }

  #fillSlots(values: Float64Array, width: number, unchanged: Uint8Array): number {
    const space = this.#space;
    const valuesAt = space.copyIn(values);
    const unchangedAt = space.copyIn(unchanged);
    const slots = space.reserve(LONG * (values.length + 3));
    const rounded = space.wasm.printNumbers(valuesAt, values.length, width, unchangedAt, slots);
    if (rounded < 0) throw new NonFiniteValue(-1 - rounded);
    this.roundedCount += rounded;
    return slots;
  }
}
