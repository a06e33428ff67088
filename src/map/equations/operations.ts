// Each operation over whole columns; the result replaces the first. NaN passes through all of them, so that a
// comparison cannot hide it. The loops are spelled out because a shared one would call a function for every value.
import type { Operation } from "../job/equation.ts";

type ColumnOperation = (count: number, a: Float64Array, b: Float64Array, c: Float64Array) => void;

function unary(of: (value: number) => number): ColumnOperation {
  return (count, a) => {
    for (let i = 0; i < count; i++) a[i] = of(a[i]);
  };
}

/** 1 or 0 for the three cases a < b, a = b, a > b. */
function comparison(below: number, equal: number, above: number): ColumnOperation {
  return (count, a, b) => {
    for (let i = 0; i < count; i++)
      a[i] = a[i] < b[i] ? below : a[i] > b[i] ? above : a[i] === b[i] ? equal : Number.NaN;
  };
}

export const OPERATIONS: Readonly<Record<Operation, ColumnOperation>> = {
  "+"(count, a, b) {
    for (let i = 0; i < count; i++) a[i] += b[i];
  },
  "-"(count, a, b) {
    for (let i = 0; i < count; i++) a[i] -= b[i];
  },
  "*"(count, a, b) {
    for (let i = 0; i < count; i++) a[i] *= b[i];
  },
  "/"(count, a, b) {
    for (let i = 0; i < count; i++) a[i] /= b[i];
  },
  "**"(count, a, b) {
    for (let i = 0; i < count; i++) {
      if (b[i] === 2) a[i] *= a[i];
      else if (!Number.isNaN(a[i])) a[i] = a[i] === Math.E ? Math.exp(b[i]) : a[i] ** b[i];
    }
  },
  negate(count, a) {
    for (let i = 0; i < count; i++) a[i] = -a[i];
  },
  abs(count, a) {
    for (let i = 0; i < count; i++) a[i] = Math.abs(a[i]);
  },
  sqrt(count, a) {
    for (let i = 0; i < count; i++) a[i] = Math.sqrt(a[i]);
  },
  exp(count, a) {
    for (let i = 0; i < count; i++) a[i] = Math.exp(a[i]);
  },
  min(count, a, b) {
    for (let i = 0; i < count; i++) a[i] = Math.min(a[i], b[i]);
  },
  max(count, a, b) {
    for (let i = 0; i < count; i++) a[i] = Math.max(a[i], b[i]);
  },
  if(count, a, b, c) {
    for (let i = 0; i < count; i++) if (!Number.isNaN(a[i])) a[i] = a[i] === 0 ? c[i] : b[i];
  },
  ln: unary(Math.log),
  log10: unary(Math.log10),
  sin: unary(Math.sin),
  cos: unary(Math.cos),
  tan: unary(Math.tan),
  "<": comparison(1, 0, 0),
  "<=": comparison(1, 1, 0),
  ">": comparison(0, 0, 1),
  ">=": comparison(0, 1, 1),
  "==": comparison(0, 1, 0),
  "!=": comparison(1, 0, 1),
};
