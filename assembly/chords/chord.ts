// A chord is an unbroken stretch of a line inside solids. Of a line's chords, the one nearest to its origin is found.
import { OutReals, Reals } from "../arrays";
import { cosineBetween } from "../geometry/shapes";
import { normalOf } from "../projection/faces";
import { Crossing, crossingAt } from "./crossings";

/** A gap under this share of a chord's length does not break it. */
const GAP: f64 = 1e-6;
/** The cosine of 60 degrees, less rounding. A face that is steeper to the line is a cut edge, a rib or a joint. */
const STEEP: f64 = 0.5 - 1e-9;
/** A chord of more than so many thicknesses does not run through a sheet. */
const LONGEST: f64 = 3;

/** The ways from the line's origin to the chord's ends, and the face at the nearer one. */
export let chordLow: f64 = 0;
export let chordHigh: f64 = 0;
export let nearFace: i32 = 0;
/** Its crossings, from the first to before the end. */
let chordFirst: i32 = 0;
let chordEnd: i32 = 0;

const FACE_NORMAL = changetype<OutReals>(memory.data(24, 16));

function wayOf(index: i32): f64 {
  return crossingAt(index)[Crossing.way];
}

function marginOf(index: i32): f64 {
  return crossingAt(index)[Crossing.margin];
}

function isEntry(index: i32): bool {
  return crossingAt(index)[Crossing.sign] < 0;
}

export function faceOf(index: i32): i32 {
  return <i32>crossingAt(index)[Crossing.face];
}

/** Moves a crossing to the front of the list, for a caller that keeps only some. */
export function keepCrossing(index: i32, kept: i32): void {
  for (let slot = 0; slot < Crossing.count; slot++) crossingAt(kept)[slot] = crossingAt(index)[slot];
}

/** Faces that share an edge or a node repeat a crossing. Returns the end of those at one place. */
function endOfPlace(first: i32, count: i32): i32 {
  let end = first + 1;
  while (end < count && wayOf(end) - wayOf(end - 1) <= marginOf(end) + marginOf(end - 1)) end++;
  return end;
}

/** 1 if the line enters at a place, -1 if it leaves, and 0 if it does both: it touches, or passes between solids. */
function stepAt(first: i32, end: i32): i32 {
  let enters = false;
  let leaves = false;
  for (let index = first; index < end; index++) {
    enters = enters || isEntry(index);
    leaves = leaves || !isEntry(index);
  }
  return <i32>enters - <i32>leaves;
}

/** How far the origin is from the chord. */
export function chordDistance(): f64 {
  return max(0, max(chordLow, -chordHigh));
}

/** Takes the chord of the crossings from `first` to before `end`, if it is the nearest so far. */
function offerChord(first: i32, end: i32): void {
  if (end <= first) return;
  const low = wayOf(first);
  const high = wayOf(end - 1);
  if (chordEnd > 0 && max(low, -high) >= chordDistance()) return;
  chordLow = low;
  chordHigh = high;
  chordFirst = first;
  chordEnd = end;
  nearFace = faceOf(low + high > 0 ? first : end - 1);
}

/** Chooses among the first `count` crossings. False if they hold no chord. */
export function findChord(count: i32): bool {
  chordEnd = 0;
  // Solids may overlap. A line along a step in a wall leaves twice, and then the later place counts.
  let depth = 0;
  let first = -1;
  let end = -1;
  for (let at = 0, next = 0; at < count; at = next) {
    next = endOfPlace(at, count);
    const step = stepAt(at, next);
    if (step > 0 && depth === 0 && (first < 0 || wayOf(at) - wayOf(end - 1) > GAP * (wayOf(end - 1) - wayOf(first)))) {
      offerChord(first, end);
      first = at;
    }
    if (step < 0 && first >= 0) end = next;
    depth = max(0, depth + step);
  }
  offerChord(first, end);
  return chordEnd > 0;
}

/**
 * Leaves the normal of the face at one end in FACE_NORMAL, along the line, and returns its cosine to the line. At an
 * edge it is that of the face that is squarest to the line, or the mean of equals.
 */
function findEndFace(direction: Reals, way: f64, sign: f64): f64 {
  let best: f64 = -1;
  for (let index = chordFirst; index < chordEnd; index++) {
    const crossing = crossingAt(index);
    if (crossing[Crossing.sign] !== sign || abs(crossing[Crossing.way] - way) > crossing[Crossing.margin]) continue;
    const normal = changetype<Reals>(normalOf(faceOf(index)));
    const cosine = sign * cosineBetween(normal, direction);
    if (cosine < best - 1e-9) continue;
    const kept: f64 = cosine > best + 1e-9 ? 0 : 1;
    for (let axis = 0; axis < 3; axis++) FACE_NORMAL[axis] = kept * FACE_NORMAL[axis] + sign * normal[axis];
    best = max(best, cosine);
  }
  return best;
}

function addUnit(vector: Reals, sum: OutReals): void {
  const scale = 1 / sqrt(cosineBetween(vector, vector));
  for (let axis = 0; axis < 3; axis++) sum.add(axis, scale * vector[axis]);
}

/**
 * Whether the chord runs through a sheet of about this thickness, which may be NaN. Stores the unit normal of the mean
 * of its two end faces if so, and else zeros.
 */
export function findSheetPlane(direction: Reals, thickness: f64, plane: OutReals): bool {
  for (let axis = 0; axis < 3; axis++) plane[axis] = 0;
  let isSheet = !(chordHigh - chordLow > LONGEST * (1 + 1e-9) * thickness);
  for (let sign: f64 = -1; sign <= 1 && isSheet; sign += 2) {
    isSheet = findEndFace(direction, sign < 0 ? chordLow : chordHigh, sign) >= STEEP;
    addUnit(FACE_NORMAL, plane);
  }
  const scale = 1 / sqrt(cosineBetween(plane, plane));
  for (let axis = 0; axis < 3; axis++) plane[axis] = isSheet ? scale * plane[axis] : 0;
  return isSheet;
}
