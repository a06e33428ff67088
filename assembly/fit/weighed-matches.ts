// A pass of ICP in which each match weighs as exactly as the two meshes know the surface there: w is divided by
// floor^2 + the squares of both patches' doubts. So flat walls can place a slender part whose bends are meshed coarsely.
import { OutReals, Reals } from "../arrays";
import { addMatch, addOuterProduct, IcpState, movedCentre, partnerOf, placeRow } from "./icp";
import { dot, PatchSlot, rotate, scale } from "./vectors";

/** What a pass leaves for each patch: J with its own normal, J with its partner's, then these. */
export const enum PullSlot {
  partner = 6,
  height = 12,
  weight = 13,
  count = 14,
}

const NORMAL = memory.data(24, 16);

@unmanaged
export class WeighedMatches {
  moving: Reals;
  movingLength: i32;
  movingDoubts: Reals;
  fixed: Reals;
  fixedDoubts: Reals;
  tree: usize;
  pulls: OutReals;
  pullsLength: i32;
}

/** Adds to the sums, and returns the RMS distance by these weights. */
export function addWeighedMatches(state: IcpState, matches: WeighedMatches, floor: f64): f64 {
  let weights: f64 = 0;
  let squares: f64 = 0;
  const count = matches.movingLength / PatchSlot.count;
  for (let at = 0; at < count; at++) {
    const patch = matches.moving.from(PatchSlot.count * at);
    const found = partnerOf(state, matches.tree, matches.moving, at, count);
    const point = movedCentre(at);
    const partner = matches.fixed.from(PatchSlot.count * found);
    const own = matches.movingDoubts[at];
    const other = matches.fixedDoubts[found];
    state.trust = 1 / (floor * floor + own * own + other * other);
    const weight = addMatch(state, patch[PatchSlot.weight], point, patch.at(0), partner.at(0), partner.at(0));
    const pull = matches.pulls.outFrom(PullSlot.count * at);
    rotate(NORMAL, state.pose.at(0), patch.at(PatchSlot.normal));
    if (dot(NORMAL, partner.at(PatchSlot.normal)) < 0) scale(NORMAL, -1);
    placeRow(state, pull.at(0), point, NORMAL);
    placeRow(state, pull.at(PullSlot.partner), point, partner.at(PatchSlot.normal));
    pull[PullSlot.height] = state.height;
    pull[PullSlot.weight] = weight;
    weights += weight;
    squares += weight * state.height * state.height;
  }
  return weights > 0 ? sqrt(squares / weights) : floor;
}

/**
 * Adds up the symmetric part of w J1 J2^T, with J1 from one mesh's normals and J2 from the other's. The noise in the
 * normals makes a free direction seem held in H. Here it cancels, as the two meshes do not share it.
 */
export function addSharedMoments(matches: WeighedMatches, moments: OutReals): void {
  for (let at = 0; at < matches.pullsLength; at += PullSlot.count) {
    const pull = matches.pulls.from(at);
    addOuterProduct(moments.at(0), pull[PullSlot.weight] / 2, pull.at(0), pull.at(PullSlot.partner));
    addOuterProduct(moments.at(0), pull[PullSlot.weight] / 2, pull.at(PullSlot.partner), pull.at(0));
  }
}

/** The sum of w |h J . direction|, with |h| no less than `least`: the pull if all distances were errors of one sense. */
export function sumPulls(matches: WeighedMatches, direction: Reals, least: f64): f64 {
  let sum: f64 = 0;
  for (let at = 0; at < matches.pullsLength; at += PullSlot.count) {
    const pull = matches.pulls.from(at);
    let slope: f64 = 0;
    for (let k = 0; k < 6; k++) slope += ((pull[k] + pull[PullSlot.partner + k]) * direction[k]) / 2;
    sum += pull[PullSlot.weight] * abs(slope) * max(least, abs(pull[PullSlot.height]));
  }
  return sum;
}
