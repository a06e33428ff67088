// LS-DYNA's parameter arithmetic: integers divide as integers, and unary minus binds before `**`.
import { type Fail, type Grammar, toPostfix } from "../../base/expression.ts";
import type { Place } from "../../base/input-error.ts";
import { nearestWord, quoted } from "../../base/wording.ts";
import { UnknownParameter } from "./unknown.ts";

interface Value {
  readonly value: number;
  readonly isInteger: boolean;
}

const GRAMMAR: Grammar = {
  operators: { "+": 1, "-": 1, "*": 2, "/": 2, "**": 3 },
  negation: 4,
  name: /&?[A-Za-z_]\w*/y,
  number: /(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?/iy,
};

const nearestInteger = (x: number): number => Math.sign(x) * Math.round(Math.abs(x));

/** The number of arguments is each function's `length`. */
const FUNCTIONS: Readonly<Record<string, (a: number, b: number) => number>> = {
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  csc: (x) => 1 / Math.sin(x),
  sec: (x) => 1 / Math.cos(x),
  ctn: (x) => 1 / Math.tan(x),
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  sqrt: Math.sqrt,
  abs: Math.abs,
  int: Math.trunc,
  aint: Math.trunc,
  nint: nearestInteger,
  anint: nearestInteger,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  float: (x) => x,
  atan2: Math.atan2,
  min: Math.min,
  max: Math.max,
  sign: (a, b) => (b < 0 ? -Math.abs(a) : Math.abs(a)),
  mod: (a, b) => nearestInteger(a) % nearestInteger(b),
};
const GIVE_INTEGERS = ["int", "nint", "mod"];
const KEEP_INTEGERS = ["abs", "min", "max", "sign"];

const OPERATORS: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "**": (a, b) => a ** b,
};

function call(name: string, inputs: Value[], fail: (problem: string, remedy: string) => never): Value {
  if (!Object.hasOwn(FUNCTIONS, name))
    fail(`there is no function ${name}`, `Did you mean ${nearestWord(name, Object.keys(FUNCTIONS))}? Correct it`);
  if (FUNCTIONS[name].length !== inputs.length)
    fail(`${name} has the wrong number of arguments`, `Give it ${FUNCTIONS[name].length}`);
  const isInteger =
    GIVE_INTEGERS.includes(name) || (KEEP_INTEGERS.includes(name) && inputs.every((input) => input.isInteger));
  return { value: FUNCTIONS[name](inputs[0].value, inputs[inputs.length - 1].value), isInteger };
}

export function evaluateParameterExpression(
  text: string,
  find: (name: string) => { value: number | string; isInteger: boolean },
  at: Place,
): number {
  const fail: Fail = (_column, problem, remedy) => {
    throw new UnknownParameter(at, `in ${quoted(text)}, ${problem}`, remedy);
  };
  const stack: Value[] = [];
  for (const step of toPostfix(text, GRAMMAR, fail)) {
    if (step.kind === "number") {
      stack.push({ value: Number(step.text.replace(/d/i, "e")), isInteger: /^\d+$/.test(step.text) });
    } else if (step.kind === "name") {
      const name = step.name.replace("&", "");
      const { value, isInteger } = find(name);
      if (typeof value === "number") stack.push({ value, isInteger });
      else fail(step.column, `${name} is not a numeric parameter`, "Give it the type R or I");
    } else if (step.kind === "negate") {
      const [operand] = stack.splice(-1);
      stack.push({ ...operand, value: -operand.value });
    } else if (step.kind === "operator") {
      const [left, right] = stack.splice(-2);
      const isInteger = left.isInteger && right.isInteger;
      const value = OPERATORS[step.symbol](left.value, right.value);
      stack.push({ value: isInteger ? Math.trunc(value) : value, isInteger });
    } else {
      stack.push(call(step.name.toLowerCase(), stack.splice(-step.argumentCount), (...words) => fail(0, ...words)));
    }
  }
  return Number.isFinite(stack[0].value)
    ? stack[0].value
    : fail(0, "the result is not finite", "Correct the expression");
}
