// The target face that each sample of the source belongs to: the nearest one, unless the sample lies beyond the radius
// or a free edge. Up to 16 samples that lie close together share one walk through the tree, and are held against
// each face's planes four at a time. Only a sample for which these bounds leave a doubt is measured exactly.
import { Bytes, isGiven, Optional, OutInts, Reals } from "../arrays";
import { longestEdge } from "../geometry/shapes";
import { FinishedSearch } from "../pairing/pairs";
import { RadiusKind, SearchRadius } from "../pairing/radius";
import { BOXES, CHILDREN, roundedDown, roundedUp } from "../projection/face-tree";
import { dot, Faces, normalOf, useFaces } from "../projection/faces";
import {
  AXES,
  CENTRE,
  componentsOf,
  EDGES,
  greatestLane,
  LEAST_FACTOR,
  LONGEST_EDGE,
  MOST_FACTOR,
  planesOf,
  SIZE,
  SLACK,
  SLOPE,
  WARP,
} from "./face-planes";
import { mayDrawOn, PairedParts } from "./paired-parts";
import { isBeyondFreeEdge, keepNearest, measureFace, startMeasuring, tiedCount, tiedDistance, tiedFace } from "./ties";

@unmanaged
export class HostSearch {
  faces: Faces;
  tree: usize;
  /** From `forgetFacePlanes`. */
  planes: usize;
  /** Space for two entries a face. */
  candidates: OutInts;
  /** The search from the target to the source. */
  partners: FinishedSearch;
  /** Whether a face takes only samples of the source parts that its own points have their partners in. */
  keepsToPartners: bool;
  paired: Optional<PairedParts>;
  /** By target element, if MaxNormalAngle applies: 1 if its normal counts reversed. */
  reversed: Optional<Bytes>;
  leastCosine: f64;
  radius: SearchRadius;
  /** Added to every radius. */
  allowance: f64;
  /** Whether an element whose partners are all beyond the radius reaches by so much farther. */
  isLifted: bool;
  /** Of the target's edges, and of those distances. */
  longestEdge: f64;
  widestGap: f64;
}

export const BATCH = 16;
/** The samples, as 16 f64 for each of x, y and z. Up to a multiple of four, those past the count repeat another. */
export const SAMPLES = memory.data(3 * BATCH * 8, 16);
/** For each sample: a face, or one of these. */
export const HOSTS = changetype<OutInts>(memory.data(BATCH * 4, 16));
export const DROPPED = -1;
export const IN_DOUBT = -2;

/** Places closer than this share of a source element's longest edge are one: a deck's digits do not part them. */
const SAME_PLACE: f64 = 1e-5;
/** The share of a length that 32-bit arithmetic may lose here. */
const ROUNDING: f32 = 2e-6;
/** Shares of a face's size, for `liesCloseTo`: the greatest height, and the least distance from an edge. */
const CLOSE: f32 = 0.1;
const CLOSE_TO_EDGE: f32 = 1e-3;

// 16 f32 each, by byte offset. Distances are squared.
const LANES = memory.data(6 * 64, 16);
const X = 0; // From the first sample.
const Y = 64;
const Z = 128;
const MOST = 192; // The nearest face is no farther than this.
const LEAST = 256; // No face is nearer than this,
const SECOND = 320; // and only one can be nearer than this.

/** The box around the samples: lowest x y z, then highest, as f32. */
const BOX = memory.data(6 * 4, 16);
const QUERY = memory.data(24, 16);

let search: HostSearch = changetype<HostSearch>(0);
let sourcePart: i32 = 0;
let sourceNormal: usize = 0;
let sourceEdge: f64 = 0;
/** The bytes of a row of LANES that are in use. */
let laneBytes: usize = 0;
/** No coordinate of a sample differs more from the first's. */
let spread: f32 = 0;
/** No face farther from the box than the root of this matters. */
let limit: f32 = 0;
let candidateCount: i32 = 0;
/** A bit for each sample that may be within the radius of some face. */
let reachable: i32 = 0;
let areCandidatesNarrowed = false;

export function useHostSearch(given: HostSearch): void {
  search = given;
  useFaces(given.faces);
}

/** Says which source element the next samples are of, or are like. */
export function useSourceElement(element: i32): void {
  const source = search.partners.pairs.source;
  sourcePart = source.mesh.partIds[element];
  sourceNormal = source.shapes.normals.at(3 * element);
  sourceEdge = longestEdge(source.mesh, element);
}

/** Between two elements with these longest edges. */
export function radiusBetweenEdges(radius: SearchRadius, ofSource: f64, ofTarget: f64): f64 {
  if (radius.kind === RadiusKind.fixed) return radius.size;
  if (radius.kind === RadiusKind.sourceEdge) return radius.size * ofSource;
  return radius.size * (radius.kind === RadiusKind.targetEdge || ofTarget > ofSource ? ofTarget : ofSource);
}

function radiusAt(targetEdge: f64): f64 {
  const radius = search.radius;
  return search.allowance + inline.always(radiusBetweenEdges(radius, sourceEdge, targetEdge));
}

function gapAt(partners: FinishedSearch, element: i32): f64 {
  const pairs = partners.pairs;
  let gap = Infinity;
  for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++) gap = min(gap, pairs.distance[at]);
  return gap < Infinity ? gap : 0;
}

export function measureWidestGap(partners: FinishedSearch, count: i32): f64 {
  let widest: f64 = 0;
  for (let element = 0; element < count; element++) widest = max(widest, gapAt(partners, element));
  return widest;
}

function reachOf(face: i32, planes: usize): f64 {
  const radius = inline.always(radiusAt(load<f64>(planes, LONGEST_EDGE)));
  const gap = search.isLifted ? gapAt(search.partners, face) : 0;
  return gap > radius ? gap + radius : radius;
}

/** Whether a target element is mapped, and one of its points has its partner in a source part. */
export function hasPartnerInPart(partners: FinishedSearch, element: i32, part: i32): bool {
  const pairs = partners.pairs;
  if (partners.reached[element] === 0) return false;
  for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++)
    if (pairs.distance[at] < Infinity && pairs.source.mesh.partIds[pairs.donor[at]] === part) return true;
  return false;
}

function mayHost(face: i32): bool {
  if (search.keepsToPartners) return hasPartnerInPart(search.partners, face, sourcePart);
  if (!mayDrawOn(search.paired, face, sourcePart)) return false;
  if (!isGiven(search.reversed)) return true;
  return <f64>(1 - 2 * search.reversed[face]) * dot(sourceNormal, normalOf(face)) >= search.leastCosine;
}

function along(vector: usize, x: v128, y: v128, z: v128): v128 {
  const xy = f32x4.add(f32x4.mul(x, v128.load32_splat(vector)), f32x4.mul(y, v128.load32_splat(vector, 16)));
  return f32x4.add(xy, f32x4.mul(z, v128.load32_splat(vector, 32)));
}

function outside(plane: usize, x: v128, y: v128, z: v128): v128 {
  return f32x4.sub(inline.always(along(plane, x, y, z)), v128.load32_splat(plane, 48));
}

function squaredIfPositive(lanes: v128): v128 {
  const positive = i32x4.max_s(lanes, i32x4.splat(0));
  return f32x4.mul(positive, positive);
}

/** From the face's centre to the first sample. */
function shiftOf(planes: usize, axis: usize): f32 {
  return <f32>(load<f64>(SAMPLES + axis * BATCH * 8) - load<f64>(planes + axis * 8, CENTRE));
}

/** Wide enough for rounding, and for places that count as one. */
function marginOf(planes: usize, x: f32, y: f32, z: f32): f32 {
  return (
    ROUNDING * (abs(x) + abs(y) + abs(z) + 3 * spread + load<f32>(planes, SIZE)) + <f32>(2 * SAME_PLACE * sourceEdge)
  );
}

/**
 * Holds all samples against a face, and returns a bit for each to which it may be the nearest. At the height h over
 * the mean plane and a and b outside the edges, the squared distance lies between (h - warp)^2 + least (a^2 + b^2) and
 * (h + slack)^2 + most (a^2 + b^2). A foot lies at most (h + warp) slope aside from its sample.
 */
function boundDistances(face: i32): i32 {
  const planes = planesOf(search.planes, face);
  const shiftX = inline.always(shiftOf(planes, 0));
  const shiftY = inline.always(shiftOf(planes, 1));
  const shiftZ = inline.always(shiftOf(planes, 2));
  const margin = f32x4.splat(inline.always(marginOf(planes, shiftX, shiftY, shiftZ)));
  const reach = <f32>inline.always(reachOf(face, planes));
  const radius = f32x4.splat(reach * reach);
  const bytes = laneBytes;
  let farthest = f32x4.splat(0);
  let near = 0;
  let within = 0;
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = f32x4.add(v128.load(LANES + at, X), f32x4.splat(shiftX));
    const y = f32x4.add(v128.load(LANES + at, Y), f32x4.splat(shiftY));
    const z = f32x4.add(v128.load(LANES + at, Z), f32x4.splat(shiftZ));
    const height = f32x4.abs(inline.always(along(planes + AXES, x, y, z)));
    const a = inline.always(f32x4.pmax(outside(planes + EDGES, x, y, z), outside(planes + EDGES + 8, x, y, z)));
    const b = inline.always(f32x4.pmax(outside(planes + EDGES + 4, x, y, z), outside(planes + EDGES + 12, x, y, z)));
    const warp = f32x4.add(v128.load32_splat(planes, WARP), margin);
    const leastA = inline.always(squaredIfPositive(f32x4.sub(a, margin)));
    const leastB = inline.always(squaredIfPositive(f32x4.sub(b, margin)));
    const leastAside = f32x4.mul(f32x4.add(leastA, leastB), v128.load32_splat(planes, LEAST_FACTOR));
    const least = f32x4.add(
      inline.always(squaredIfPositive(f32x4.sub(height, warp))),
      f32x4.pmax(leastAside, f32x4.pmax(leastA, leastB)),
    );
    const high = f32x4.add(f32x4.add(height, margin), v128.load32_splat(planes, SLACK));
    const mostAside = inline.always(
      f32x4.add(squaredIfPositive(f32x4.add(a, margin)), squaredIfPositive(f32x4.add(b, margin))),
    );
    const most = f32x4.add(f32x4.mul(high, high), f32x4.mul(mostAside, v128.load32_splat(planes, MOST_FACTOR)));
    const drift = f32x4.add(f32x4.mul(f32x4.add(height, warp), v128.load32_splat(planes, SLOPE)), margin);
    const isOver = v128.and(f32x4.lt(f32x4.add(f32x4.pmax(a, b), drift), f32x4.splat(0)), f32x4.lt(most, radius));
    const host = v128.bitselect(i32x4.splat(face), i32x4.splat(IN_DOUBT), isOver);

    const earlier = v128.load(LANES + at, LEAST);
    const hosts = HOSTS.at(0) + at;
    v128.store(hosts, v128.bitselect(host, v128.load(hosts), f32x4.lt(least, earlier)));
    v128.store(LANES + at, f32x4.pmin(v128.load(LANES + at, SECOND), f32x4.pmax(least, earlier)), SECOND);
    v128.store(LANES + at, f32x4.pmin(earlier, least), LEAST);
    const nearest = f32x4.pmin(v128.load(LANES + at, MOST), most);
    v128.store(LANES + at, nearest, MOST);
    farthest = f32x4.pmax(farthest, nearest);
    near |= i32x4.bitmask(f32x4.le(least, nearest)) << (<i32>at >> 2);
    within |= i32x4.bitmask(f32x4.le(least, radius)) << (<i32>at >> 2);
  }
  const needed = inline.always(greatestLane(farthest));
  if (needed < limit) limit = needed;
  reachable |= within;
  return near;
}

function offerFace(face: i32): void {
  if (!inline.always(mayHost(face)) || boundDistances(face) === 0) return;
  search.candidates[2 * candidateCount++] = face;
}

function squaredGaps(boxes: usize, axis: usize): v128 {
  const above = f32x4.sub(v128.load(boxes + axis * 16, BOXES), v128.load32_splat(BOX + axis * 4, 12));
  const below = f32x4.sub(v128.load32_splat(BOX + axis * 4), v128.load(boxes + axis * 16, BOXES + 48));
  return inline.always(squaredIfPositive(f32x4.pmax(above, below)));
}

/** Goes into the nearest box first. Floats that are not negative compare as their bits. */
function descend(node: usize): void {
  const gaps = inline.always(f32x4.add(squaredGaps(node, 0), f32x4.add(squaredGaps(node, 1), squaredGaps(node, 2))));
  // The two lowest bits name the child. All bits are set for one that is missing or done with.
  let keys = v128.or(v128.and(gaps, i32x4.splat(~3)), i32x4(0, 1, 2, 3));
  keys = v128.or(keys, i32x4.eq(v128.load(node, CHILDREN), i32x4.splat(0)));
  while (true) {
    const halves = i32x4.min_u(keys, v128.shuffle<i32>(keys, keys, 2, 3, 0, 1));
    const least = i32x4.min_u(halves, v128.shuffle<i32>(halves, halves, 1, 0, 3, 2));
    const key = <u32>i32x4.extract_lane(least, 0);
    if (key >> 2 > reinterpret<u32>(limit) >> 2) return;
    keys = v128.or(keys, i32x4.eq(keys, least));
    const child = load<u32>(node + (key & 3) * 4, CHILDREN);
    if (child & 1) offerFace(child >> 1);
    else descend(child);
  }
}

/** Fills the lanes of one axis and its sides of the box, and returns how far the samples lie from the first. */
function takeAxis(axis: usize): f32 {
  const samples = SAMPLES + axis * BATCH * 8;
  const origin = v128.load64_splat(samples);
  let low = origin;
  let high = origin;
  for (let at: usize = 0; at < laneBytes; at += 16) {
    const front = v128.load(samples + 2 * at);
    const back = v128.load(samples + 2 * at, 16);
    low = f64x2.pmin(low, f64x2.pmin(front, back));
    high = f64x2.pmax(high, f64x2.pmax(front, back));
    const first = f32x4.demote_f64x2_zero(f64x2.sub(front, origin));
    const second = f32x4.demote_f64x2_zero(f64x2.sub(back, origin));
    v128.store(LANES + axis * 64 + at, v128.shuffle<f32>(first, second, 0, 1, 4, 5));
  }
  low = f64x2.pmin(low, v128.shuffle<f64>(low, low, 1, 0));
  high = f64x2.pmax(high, v128.shuffle<f64>(high, high, 1, 0));
  v128.store32_lane(BOX + axis * 4, inline.always(roundedDown(low)), 0);
  v128.store32_lane(BOX + axis * 4, inline.always(roundedUp(high)), 0, 12);
  return <f32>f64x2.extract_lane(f64x2.sub(high, low), 0);
}

/** Fills HOSTS for the first `count` SAMPLES. */
export function findHosts(count: i32): void {
  laneBytes = <usize>((count + 3) >> 2) * 16;
  spread = 0;
  for (let axis: usize = 0; axis < 3; axis++) spread += inline.always(takeAxis(axis));
  for (let at: usize = MOST; at < <usize>SECOND + 64; at += 16) v128.store(LANES + at, f32x4.splat(Infinity));
  const farthest = <f32>(1.001 * (radiusAt(search.longestEdge) + search.widestGap));
  limit = farthest * farthest;
  candidateCount = 0;
  reachable = 0;
  areCandidatesNarrowed = false;
  descend(search.tree);
  for (let at: usize = 0; at < laneBytes; at += 16) {
    const isAlone = f32x4.gt(v128.load(LANES + at, SECOND), v128.load(LANES + at, MOST));
    const hosts = v128.bitselect(v128.load(HOSTS.at(0) + at), i32x4.splat(IN_DOUBT), isAlone);
    const isOut = i32x4.eq(v128.and(i32x4.splat(reachable >> (<i32>at >> 2)), i32x4(1, 2, 4, 8)), i32x4.splat(0));
    v128.store(HOSTS.at(0) + at, v128.or(hosts, isOut));
  }
}

/** The quadrant of its host that a sample lies over, numbered as the corners; IN_DOUBT near a middle line. */
export function quadrantOf(sample: i32): i32 {
  const planes = planesOf(search.planes, HOSTS[sample]);
  const shiftX = inline.always(shiftOf(planes, 0));
  const shiftY = inline.always(shiftOf(planes, 1));
  const shiftZ = inline.always(shiftOf(planes, 2));
  const x = load<f32>(LANES + <usize>sample * 4, X) + shiftX;
  const y = load<f32>(LANES + <usize>sample * 4, Y) + shiftY;
  const z = load<f32>(LANES + <usize>sample * 4, Z) + shiftZ;
  const components = inline.always(componentsOf(planes + AXES, x, y, z));
  const u = f32x4.extract_lane(components, 1);
  const v = f32x4.extract_lane(components, 2);
  const margin = inline.always(marginOf(planes, shiftX, shiftY, shiftZ));
  const height = abs(f32x4.extract_lane(components, 0)) + load<f32>(planes, WARP) + margin;
  const drift = height * load<f32>(planes, SLOPE) + margin;
  if (!(abs(u) > drift && abs(v) > drift)) return IN_DOUBT;
  return (3 * <i32>(v > 0)) ^ <i32>(u > 0);
}

/**
 * Without a search: whether a place of a source element lies over a face that may take it, and so close that it
 * hardly matters whether another is nearer.
 */
export function liesCloseTo(face: i32, element: i32, place: Reals): bool {
  const planes = planesOf(search.planes, face);
  const x = <f32>(place[0] - load<f64>(planes, CENTRE));
  const y = <f32>(place[1] - load<f64>(planes, CENTRE + 8));
  const z = <f32>(place[2] - load<f64>(planes, CENTRE + 16));
  const height =
    abs(f32x4.extract_lane(inline.always(componentsOf(planes + AXES, x, y, z)), 0)) + load<f32>(planes, SLACK);
  const drift = height * load<f32>(planes, SLOPE) + CLOSE_TO_EDGE * load<f32>(planes, SIZE);
  const outward = f32x4.add(inline.always(componentsOf(planes + EDGES, x, y, z)), f32x4.splat(drift));
  if (!i32x4.all_true(f32x4.lt(outward, v128.load(planes, EDGES + 48)))) return false;
  if (height >= CLOSE * load<f32>(planes, SIZE)) return false;
  const source = search.partners.pairs.source;
  sourcePart = source.mesh.partIds[element];
  sourceNormal = source.shapes.normals.at(3 * element);
  // A shell's longest edge is no shorter than the root of its area.
  sourceEdge = source.mesh.isSolid(element) ? 0 : sqrt(source.shapes.areas[element]);
  return height <= radiusAt(load<f64>(planes, LONGEST_EDGE)) && mayHost(face);
}

/** Now that the samples' bounds are final, notes beside each candidate to which of them it may be the nearest. */
function narrowCandidates(): void {
  const candidates = search.candidates;
  for (let at = 0; at < 2 * candidateCount; at += 2) candidates[at + 1] = boundDistances(candidates[at]);
  areCandidatesNarrowed = true;
}

/** Measures a sample exactly, and returns the number of equally near faces, which ties.ts holds; 0 if it is dropped. */
export function settleSample(sample: i32): i32 {
  if (!areCandidatesNarrowed) narrowCandidates();
  for (let axis: usize = 0; axis < 3; axis++)
    store<f64>(QUERY + axis * 8, load<f64>(SAMPLES + (axis * BATCH + <usize>sample) * 8));
  startMeasuring(QUERY, SAME_PLACE * sourceEdge);
  const candidates = search.candidates;
  for (let at = 0; at < 2 * candidateCount; at += 2)
    if ((candidates[at + 1] >> sample) & 1) measureFace(candidates[at]);
  keepNearest();
  let isWithin = false;
  for (let tie = 0; tie < tiedCount && !isWithin; tie++) {
    const face = tiedFace(tie);
    isWithin = tiedDistance(tie) <= reachOf(face, planesOf(search.planes, face));
  }
  return isWithin && !isBeyondFreeEdge() ? tiedCount : 0;
}
