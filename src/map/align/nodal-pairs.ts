// The rigid move that best lays source nodes on their target nodes, and the checks that the pairs make sense.
import { InputError, type Place } from "../../base/input-error.ts";
import { counted, rounded } from "../../base/wording.ts";
import { type Affine, apply, lengthOf, minus, plus, times, type Vector } from "../../model/affine.ts";
import { eigenpairs } from "./eigen.ts";

export interface NodalPair {
  /** Where the source node lies, and where the target node does. */
  readonly value: readonly [Vector, Vector];
  readonly at: Place;
  readonly name: string;
}

export interface PairFit {
  readonly move: Affine;
  readonly rms: number;
}

type Ends = NodalPair["value"];

const FEWEST = 3;
const MOST = 10;
/** Points whose width is less than this share of their length lie in a line. */
const LEAST_WIDTH = 2e-3;
/** Misses as shares of the nodes' RMS distance from their centre: a rough pair's, and that of pairs beyond use. */
const ROUGH_MISS = 0.1;
const HOPELESS_MISS = 0.25;
/** An explanation counts if it leaves no more than this share of the RMS distance. */
const EXPLAINED = 1 / 3;

const rmsOf = (values: readonly number[]): number => Math.hypot(...values) / Math.sqrt(values.length);
const centreOf = (points: readonly Vector[]): Vector => times(points.reduce(plus), 1 / points.length);
const missOf = (move: Affine, [from, to]: Ends): number => lengthOf(minus(apply(move, from), to));

function centred(points: readonly Vector[]): Vector[] {
  const centre = centreOf(points);
  return points.map((point) => minus(point, centre));
}

function covariance(from: readonly Vector[], to: readonly Vector[]): number[] {
  const [a, b] = [centred(from), centred(to)];
  return Array.from({ length: 9 }, (_, at) => a.reduce((sum, p, k) => sum + p[Math.floor(at / 3)] * b[k][at % 3], 0));
}

/** Horn's method: the best rotation is an eigenvector read as a quaternion, which cannot be a reflection. */
function leastSquares(pairs: readonly Ends[]): PairFit {
  const [from, to] = [0, 1].map((side) => pairs.map((ends) => ends[side]));
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = covariance(from, to);
  const [w, x, y, z] = eigenpairs(
    [
      [xx + yy + zz, yz - zy, zx - xz, xy - yx],
      [yz - zy, xx - yy - zz, xy + yx, zx + xz],
      [zx - xz, xy + yx, yy - xx - zz, yz + zy],
      [xy - yx, zx + xz, yz + zy, zz - xx - yy],
    ].flat(),
  )[0].vector;
  const linear = [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
  ].flat();
  const move = { linear, translation: minus(centreOf(to), apply({ linear, translation: [0, 0, 0] }, centreOf(from))) };
  return { move, rms: rmsOf(pairs.map((ends) => missOf(move, ends))) };
}

function refuseLine(pairs: readonly NodalPair[], side: 0 | 1): void {
  const points = pairs.map(({ value }) => value[side]);
  const [length, width] = eigenpairs(covariance(points, points));
  if (width.value > LEAST_WIDTH ** 2 * length.value) return;
  throw new InputError(
    pairs[0].at,
    `the ${side === 0 ? "source" : "target"} nodes of the nodal pairs lie in one line, which leaves the turn about it open`,
    "Choose nodes that span a wide triangle",
  );
}

function refuseMisfits(pairs: readonly NodalPair[], { move, rms }: PairFit): void {
  const ends = pairs.map(({ value }) => value);
  const [sourceSpread, spread] = [0, 1].map((side) => rmsOf(centred(ends.map((pair) => pair[side])).map(lengthOf)));
  if (ends.every((pair) => missOf(move, pair) <= ROUGH_MISS * spread)) return;
  const explains = (fit: PairFit): boolean => fit.rms <= EXPLAINED * rms;
  const scaled = (factor: number): PairFit => leastSquares(ends.map(([from, to]) => [times(from, factor), to]));
  if (explains(scaled(-1))) {
    const problem = "the target nodes of the nodal pairs are a mirror image of their source nodes";
    throw new InputError(
      pairs[0].at,
      problem,
      "Mirror the source with MirrorSRC, or check whether two nodes are swapped",
    );
  }
  const others = ends.map((_, left) => leastSquares(ends.filter((_, at) => at !== left)));
  const odd = others.reduce((best, fit, at) => (fit.rms < others[best].rms ? at : best), 0);
  const resized = scaled(spread / sourceSpread);
  if (explains(others[odd]) && others[odd].rms < resized.rms) {
    // Two pairs fix no move from which to measure the third.
    const miss = ends.length > FEWEST ? `: it misses by ${rounded(missOf(others[odd].move, ends[odd]), 3)}` : "";
    const problem = `${pairs[odd].name} does not fit the other pairs${miss}`;
    throw new InputError(pairs[odd].at, problem, "Check its two node ids: the source's comes first");
  }
  if (rms <= HOPELESS_MISS * spread) return;
  if (explains(resized)) {
    const problem = `the target nodes of the nodal pairs lie ${rounded(spread / sourceSpread, 3)} times as far apart as the source nodes`;
    throw new InputError(pairs[0].at, problem, "If the units differ, give SourceUnits and TargetUnits, or ScaleSRC");
  }
  const problem = `the nodal pairs do not fit each other: the best move leaves an RMS distance of ${rounded(rms, 3)}`;
  throw new InputError(pairs[0].at, problem, "Check the node ids: in each pair the source's comes first");
}

export function rmsOfPairs(pairs: readonly NodalPair[], move: Affine): number {
  return rmsOf(pairs.map(({ value }) => missOf(move, value)));
}

/** The rigid move with the least squared distances between the pairs' nodes. Needs at least one pair to blame. */
export function fitPairs(pairs: readonly NodalPair[]): PairFit {
  if (pairs.length === 0) throw new RangeError(`There are no nodal pairs to fit. Pass ${FEWEST} to ${MOST}.`);
  if (pairs.length < FEWEST || pairs.length > MOST) {
    const problem = `a fit cannot be made from ${counted(pairs.length, "nodal pair")}`;
    throw new InputError(pairs[pairs.length - 1].at, problem, `Give ${FEWEST} to ${MOST}`);
  }
  refuseLine(pairs, 0);
  refuseLine(pairs, 1);
  const fit = leastSquares(pairs.map(({ value }) => value));
  refuseMisfits(pairs, fit);
  return fit;
}
