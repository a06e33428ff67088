// Covers a bare point cloud with patches, each in the plane that fits a few neighbouring points.
// An entry's TAG becomes the address of its patch. A patch weighs as the area that its points stand for.
import { OutReals, Reals } from "../arrays";
import { ENTRY_BYTES, LEAF_BYTES, middleOf, orderEntries, TAG } from "./kd-order";
import { findNeighbours, NEIGHBOURS } from "./kd-search";
import {
  addScaled,
  copyPatch,
  copyVector,
  cross,
  dot,
  NORMAL,
  normalise,
  PATCH_BYTES,
  PatchSlot,
  put,
  RADIUS,
  rotate,
  squaredDistance,
  WEIGHT,
} from "./vectors";

/** Two leaves and the entry between them. */
const CELL_BYTES: usize = 2 * LEAF_BYTES + ENTRY_BYTES;
/** A cell's points share a plane if they spread this much less, squared, across it than within it. */
const FLAT = 0.04;
const SLENDER = 0.02;
/** Radii, over the usual one, from which a patch weighs less, and from which it is made of strays. */
const WIDE = 1.5;
const STRAY = 5.0;

/** The addresses of the entries to which a plane is fitted. */
const MEMBERS = memory.data(<i32>(CELL_BYTES / ENTRY_BYTES) * 4, 16);
const MEAN = memory.data(24, 16);
const SCATTER = memory.data(72, 16);
const ADJUGATE = memory.data(72, 16);
const PLANE = memory.data(24, 16);

let nextPatch: usize = 0;

function trace(matrix: usize): f64 {
  return load<f64>(matrix) + load<f64>(matrix, 32) + load<f64>(matrix, 64);
}

/** Leaves the members' MEAN, their SCATTER about it, and its ADJUGATE. */
function measureMembers(count: usize): void {
  // Sums about a member lose no digits however far from the origin it lies.
  const origin = load<usize>(MEMBERS);
  let sumXy = f64x2.splat(0);
  let sumYz = sumXy;
  let xxYy = sumXy;
  let xyYz = sumXy;
  let zxZz = sumXy;
  for (let at = MEMBERS; at < MEMBERS + count * 4; at += 4) {
    const xy = f64x2.sub(v128.load(load<usize>(at)), v128.load(origin));
    const yz = f64x2.sub(v128.load(load<usize>(at), 8), v128.load(origin, 8));
    sumXy = f64x2.add(sumXy, xy);
    sumYz = f64x2.add(sumYz, yz);
    xxYy = f64x2.add(xxYy, f64x2.mul(xy, xy));
    xyYz = f64x2.add(xyYz, f64x2.mul(xy, yz));
    zxZz = f64x2.add(zxZz, f64x2.mul(v128.shuffle<f64>(xy, yz, 0, 3), v128.shuffle<f64>(yz, yz, 1, 1)));
  }
  put(MEAN, f64x2.extract_lane(sumXy, 0), f64x2.extract_lane(sumXy, 1), f64x2.extract_lane(sumYz, 1));
  put(SCATTER, f64x2.extract_lane(xxYy, 0), f64x2.extract_lane(xyYz, 0), f64x2.extract_lane(zxZz, 0));
  put(SCATTER + 24, f64x2.extract_lane(xyYz, 0), f64x2.extract_lane(xxYy, 1), f64x2.extract_lane(xyYz, 1));
  put(SCATTER + 48, f64x2.extract_lane(zxZz, 0), f64x2.extract_lane(xyYz, 1), f64x2.extract_lane(zxZz, 1));
  for (let row: usize = 0; row < 3; row++)
    addScaled(SCATTER + row * 24, SCATTER + row * 24, -load<f64>(MEAN + row * 8) / <f64>count, MEAN);
  addScaled(MEAN, origin, 1 / <f64>count, MEAN);
  cross(ADJUGATE, SCATTER + 24, SCATTER + 48);
  cross(ADJUGATE + 24, SCATTER + 48, SCATTER);
  cross(ADJUGATE + 48, SCATTER, SCATTER + 24);
}

/** Whether the measured members span a plane: their two greatest spreads differ by less than about `ratio`. */
function spanPlane(ratio: f64): bool {
  return trace(ADJUGATE) > ratio * trace(SCATTER) * trace(SCATTER);
}

/** The determinant over the adjugate's trace is about the least spread, and that trace's root about the other two. */
function lieFlat(): bool {
  return spanPlane(SLENDER) && dot(SCATTER, ADJUGATE) < FLAT * trace(ADJUGATE) * sqrt(trace(ADJUGATE));
}

/** The scatter's least direction is its adjugate's greatest, which a few products bring out. */
function findPlane(): void {
  let longest = ADJUGATE;
  for (let row = ADJUGATE + 24; row < ADJUGATE + 72; row += 24)
    if (dot(row, row) > dot(longest, longest)) longest = row;
  rotate(PLANE, ADJUGATE, longest);
  rotate(PLANE, ADJUGATE, PLANE);
  normalise(PLANE);
}

/** Adds the patch of the measured members around `centre`, for `takers` points. It weighs nothing if they lie in a line. */
function addPatch(centre: usize, count: usize, takers: f64): usize {
  const patch = nextPatch;
  nextPatch += PATCH_BYTES;
  let farthest: f64 = 0;
  for (let i: usize = 0; i < count; i++) {
    const distance = inline.always(squaredDistance(load<usize>(MEMBERS + i * 4), centre));
    if (distance > farthest) farthest = distance;
  }
  const isPlane = spanPlane(1e-8);
  if (isPlane) findPlane();
  else put(PLANE, 0, 0, 0);
  copyVector(patch, centre);
  copyVector(patch + NORMAL, PLANE);
  store<f64>(patch, sqrt(farthest), RADIUS);
  // Points spread evenly over a rectangle have the variances a² / 12 and b² / 12.
  store<f64>(patch, isPlane ? (12 * sqrt(trace(ADJUGATE)) * takers) / <f64>(count * (count - 1)) : 0, WEIGHT);
  return patch;
}

/** Most cells of a dense cloud are one flat piece of the surface, and need no search for neighbours. */
function coverFlatCells(first: usize, end: usize): void {
  if (end - first > CELL_BYTES) {
    const middle = middleOf(first, end);
    coverFlatCells(first, middle);
    coverFlatCells(middle + ENTRY_BYTES, end);
    return;
  }
  const count = (end - first) / ENTRY_BYTES;
  for (let i: usize = 0; i < count; i++) store<usize>(MEMBERS + i * 4, first + i * ENTRY_BYTES);
  measureMembers(count);
  if (!lieFlat()) return;
  // A point of the cloud lies on the surface, and the mean inside its bend.
  let centre = first;
  let least = Infinity;
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    const distance = inline.always(squaredDistance(entry, MEAN));
    if (distance < least) centre = entry;
    if (distance < least) least = distance;
  }
  const patch = addPatch(centre, count, <f64>count);
  for (let entry = first; entry < end; entry += ENTRY_BYTES) store<usize>(entry, patch, TAG);
}

/** Gives a patch to each entry that lacks one, or with `unshare` to each that is no stray. Returns their number. */
function coverEntries(first: usize, end: usize, unshare: bool, patches: usize): i32 {
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    const known = load<usize>(entry, TAG);
    if (known !== 0 && (!unshare || load<f64>(known, WEIGHT) === 0)) continue;
    findNeighbours(first, end, entry, MEMBERS);
    measureMembers(NEIGHBOURS);
    store<usize>(entry, addPatch(entry, NEIGHBOURS, 1), TAG);
  }
  return <i32>((nextPatch - patches) / PATCH_BYTES);
}

/**
 * Makes k-d entries of NEIGHBOURS or more points, covers them, and returns the number of patches. There is one for
 * each point, unless they are `shared` within cells. Entries and patches must lie in the heap, as tags are addresses.
 */
export function coverCloud(xyz: Reals, xyzLength: i32, shared: bool, entries: OutReals, patches: OutReals): i32 {
  const first = entries.at(0);
  let end = first;
  for (let at = 0; at < xyzLength; at += 3, end += ENTRY_BYTES) {
    copyVector(end, xyz.at(at));
    store<u64>(end, 0, TAG);
  }
  orderEntries(first, end);
  nextPatch = patches.at(0);
  if (shared) coverFlatCells(first, end);
  return coverEntries(first, end, false, patches.at(0));
}

/** Gives each entry of a covered cloud a patch of its own, but for those on weightless ones: strays stay strays. */
export function unshareCloud(entries: OutReals, entriesLength: i32, patches: OutReals): void {
  nextPatch = patches.at(0);
  coverEntries(entries.at(0), entries.at(entriesLength), true, patches.at(0));
}

/** Takes the weight from patches that are far wider than `usual`, copies the others, and returns their number. */
export function dropStrays(patches: OutReals, patchesLength: i32, usual: f64, kept: OutReals): i32 {
  let count = 0;
  for (let at = 0; at < patchesLength; at += PatchSlot.count) {
    const patch = patches.outFrom(at);
    const excess = patch[PatchSlot.radius] / usual;
    // Strays close to the surface pass, but must not outweigh it.
    const share = WIDE / excess;
    if (excess > WIDE) patch[PatchSlot.weight] = patch[PatchSlot.weight] * (excess > STRAY ? 0 : share * share);
    if (patch[PatchSlot.weight] > 0) copyPatch(kept.at(PatchSlot.count * count++), patch.at(0));
  }
  return count;
}
