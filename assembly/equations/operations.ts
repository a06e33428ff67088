// Operations on columns of an even length, with the results of JavaScript's. NaN passes through all of them, so that a
// comparison cannot hide it.

import { OutReals, Reals } from "../arrays";
import { cos, exp, log, log10, pow, sin, tan } from "../math";
import { StepKind } from "./steps";

function power(base: f64, exponent: f64): f64 {
  if (exponent === 2 || isNaN(base)) return base * base;
  return base === Math.E ? exp(exponent) : pow(base, exponent);
}

function oneIf(holds: v128, a: v128, b: v128): v128 {
  return v128.or(v128.and(holds, f64x2.splat(1)), v128.or(f64x2.ne(a, a), f64x2.ne(b, b)));
}

function ofPair(kind: StepKind, a: v128, b: v128): v128 {
  if (kind === StepKind.add) return f64x2.add(a, b);
  if (kind === StepKind.subtract) return f64x2.sub(a, b);
  if (kind === StepKind.multiply) return f64x2.mul(a, b);
  if (kind === StepKind.divide) return f64x2.div(a, b);
  if (kind === StepKind.min) return f64x2.min(a, b);
  if (kind === StepKind.max) return f64x2.max(a, b);
  if (kind === StepKind.less) return oneIf(f64x2.lt(a, b), a, b);
  if (kind === StepKind.lessOrEqual) return oneIf(f64x2.le(a, b), a, b);
  if (kind === StepKind.equal) return oneIf(f64x2.eq(a, b), a, b);
  if (kind === StepKind.unequal) return oneIf(f64x2.ne(a, b), a, b);
  if (kind === StepKind.negate) return f64x2.neg(a);
  if (kind === StepKind.abs) return f64x2.abs(a);
  if (kind === StepKind.sqrt) return f64x2.sqrt(a);
  return v128.and(a, f64x2.gt(f64x2.abs(a), f64x2.splat(0)));
}

/** To be inlined for one kind, which leaves a loop with just that operation. */
function inPairs(kind: StepKind, result: OutReals, first: Reals, second: Reals, count: i32): void {
  let at: usize = 0;
  do {
    v128.store(
      result.at(0) + at,
      inline.always(ofPair(kind, v128.load(first.at(0) + at), v128.load(second.at(0) + at))),
    );
    at += 16;
  } while (at < 8 * <usize>count);
}

function ofOne(kind: StepKind, a: f64, b: f64): f64 {
  if (kind === StepKind.power) return power(a, b);
  if (kind === StepKind.exp) return exp(a);
  if (kind === StepKind.ln) return log(a);
  if (kind === StepKind.log10) return log10(a);
  if (kind === StepKind.sin) return sin(a);
  return kind === StepKind.cos ? cos(a) : tan(a);
}

/** Any operation of one or two columns. */
export function operate(kind: StepKind, result: OutReals, a: Reals, b: Reals, count: i32): void {
  if (kind === StepKind.add) inline.always(inPairs(StepKind.add, result, a, b, count));
  else if (kind === StepKind.subtract) inline.always(inPairs(StepKind.subtract, result, a, b, count));
  else if (kind === StepKind.multiply) inline.always(inPairs(StepKind.multiply, result, a, b, count));
  else if (kind === StepKind.divide) inline.always(inPairs(StepKind.divide, result, a, b, count));
  else if (kind === StepKind.min) inline.always(inPairs(StepKind.min, result, a, b, count));
  else if (kind === StepKind.max) inline.always(inPairs(StepKind.max, result, a, b, count));
  else if (kind === StepKind.less) inline.always(inPairs(StepKind.less, result, a, b, count));
  else if (kind === StepKind.lessOrEqual) inline.always(inPairs(StepKind.lessOrEqual, result, a, b, count));
  else if (kind === StepKind.equal) inline.always(inPairs(StepKind.equal, result, a, b, count));
  else if (kind === StepKind.unequal) inline.always(inPairs(StepKind.unequal, result, a, b, count));
  else if (kind === StepKind.negate) inline.always(inPairs(StepKind.negate, result, a, a, count));
  else if (kind === StepKind.abs) inline.always(inPairs(StepKind.abs, result, a, a, count));
  else if (kind === StepKind.sqrt) inline.always(inPairs(StepKind.sqrt, result, a, a, count));
  else if (kind === StepKind.orZero) inline.always(inPairs(StepKind.orZero, result, a, a, count));
  else for (let at = 0; at < count; at++) result[at] = ofOne(kind, a[at], b[at]);
}

export function choose(result: OutReals, condition: Reals, ifTrue: Reals, ifFalse: Reals, count: i32): void {
  for (let at = 0; at < count; at += 2) {
    const a = v128.load(condition.at(at));
    const chosen = v128.bitselect(v128.load(ifFalse.at(at)), v128.load(ifTrue.at(at)), f64x2.eq(a, f64x2.splat(0)));
    v128.store(result.at(at), v128.or(chosen, f64x2.ne(a, a)));
  }
}
