import * as assert from "uvu/assert";
import { applyInKernel, evaluate, parsed } from "../support/equation-blocks.js";
import { range, seeded } from "../support/numbers.js";
import { applyPlainly, OPERATIONS } from "../support/plain-equations.js";
import { suite } from "../support/suite.js";

const test = suite("the equations' kernel");

function expressionOf(operation) {
  if (operation === "negate") return "-&HISV#1";
  if (!/^\w/.test(operation)) return `&HISV#1 ${operation} &HISV#2`;
  return `${operation}(${range(OPERATIONS[operation].length).map((k) => `&HISV#${k + 1}`)})`;
}

/** The distance in units of the last place. */
function placesApart(a, b) {
  if (Object.is(a, b)) return 0;
  if (!(Number.isFinite(a) && Number.isFinite(b))) return Infinity;
  const [x, y] = new BigInt64Array(Float64Array.of(a, b).buffer);
  return Math.abs(Number(x - y));
}

test("every operation has JavaScript's special cases, and passes NaN on", () => {
  const special = [0, 0.5, 1, 2, 3, Math.E, 709.5, 720, 5e-324, 1e308, Infinity].flatMap((value) => [value, -value]);
  special.push(Number.NaN);
  for (const [operation, plain] of Object.entries(OPERATIONS)) {
    const pairs = special.flatMap((a) =>
      plain.length === 1 ? [[a]] : special.map((b) => [a, b, 7].slice(0, plain.length)),
    );
    const staysFinite = (point) => Number.isFinite(plain(...point));
    for (const points of [
      pairs.filter(staysFinite),
      ...pairs.filter((point) => !staysFinite(point)).map((point) => [point]),
    ]) {
      for (const [index, found] of evaluate(expressionOf(operation), ...points).entries()) {
        const expected = plain(...points[index]);
        assert.ok(placesApart(found, expected) <= 1, `${operation} of ${points[index]} is ${found}, not ${expected}`);
      }
    }
  }
});

test("functions agree with JavaScript's to a last place or two, exp and whole powers to the bit", () => {
  const random = seeded(11);
  const sized = (low, high) => 10 ** (low + (high - low) * random());
  const signed = (low, high) => (random() < 0.5 ? -1 : 1) * sized(low, high);
  const angle = () => [random() < 0.5 ? signed(-10, 300) : (Math.PI / 2) * Math.round(signed(0, 9))];
  const positive = () => [random() < 0.5 ? sized(-320, 308) : 1 + signed(-15, -0.1)];
  const cases = [
    ["exp", 0, () => [signed(-10, 2.8)]],
    ["**", 1, () => [sized(-5, 5), signed(-3, 1.7)]],
    ["**", 0, () => [Math.round(signed(0, 2)), Math.floor(8 * random())]],
    ["ln", 1, positive],
    ["log10", 2, positive],
    ["log10", 0, () => [Number(`1e${Math.round(signed(0, 2.4))}`)]],
    ...["sin", "cos", "tan"].map((name) => [name, name === "tan" ? 2 : 1, angle]),
  ];
  for (const [operation, places, draw] of cases) {
    const points = range(4000).map(draw);
    for (const [index, found] of evaluate(expressionOf(operation), ...points).entries()) {
      const expected = OPERATIONS[operation](...points[index]);
      assert.ok(
        placesApart(found, expected) <= places,
        `${operation} of ${points[index]} is ${found}, not ${expected}`,
      );
    }
  }
});

test("random programs give the plain evaluator's values, flags, counts and first failure", () => {
  const random = seeded(12);
  const below = (count) => Math.floor(count * random());
  const pick = (...choices) => choices[below(choices.length)];
  const assignable = () => pick("&EPS", "&SIG_XX", "&SIG_ZZ", "&SIG_YZ", `&HISV#${1 + below(4)}`);
  // Only operations that are exact, so that a comparison cannot go either way.
  const expression = (depth) => {
    if (depth === 0)
      return pick(assignable(), assignable(), "&ZETA", "&PRESSURE", `&ADDELE_HISV#${1 + below(2)}`, below(9) / 2);
    const [a, b, c] = range(3).map(() => expression(below(depth)));
    const binary = `(${a}${pick("+", "-", "*", "/", "<", "<=", ">", ">=", "==", "!=")}${b})`;
    return pick(
      binary,
      binary,
      `if(${a}, ${b}, ${c})`,
      `${pick("min", "max")}(${a}, ${b}, ${c})`,
      `${pick("abs", "-", "sqrt", "exp")}(${a})`,
      `(${a})**2`,
    );
  };
  const outcomes = new Set();
  for (const _ of range(500)) {
    const equations = parsed(
      ...range(1 + below(5)).map(() => `${pick(assignable(), assignable(), "&SIG_INIT")}=${expression(below(3))}`),
    );
    const records = range(1 + below(90)).map((index) => {
      const histories = random() < 0.01 ? below(4) : 3 + below(2);
      const row = () => range(12).map((at) => (at >= 8 + histories || random() < 0.002 ? 0 : 5 * random() - 0.02));
      const added = range(2).map(() => (random() < 0.01 ? Number.NaN : random()));
      const element = 5 + 3 * index + below(3);
      return {
        element,
        id: 100 + index,
        editable: Number(random() < 0.9),
        histories,
        added,
        rows: range(1 + below(7)).map(row),
      };
    });
    const [expected, assigned] = [structuredClone(records), new Set()];
    const failure = applyPlainly(
      equations,
      expected.filter(({ editable }) => editable),
      assigned,
    );
    outcomes.add(/gives|&HISV#\d, but|no row|$/.exec(failure ?? "")[0].slice(0, 5));
    const texts = equations.map(({ text }) => text).join("; ");
    // A long equation is cut short in a message.
    if (failure)
      assert.throws(
        () => applyInKernel(equations, records),
        ({ message }) => message.includes(failure.slice(0, 20)) && message.includes(failure.split('" ')[1]),
        `${texts}: ${failure}`,
      );
    else {
      const flags = ({ rows, editable }) =>
        rows.flatMap((row) => row.map((_, at) => Number(!(editable && assigned.has(at)))));
      const values = expected.flatMap(({ rows }) => rows.flat());
      const wanted = {
        values,
        unchanged: expected.flatMap(flags),
        histories: expected.map(({ histories }) => histories),
      };
      assert.is(JSON.stringify(applyInKernel(equations, records)), JSON.stringify(wanted), texts);
    }
  }
  assert.equal([...outcomes].sort(), ["", "&HISV", "gives", "no ro"]);
});

test.run();
