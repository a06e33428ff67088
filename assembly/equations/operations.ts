// Operations on columns of an even length, with the results of JavaScript's. NaN passes through all of them, so that a
// comparison cannot hide it.
import { OutReals, Reals } from "../arrays";
import { StepKind } from "./steps";

// 1/ln 2, ln 2 in two parts, and the coefficients of R. V8 builds vector constants anew at each use, but not loads.
const EXP = memory.data<f64>([
  Math.LOG2E,
  6.9314718036912381649e-1,
  1.90821492927058770002e-10,
  1.66666666666666019037e-1,
  -2.77777777770155933842e-3,
  6.61375632143793436117e-5,
  -1.6533902205465251539e-6,
  4.13813679705723846039e-8,
  1,
  2,
  6755399441055744,
  700,
  3.725290298461914e-9,
]);

function constant(index: usize): v128 {
  return v128.load64_splat(EXP + 8 * index);
}

function horner(square: v128, index: usize, higher: v128): v128 {
  return f64x2.add(constant(index), f64x2.mul(square, higher));
}

/**
 * The method of fdlibm, which V8 has too: with x = k ln 2 + r and c = r - r^2 R(r^2),
 * exp(x) = 2^k (1 + r + r c / (2 - c)). Results must agree to the bit, since 1 - exp(-x) magnifies the last one.
 */
function expOfPair(x: v128): v128 {
  const size = f64x2.abs(x);
  // Adding 1.5 * 2^52 rounds to a whole number, and leaves it in the low bits.
  const rounded = f64x2.add(f64x2.mul(x, constant(0)), constant(10));
  const k = f64x2.sub(rounded, constant(10));
  const high = f64x2.sub(x, f64x2.mul(k, constant(1)));
  const low = f64x2.mul(k, constant(2));
  const r = f64x2.sub(high, low);
  const square = f64x2.mul(r, r);
  const series = horner(square, 3, horner(square, 4, horner(square, 5, horner(square, 6, constant(7)))));
  const c = f64x2.sub(r, f64x2.mul(square, series));
  const rest = f64x2.sub(f64x2.sub(low, f64x2.div(f64x2.mul(r, c), f64x2.sub(constant(9), c))), high);
  const usual = i64x2.add(f64x2.sub(constant(8), rest), i64x2.shl(rounded, 52));
  const result = v128.bitselect(f64x2.add(constant(8), x), usual, f64x2.lt(size, constant(12)));
  // The result for 1 would miss e by a bit, and the largest and smallest have no exponent of their own.
  const isUsual = v128.and(f64x2.lt(size, constant(11)), f64x2.ne(x, constant(8)));
  if (i64x2.all_true(isUsual)) return result;
  const rare = f64x2(Math.exp(f64x2.extract_lane(x, 0)), Math.exp(f64x2.extract_lane(x, 1)));
  return v128.bitselect(result, rare, isUsual);
}

function power(base: f64, exponent: f64): f64 {
  if (exponent === 2 || isNaN(base)) return base * base;
  return base === Math.E ? f64x2.extract_lane(expOfPair(f64x2.splat(exponent)), 0) : Math.pow(base, exponent);
}

function oneIf(holds: v128, a: v128, b: v128): v128 {
  return v128.or(v128.and(holds, constant(8)), v128.or(f64x2.ne(a, a), f64x2.ne(b, b)));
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
  if (kind === StepKind.exp) return inline.always(expOfPair(a));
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
  if (kind === StepKind.ln) return Math.log(a);
  if (kind === StepKind.log10) return Math.log10(a);
  if (kind === StepKind.sin) return Math.sin(a);
  return kind === StepKind.cos ? Math.cos(a) : Math.tan(a);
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
  else if (kind === StepKind.exp) inline.always(inPairs(StepKind.exp, result, a, a, count));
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
