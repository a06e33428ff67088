// Whether the shape fixes the pose. It is put to the test: a pose is open if ICP, pushed off it, does as well elsewhere.
import { rounded } from "../../base/wording.ts";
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
import type { Candidate, Icp } from "./icp.ts";

/** A surface leaves at most three directions free, as a plane or a sphere does. */
const MOST_FREEDOMS = 3;
/** A direction with more than this share of the Hessian's greatest eigenvalue is held firmly and needs no test. */
const FIRM = 0.05;
const MOST_RADIANS = 0.5;

export interface Freedom {
  /** Six values, as in the Hessian. */
  readonly vector: readonly number[];
  readonly turns: boolean;
  /** The direction of the slide or the axis of the turn, in the fixed surface's frame. */
  readonly direction: Vector;
}

/** The same shape leaves different RMS distances in different poses, as the two meshes' facets happen to meet. */
export function liesAsClose(icp: Icp, other: Candidate, best: Candidate): boolean {
  return other.rms <= 1.5 * best.rms + icp.resolution / 2 && other.clash <= 1.2 * best.clash + 0.005;
}

export function isAsGood(icp: Icp, other: Candidate, best: Candidate): boolean {
  return other.overlap >= best.overlap - 0.02 && liesAsClose(icp, other, best);
}

/** The screw motion that starts out as `turn` about `pivot` together with `slide`. */
function screw(turn: Vector, slide: Vector, pivot: Vector): Affine {
  const angle = lengthOf(turn);
  if (angle < 1e-6) return translation(slide);
  const onAxis = plus(pivot, times(cross(turn, slide), 1 / angle ** 2));
  const advance = times(turn, dot(turn, slide) / angle ** 2);
  return followedBy(rotation(turn, (angle * 180) / Math.PI, onAxis), translation(advance));
}

/** The directions in which the moving surface can slide or turn and still lie on the fixed one. */
export function findFreedoms(icp: Icp, best: Candidate): Freedom[] {
  const pivot = apply(best.move, icp.movingFrame.centre);
  const push = Math.min(0.05 * icp.length, 0.4 * icp.movingFrame.extents[1]);
  const directions = eigenpairs(icp.hessianAt(best.move));
  const freedoms: Freedom[] = [];
  for (const { value, vector } of directions.slice(-MOST_FREEDOMS).reverse()) {
    if (value >= FIRM * directions[0].value) break;
    const [turn, slide] = [vectorAt(vector, 0), vectorAt(vector, 1)];
    const along = (length: number): Affine =>
      followedBy(best.move, screw(times(turn, length / icp.lever), times(slide, length), pivot));
    const gap = (move: Affine): number => icp.difference(move, best.move).distance;
    // A turn about a slender part's long axis moves it less than its length in the unknowns says.
    const start = along(Math.min(push ** 2 / gap(along(push)), (MOST_RADIANS * icp.lever) / lengthOf(turn)));
    // A drift along the freedoms found before would pass for another one.
    const held = freedoms.map((known) => known.vector);
    const pushed = icp.close(start, held, 2 * gap(start));
    const stays = gap(pushed.move) > gap(start) / 2 && pushed.overlap > best.overlap / 2;
    if (!stays || !liesAsClose(icp, pushed, best)) continue;
    const turns = lengthOf(turn) > lengthOf(slide) / 5;
    freedoms.push({ vector, turns, direction: unit(turns ? turn : slide) });
  }
  return freedoms;
}

/** `turn` takes a direction from the fixed surface's frame to the target's. */
export function describeFreedoms(freedoms: readonly Freedom[], turn: (direction: Vector) => Vector): string {
  if (freedoms.length === MOST_FREEDOMS)
    return "the source can slide and turn within the target's surface, as on a flat plate or a sphere";
  if (freedoms.length === 2) return "the source can move two ways within the target's surface, as on a cylinder";
  const direction = turn(freedoms[0].direction);
  const sign = Math.sign(direction.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
  const text = direction.map((value) => Number((sign * value).toFixed(2)) + 0).join(", ");
  return freedoms[0].turns
    ? `the source can turn about an axis along (${text}) and still lie on the target`
    : `the source can slide along (${text}) and still lie on the target, as on a straight profile`;
}

export function describeRival(icp: Icp, rival: Candidate, best: Candidate): string {
  const { distance, degrees } = icp.difference(rival.move, best.move);
  const how = degrees > 5 ? `turned by ${Math.round(degrees)} degrees` : `shifted by ${rounded(distance, 3)}`;
  return `a second pose, ${how}, fits as well`;
}
