// The directions in which a pose can change, and how firmly sums of squares hold each.
import { type Held, noSums, type Sums, UNKNOWNS } from "../../kernels/fit-icp.ts";
import {
  type Affine,
  apply,
  cross,
  dot,
  followedBy,
  lengthOf,
  plus,
  rotation,
  times,
  translation,
  unit,
  type Vector,
  vectorAt,
} from "../../model/affine.ts";
import { eigenpairs } from "./eigen.ts";
import type { Icp } from "./icp.ts";

export interface Direction {
  /** A turn and a slide, as in ICP's Hessian, that move the surface by an RMS distance of 1. */
  readonly vector: readonly number[];
  /** Its product with any such step is the way that the step goes in this direction. */
  readonly gauge: readonly number[];
}

/** A direction as the user is told of it. */
export interface Freedom {
  readonly turns: boolean;
  /** That of the slide, or the axis of the turn. */
  readonly direction: Vector;
}

export const product = (a: ArrayLike<number>, b: readonly number[]): number =>
  b.reduce((sum, value, at) => sum + value * a[at], 0);

function between(a: readonly number[], matrix: ArrayLike<number>, b: readonly number[]): number {
  let sum = 0;
  for (let at = 0; at < matrix.length; at++) sum += a[Math.floor(at / UNKNOWNS)] * matrix[at] * b[at % UNKNOWNS];
  return sum;
}

function mixed(shares: readonly number[], vectors: readonly (readonly number[])[]): number[] {
  return vectors[0].map((_, k) => shares.reduce((sum, share, at) => sum + share * vectors[at][k], 0));
}

export const turnedBy = ({ linear }: Affine, direction: Vector): Vector =>
  apply({ linear, translation: [0, 0, 0] }, direction);

/** The turns about the moving surface's principal axes, and the slides along them. */
export function allDirections({ movingFrame: { axes, extents }, lever }: Icp, move: Affine): Direction[] {
  return axes.flatMap((own, at) => {
    const axis = turnedBy(move, own);
    const arm = Math.hypot(...extents.filter((_, other) => other !== at)) / Math.sqrt(12) / lever;
    const slide = [0, 0, 0, ...axis];
    return [
      { vector: [...times(axis, 1 / arm), 0, 0, 0], gauge: [...times(axis, arm), 0, 0, 0] },
      { vector: slide, gauge: slide },
    ];
  });
}

/** The mixes of some directions that a Hessian holds independently, with how firmly it does; the weakest first. */
export function byFirmness(
  hessian: ArrayLike<number>,
  among: readonly Direction[],
): (Direction & { firmness: number })[] {
  const [vectors, gauges] = [among.map(({ vector }) => vector), among.map(({ gauge }) => gauge)];
  return eigenpairs(vectors.flatMap((a) => vectors.map((b) => between(a, hessian, b))))
    .reverse()
    .map(({ value, vector }) => ({ vector: mixed(vector, vectors), gauge: mixed(vector, gauges), firmness: value }));
}

/** Sums that pull only in these directions, times a factor. */
export function confined({ hessian, gradient }: Sums, directions: readonly Direction[], factor: number): Sums {
  const sums = noSums();
  for (const a of directions) {
    const pull = factor * product(gradient, a.vector);
    for (let k = 0; k < UNKNOWNS; k++) sums.gradient[k] += pull * a.gauge[k];
    for (const b of directions) {
      const firmness = factor * between(a.vector, hessian, b.vector);
      for (let at = 0; at < sums.hessian.length; at++)
        sums.hessian[at] += firmness * a.gauge[Math.floor(at / UNKNOWNS)] * b.gauge[at % UNKNOWNS];
    }
  }
  return sums;
}

/** The same direction on the moving surface, once that has moved. */
export function carried({ vector, gauge }: Direction, move: Affine): Direction {
  const turned = (values: readonly number[]): number[] =>
    [0, 1].flatMap((half) => turnedBy(move, vectorAt(values, half)));
  return { vector: turned(vector), gauge: turned(gauge) };
}

export function holding(directions: readonly Direction[]): Held {
  return directions.map(({ gauge }) => gauge.map((value) => value / Math.hypot(...gauge)));
}

/** The screw motion that starts out as `turn` about `pivot` together with `slide`. */
function screw(turn: Vector, slide: Vector, pivot: Vector): Affine {
  const angle = lengthOf(turn);
  if (angle < 1e-6) return translation(slide);
  const onAxis = plus(pivot, times(cross(turn, slide), 1 / angle ** 2));
  const advance = times(turn, dot(turn, slide) / angle ** 2);
  return followedBy(rotation(turn, (angle * 180) / Math.PI, onAxis), translation(advance));
}

/** The pose that is reached from `move` by going on for a `way` as `vector` starts. */
export function movedAlong(icp: Icp, move: Affine, vector: readonly number[], way: number): Affine {
  const [turn, slide] = [times(vectorAt(vector, 0), way / icp.lever), times(vectorAt(vector, 1), way)];
  return followedBy(move, screw(turn, slide, apply(move, icp.movingFrame.centre)));
}

export function freedomOf(vector: readonly number[]): Freedom {
  const [turn, slide] = [vectorAt(vector, 0), vectorAt(vector, 1)];
  const turns = lengthOf(turn) > lengthOf(slide) / 2;
  return { turns, direction: unit(turns ? turn : slide) };
}
