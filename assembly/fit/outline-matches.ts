// Matches the samples of two outlines, as icp.ts does patches. The gap h = (p - q) . n is measured across the edge and
// within the sheet, along the mean n of the two outward directions. A match of the length l weighs
//
//   w = l (1 - h^2 / (reach + s)^2)^2 / (floor^2 + s^2),
//
// with s the slack of both samples. So an edge without a counterpart within reach does not pull at all.
import { Bytes, Ints, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { addOuterProduct, IcpState, movedCentre, partnerOf, placeRow } from "./icp";
import { LoopSlot } from "./outline-samples";
import { addScaled, dot, normalise, PatchSlot, rotate, subtract } from "./vectors";

/** Between met and missed lies a margin, so that the meshing alone never turns one into the other. */
export const enum Meeting {
  missed,
  near,
  met,
}

/** What a pass leaves for each sample: its J, as in icp.ts, then these. */
export const enum GapSlot {
  gap = 6,
  weight = 7,
  count = 8,
}

/** The least cosine between the outward directions of a match. */
const FACING = 0.6;
/** A hole of which less meets is another hole, or the same in another place. */
const OF_HOLE = 0.6;
/** A stretch of rim meets another by chance far more easily than a whole hole does, and so proves this much less. */
const OF_RIM = 1.0 / 6;

const NORMAL = memory.data(24, 16);
const OFFSET = memory.data(24, 16);

@unmanaged
export class SampledOutline {
  samples: Reals;
  samplesLength: i32;
  /** For each sample, or -1. */
  holeOf: Ints;
  /** Rows of `LoopSlot`. */
  holes: Reals;
  holesLength: i32;
}

@unmanaged
export class OutlineMatches {
  moving: SampledOutline;
  fixed: SampledOutline;
  /** Over the fixed samples. */
  tree: usize;
  /** For each moving sample. */
  meetings: OutBytes;
  gaps: OutReals;
  /** For each moving hole, the length that meets. */
  holeLengths: OutReals;
}

function meet(state: IcpState, matches: OutlineMatches, at: i32, reach: f64, floor: f64): Meeting {
  const own = matches.moving.samples.from(PatchSlot.count * at);
  const found = partnerOf(
    state,
    matches.tree,
    matches.moving.samples,
    at,
    matches.moving.samplesLength / PatchSlot.count,
  );
  const point = movedCentre(at);
  const partner = matches.fixed.samples.from(PatchSlot.count * found);
  const slack = own[PatchSlot.radius] + partner[PatchSlot.radius];
  const across = reach + slack;
  // Surfaces that differ part their edges more along their normal than within them.
  const aside = 2 * across + 6 * floor + partner[PatchSlot.weight] / 2;
  subtract(OFFSET, point, partner.at(0));
  const distance = sqrt(dot(OFFSET, OFFSET));
  if (distance > aside + across / 2) return Meeting.missed;
  rotate(NORMAL, state.pose.at(0), own.at(PatchSlot.normal));
  const facing = dot(NORMAL, partner.at(PatchSlot.normal));
  if (facing < FACING || matches.moving.holeOf[at] < 0 !== matches.fixed.holeOf[found] < 0) return Meeting.near;
  addScaled(NORMAL, NORMAL, 1, partner.at(PatchSlot.normal));
  normalise(NORMAL);
  const gap = dot(OFFSET, NORMAL);
  if (abs(gap) > 2 * across) return Meeting.missed;
  if (abs(gap) >= across || distance * distance - gap * gap > aside * aside) return Meeting.near;
  const nearness = 1 - (gap * gap) / (across * across);
  const row = matches.gaps.outFrom(GapSlot.count * at);
  placeRow(state, row.at(0), point, NORMAL);
  row[GapSlot.gap] = gap;
  row[GapSlot.weight] = (own[PatchSlot.weight] * nearness * nearness) / (floor * floor + slack * slack);
  return Meeting.met;
}

/** Matches the outlines in the pose of the last pass over the surfaces. Returns the length that meets. */
export function matchOutlines(state: IcpState, matches: OutlineMatches, reach: f64, floor: f64): f64 {
  const moving = matches.moving;
  const count = moving.samplesLength / PatchSlot.count;
  for (let hole = 0; hole < moving.holesLength / LoopSlot.count; hole++) matches.holeLengths[hole] = 0;
  for (let at = 0; at < count; at++) {
    matches.meetings[at] = meet(state, matches, at, reach, floor);
    if (matches.meetings[at] !== Meeting.missed && moving.holeOf[at] >= 0) {
      // The stairs of two meshes of one hole face each other only here and there.
      const share = matches.meetings[at] === Meeting.met ? 1 : 0.4;
      matches.holeLengths.add(moving.holeOf[at], share * moving.samples[PatchSlot.count * at + PatchSlot.weight]);
    }
  }
  let length: f64 = 0;
  for (let at = 0; at < count; at++) {
    if (matches.meetings[at] !== Meeting.met) continue;
    const hole = moving.holeOf[at];
    if (hole >= 0 && matches.holeLengths[hole] < OF_HOLE * moving.holes[LoopSlot.count * hole + LoopSlot.length])
      matches.meetings[at] = Meeting.near;
    else length += moving.samples[PatchSlot.count * at + PatchSlot.weight];
  }
  return length;
}

/** Adds up w J J^T and w h J over the last pass's matches. */
export function addOutlineSums(matches: OutlineMatches, hessian: OutReals, gradient: OutReals): void {
  for (let at = 0; at < matches.moving.samplesLength / PatchSlot.count; at++) {
    if (matches.meetings[at] !== Meeting.met) continue;
    const row = matches.gaps.from(GapSlot.count * at);
    addOuterProduct(hessian.at(0), row[GapSlot.weight], row.at(0), row.at(0));
    for (let k = 0; k < 6; k++) gradient.add(k, row[GapSlot.weight] * row[GapSlot.gap] * row[k]);
  }
}

/**
 * Adds up l J J^T over the last pass's matches, but for those that face within the `cosine` of the way that the sample
 * `skipped` does. That is how firmly the outline would hold the pose without that sample's edge.
 */
export function addMomentsWithout(matches: OutlineMatches, skipped: i32, cosine: f64, moments: OutReals): void {
  const samples = matches.moving.samples;
  const facing = samples.at(PatchSlot.count * skipped + PatchSlot.normal);
  for (let at = 0; at < matches.moving.samplesLength / PatchSlot.count; at++) {
    const sample = samples.from(PatchSlot.count * at);
    if (matches.meetings[at] !== Meeting.met || dot(sample.at(PatchSlot.normal), facing) > cosine) continue;
    const row = matches.gaps.at(GapSlot.count * at);
    addOuterProduct(moments.at(0), sample[PatchSlot.weight] * (matches.moving.holeOf[at] < 0 ? OF_RIM : 1), row, row);
  }
}

/** Lists matched samples, of which no two face alike within the `cosine`, as far as there is room. Returns their number. */
export function listFacings(matches: OutlineMatches, cosine: f64, listed: OutInts, listedLength: i32): i32 {
  const normals = matches.moving.samples.from(PatchSlot.normal);
  let count = 0;
  for (let at = 0; at < matches.moving.samplesLength / PatchSlot.count && count < listedLength; at++) {
    let isNew = matches.meetings[at] === Meeting.met;
    for (let known = 0; isNew && known < count; known++)
      isNew = dot(normals.at(PatchSlot.count * at), normals.at(PatchSlot.count * listed[known])) < cosine;
    if (isNew) listed[count++] = at;
  }
  return count;
}

/** The length of outline that meets its counterpart in one pose and misses it in the other. */
export function lengthOnlyIn(samples: Reals, one: Bytes, oneLength: i32, other: Bytes): f64 {
  let length: f64 = 0;
  for (let at = 0; at < oneLength; at++)
    if (one[at] === Meeting.met && other[at] === Meeting.missed)
      length += samples[PatchSlot.count * at + PatchSlot.weight];
  return length;
}
