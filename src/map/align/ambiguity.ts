// Whether one pose is as good as another, and which directions a cloud of points leaves free.
import { type Affine, lengthOf, vectorAt } from "../../model/affine.ts";
import { movedAlong } from "./directions.ts";
import { eigenpairs } from "./eigen.ts";
import type { Candidate, Icp } from "./icp.ts";

/** A surface leaves at most three directions free, as a plane or a sphere does. */
const MOST_FREEDOMS = 3;
/** A direction with more than this share of the Hessian's greatest eigenvalue is held firmly and needs no test. */
const FIRM = 0.05;
const MOST_RADIANS = 0.5;

/** The same shape leaves different RMS distances in different poses, as the two meshes' facets happen to meet. */
export function liesAsClose(icp: Icp, other: Candidate, best: Candidate): boolean {
  return other.rms <= 1.5 * best.rms + icp.resolution / 2 && other.clash <= 1.2 * best.clash + 0.005;
}

export function isAsGood(icp: Icp, other: Candidate, best: Candidate): boolean {
  return other.overlap >= best.overlap - 0.02 && liesAsClose(icp, other, best);
}

/**
 * The directions, as unit vectors of the Hessian, in which a cloud can slide or turn and still lie on the other. Its
 * normals are too noisy to tell, so each is put to the test: it is free if ICP, pushed that way, does as well there.
 */
export function findFreedoms(icp: Icp, best: Candidate): number[][] {
  const push = Math.min(0.05 * icp.length, 0.4 * icp.movingFrame.extents[1]);
  const directions = eigenpairs(icp.hessianAt(best.move));
  const freedoms: number[][] = [];
  for (const { value, vector } of directions.slice(-MOST_FREEDOMS).reverse()) {
    if (value >= FIRM * directions[0].value) break;
    const along = (way: number): Affine => movedAlong(icp, best.move, vector, way);
    const gap = (move: Affine): number => icp.difference(move, best.move).distance;
    // A turn about a slender part's long axis moves it less than its length in the unknowns says.
    const turn = lengthOf(vectorAt(vector, 0));
    const start = along(Math.min(push ** 2 / gap(along(push)), (MOST_RADIANS * icp.lever) / turn));
    // A drift along the freedoms found before would pass for another one.
    const pushed = icp.close(start, freedoms, 2 * gap(start));
    const stays = gap(pushed.move) > gap(start) / 2 && pushed.overlap > best.overlap / 2;
    if (stays && liesAsClose(icp, pushed, best)) freedoms.push(vector);
  }
  return freedoms;
}
