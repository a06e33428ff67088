import fc from "fast-check";
import * as assert from "uvu/assert";
import { CardPrinter, NonFiniteValue } from "../../src/kernels/card-printer.ts";
import { CardScanner } from "../../src/kernels/card-scanner.ts";
import { range, seeded } from "../support/numbers.js";
import { suite } from "../support/suite.js";

const test = suite("numbers as text");
const scanner = new CardScanner({ path: "none", read: async () => 0 }, () => Number.NaN);
const printer = new CardPrinter();
const finite = fc.double({ noNaN: true, min: -9e307, max: 9e307 });
const check = (property, numRuns) => fc.assert(property, { seed: 20, numRuns });

/** The first parse learns the shape, the second takes the SIMD path. */
function assertParses(text, expected) {
  for (const pass of [1, 2]) assert.ok(Object.is(scanner.parseNumber(text), expected), `"${text}" on pass ${pass}`);
}

function print(values, unchanged = false) {
  for (const value of values) printer.real(value, unchanged);
  return new TextDecoder().decode(printer.flush()).match(/.{16}/g);
}

/** A double as an exact decimal: digits and a power of ten. */
function exactDecimal(bits) {
  const exponent = Number(bits >> 52n);
  const mantissa = (bits & (2n ** 52n - 1n)) + (exponent > 0 ? 2n ** 52n : 0n);
  const twos = Math.max(exponent, 1) - 1075;
  return twos >= 0 ? [mantissa * 2n ** BigInt(twos), 0] : [mantissa * 5n ** BigInt(-twos), twos];
}
const bitsOf = (value) => new BigUint64Array(Float64Array.of(Math.abs(value)).buffer)[0];

/** Rounds exactly, ties to even, as C's printf does. */
function roundedTo(count, value) {
  const [digits, tens] = exactDecimal(bitsOf(value));
  const cut = Math.max(0, String(digits).length - count);
  const [kept, rest, half] = [digits / 10n ** BigInt(cut), 2n * (digits % 10n ** BigInt(cut)), 10n ** BigInt(cut)];
  return (
    Math.sign(value) * Number(`${kept + (rest > half || (rest === half && kept % 2n === 1n) ? 1n : 0n)}e${tens + cut}`)
  );
}

test("Fortran's spellings", () => {
  const spellings = {
    "2.00000-3": 0.002,
    "2.90000+7": 2.9e7,
    "1.D3": 1000,
    "1.96E-003": 0.00196,
    " .5 ": 0.5,
    "+5.": 5,
    "": 0,
    "    ": 0,
    "-7": -7,
    "1e-400": 0,
  };
  for (const [text, value] of Object.entries(spellings)) assertParses(text, value);
});

test("what is no number is refused", () => {
  for (const text of [
    "1 2",
    "1.2.3",
    "-",
    ".",
    "e5",
    "1e",
    "1e+",
    "--1",
    "1x",
    "NaN",
    "inf",
    "****",
    "1e999",
    "\0".repeat(16),
    "1,5",
    "&a",
  ]) {
    assertParses(text, Number.NaN);
  }
});

test("any decimal is parsed as JavaScript parses it", () => {
  const digits = (maxLength) => fc.stringMatching(new RegExp(`^[0-9]{1,${maxLength}}$`));
  const decimal = (length, tens) =>
    fc.tuple(fc.constantFrom("", "-"), digits(length), digits(length), fc.integer({ min: -tens, max: tens }));
  check(
    fc.property(fc.oneof(decimal(5, 30), decimal(6, 330), decimal(25, 330)), ([sign, whole, fraction, tens]) => {
      const text = `${sign}${whole}.${fraction}e${tens}`;
      assertParses(text, Number.isFinite(Number(text)) ? Number(text) : Number.NaN);
    }),
    20_000,
  );
});

test("decimals at and beside the middle between two doubles", () => {
  const random = seeded(3);
  for (const _ of range(500)) {
    const bits = bitsOf((1 + random()) * 10 ** Math.floor(120 * random() - 60));
    const [[low, lowTens], [high, highTens]] = [exactDecimal(bits), exactDecimal(bits + 1n)];
    const middle = 50n * (low + high * 10n ** BigInt(highTens - lowTens));
    for (const nudge of [-1n, 0n, 1n])
      assertParses(`${middle + nudge}e${lowTens - 2}`, Number(`${middle + nudge}e${lowTens - 2}`));
  }
  for (const text of [
    "4.9e-324",
    "2.4703282292062328e-324",
    "2.4703282292062327e-324",
    "1.7976931348623157e308",
    "9007199254740993",
  ]) {
    assertParses(text, Number(text));
  }
});

test("printed numbers are correctly rounded to ten digits", () => {
  const random = seeded(5);
  const nearTies = range(3000).map(() => Number(`${(1 + 9 * random()).toFixed(9)}5e${Math.floor(60 * random() - 30)}`));
  const ordinary = range(20_000).map(() => (random() - 0.5) * 10 ** (40 * random() - 20));
  const edges = [
    0, 1, 0.1, 9.9999999995, 9.99999999951, 1234567890.5, 1234567891.5, 1e22, 1e23, 1e-96, 1e96, 9.9999999999e99,
    5e-324,
  ];
  const values = [
    ...edges,
    ...range(190).map((k) => 10 ** (k - 95)),
    // Around each value that rounds up into the next decade.
    ...range(180).flatMap((k) =>
      ["49999", "5", "50001", "500005", "50001", "51"].map((end) => Number(`9.999999999${end}e${k - 90}`)),
    ),
    ...nearTies,
    ...ordinary,
    ...fc.sample(finite, { seed: 1, numRuns: 3000 }),
  ];
  print(values).forEach((text, at) => {
    assert.match(text, /^[ -]\d\.\d{9}E[+-]\d\d$|^(\d\.\d{9}|-\d\.\d{8})E[+-]\d{3}$/);
    assert.is(Number(text) + 0, roundedTo(/^-.{10}E/.test(text) ? 9 : 10, values[at]) + 0, `${values[at]} as ${text}`);
  });
});

test("whatever a 16-column field held is written back unchanged", () => {
  const field = fc.stringMatching(/^-?[0-9]{0,8}\.[0-9]{1,14}(E[+-][0-9]{1,2})?$/).filter((text) => text.length <= 16);
  check(
    fc.property(field, (text) => {
      const value = scanner.parseNumber(text);
      assert.is(scanner.parseNumber(print([value], true)[0]) + 0, value + 0);
    }),
    5000,
  );
  assert.is(printer.roundedCount, 0);
  assert.equal(print([-Math.PI], true), ["-3.1415926535898"]);
  assert.is(printer.roundedCount, 1);
});

test("nothing is printed that reads as NaN or infinity", () => {
  for (const value of [Number.NaN, Infinity, -Number.MAX_VALUE]) {
    const own = new CardPrinter();
    own.real(1, false);
    own.real(value, false);
    assert.throws(
      () => own.flush(),
      (error) => error instanceof NonFiniteValue && error.index === 1,
    );
  }
});

test("whole numbers are printed flush right", () => {
  const edges = range(10).flatMap((tens) => [10 ** tens - 1, 10 ** tens, -(10 ** Math.min(tens, 8))]);
  for (const width of [10, 16]) {
    const values = [...edges, 2 ** 31 - 1, ...fc.sample(fc.integer({ min: 0, max: 2e8 }), { seed: 3, numRuns: 3000 })];
    for (const value of values) printer.integer(value, width);
    assert.is(new TextDecoder().decode(printer.flush()), values.map((value) => String(value).padStart(width)).join(""));
  }
});

test.run();
