import { kernels } from "../../kernels/scratch.ts";
import {
  type Affine,
  cross,
  plus,
  rotation,
  threePointMove,
  times,
  type Vector,
  vectorAt,
} from "../../model/affine.ts";
import { eigenpairs } from "./eigen.ts";

export interface Frame {
  readonly centre: Vector;
  /** Right-handed, the longest first. */
  readonly axes: readonly Vector[];
  /** The extent along each axis, as that of an even bar with the same spread. */
  readonly extents: readonly number[];
}

export function principalFrame(patches: Float64Array): Frame {
  const [origin, total] = [vectorAt(patches, 0), kernels().totalWeight(patches)];
  const [sums, products] = [new Float64Array(3), new Float64Array(9)];
  kernels().addMoments(patches, sums, products);
  const mean = times(vectorAt(sums, 0), 1 / total);
  const spreads = eigenpairs(Array.from(products, (sum, at) => sum / total - mean[Math.floor(at / 3)] * mean[at % 3]));
  const [first, second] = spreads.map(({ vector }) => vectorAt(vector, 0));
  return {
    centre: plus(origin, mean),
    axes: [first, second, cross(first, second)],
    extents: spreads.map(({ value }) => Math.sqrt(12 * Math.max(0, value))),
  };
}

/**
 * The ways to lay one frame's axes on another's, as trimming can change which axis is the longest. Of all 24, those
 * are left out in which more than half of `from` would stick out.
 */
export function axisAlignments(from: Frame, to: Frame): Affine[] {
  const triangle = ({ centre, extents }: Frame, first: Vector, second: Vector): Vector[] => [
    centre,
    ...[first, second].map((axis) => plus(centre, times(axis, extents[0]))),
  ];
  const source = triangle(from, from.axes[0], from.axes[1]);
  const directions = to.axes.flatMap((axis) => [axis, times(axis, -1)]);
  const slack = 0.05 * from.extents[0];
  const holds = (axis: number, direction: number): boolean =>
    from.extents[axis] / 2 <= to.extents[direction >> 1] + slack;
  return directions.flatMap((first, at) =>
    directions
      .filter((_, other) => other >> 1 !== at >> 1 && holds(0, at) && holds(1, other))
      .map((second) => threePointMove(source, triangle(to, first, second))),
  );
}

export function halfTurns({ centre, axes }: Frame): Affine[] {
  return axes.map((axis) => rotation(axis, 180, centre));
}

/** The smaller turns that could lay a shape on itself. They need two equal extents across the axis. */
export function finerSymmetries({ centre, axes, extents }: Frame): Affine[] {
  return axes.flatMap((axis, at) => {
    const [wide, narrow] = extents.filter((_, other) => other !== at);
    return narrow > 0.93 * wide ? [3, 4, 5, 7].map((fold) => rotation(axis, 360 / fold, centre)) : [];
  });
}
