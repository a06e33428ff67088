// Shells onto solids: the thickness coordinate T of each solid point p, whose foot f has the normal n and the thickness t.
// By the target, T = -(a + b) / (b - a), where the line p + s n leaves p's own part at a and b.
// By the source, T = 2 (p - m) . n / t, cut to the faces, where m is f moved onto the mid-surface.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { Cover } from "../average/covered";
import { hasPartnerInPart, radiusBetweenEdges } from "../average/hosts";
import { blendCorners } from "../geometry/corner-blend";
import { longestEdge, midSurfaceCorner, placePlanePoints } from "../geometry/shapes";
import { Mesh } from "../model/mesh";
import { FinishedSearch, PointPairs, pointNear } from "../pairing/pairs";
import { SearchRadius } from "../pairing/radius";
import { FaceFeet, Filter } from "../projection/face-search";
import { kindOf } from "../projection/faces";
import { chordDistance, chordHigh, chordLow, faceOf, findChord, findSheetPlane, keepCrossing, nearFace } from "./chord";
import { findCrossings, LineSearch, useLineSearch } from "./crossings";

/** Solids under this share of the source's thickness are more likely a layer of the sheet than all of it. */
const THIN: f64 = 0.6;

/** Space for as many points as an element can have. */
const PLACES = changetype<OutReals>(memory.data(256 * 24, 16));
const FOOT = changetype<OutReals>(memory.data(24, 16));
const CORNERS = changetype<OutReals>(memory.data(4 * 8, 16));

function thicknessAt(pairs: PointPairs, thickness: Reals, at: i32): f64 {
  return blendCorners(thickness.from(4 * pairs.donor[at]), pairs.uv[2 * at], pairs.uv[2 * at + 1]);
}

function placeFoot(pairs: PointPairs, at: i32, foot: OutReals): void {
  for (let axis = 0; axis < 3; axis++) {
    for (let k = 0; k < 4; k++) CORNERS[k] = midSurfaceCorner(pairs.source.mesh, pairs.donor[at], k)[axis];
    foot[axis] = blendCorners(CORNERS, pairs.uv[2 * at], pairs.uv[2 * at + 1]);
  }
}

/** The greatest of the values that are not NaN, or 0. */
export function greatestKnown(values: Reals, valuesLength: i32): f64 {
  let greatest: f64 = 0;
  for (let at = 0; at < valuesLength; at++) if (values[at] > greatest) greatest = values[at];
  return greatest;
}

/** Stores each point's distance less half the thickness at its foot. */
export function measureToSheet(pairs: PointPairs, thickness: Reals, distances: OutReals, distancesLength: i32): void {
  for (let at = 0; at < distancesLength; at++) {
    const half = thicknessAt(pairs, thickness, at) / 2;
    distances[at] = max(0, pairs.distance[at] - (isNaN(half) ? 0 : half));
  }
}

@unmanaged
export class SolidLayers {
  search: FinishedSearch;
  target: Mesh;
  /** Four values a source element, or NaN. */
  thickness: Reals;
  /** How far the mid-surface lies along the normal: by source element a length, by its part a share of the thickness. */
  offsets: Optional<Reals>;
  partOf: Ints;
  shifts: Reals;
  byTarget: bool;
  /** By target point. */
  positions: OutReals;
  planes: OutReals;
  /** By target element: raised to the number of its points that wanted T by the target, and got it by the source. */
  fallbacks: OutBytes;
  /** Likewise of those that got it from a chord much shorter than the source is thick. */
  thin: OutBytes;
}

function positionBySource(layers: SolidLayers, at: i32, place: Reals, thickness: f64): f64 {
  const pairs = layers.search.pairs;
  const donor = pairs.donor[at];
  placeFoot(pairs, at, FOOT);
  let height = isGiven(layers.offsets) ? -layers.offsets[donor] : 0;
  height -= layers.shifts[layers.partOf[donor]] * thickness;
  for (let axis = 0; axis < 3; axis++)
    height += (place[axis] - FOOT[axis]) * pairs.source.shapes.normals[3 * donor + axis];
  return min<f64>(1, max<f64>(-1, (2 * height) / thickness));
}

function findOwnChord(place: Reals, direction: Reals, part: i32): bool {
  let kept = 0;
  for (let index = 0, count = findCrossings(place, direction); index < count; index++)
    if (kindOf(faceOf(index)) === part) keepCrossing(index, kept++);
  return findChord(kept) && chordDistance() === 0;
}

/** For the reached elements from `first` to before `end`. Returns a source element without a thickness, or -1. */
export function findSolidLayers(layers: SolidLayers, lines: LineSearch, first: i32, end: i32): i32 {
  const pairs = layers.search.pairs;
  useLineSearch(lines);
  for (let element = first; element < end; element++) {
    if (layers.search.reached[element] === 0) continue;
    const start = pairs.start[element];
    let fallbacks = 0;
    let thin = 0;
    placePlanePoints(layers.target, element, pairs.start[element + 1] - start, PLACES);
    for (let at = start; at < pairs.start[element + 1]; at++) {
      const place = PLACES.from(3 * (at - start));
      const normal = pairs.source.shapes.normals.from(3 * pairs.donor[at]);
      const thickness = thicknessAt(pairs, layers.thickness, at);
      if (!(thickness > 0)) return pairs.donor[at];
      const isSheet =
        findOwnChord(place, normal, layers.target.partIds[element]) &&
        findSheetPlane(normal, thickness, layers.planes.outFrom(3 * at));
      if (layers.byTarget && isSheet) layers.positions[at] = -(chordLow + chordHigh) / (chordHigh - chordLow);
      else layers.positions[at] = positionBySource(layers, at, place, thickness);
      if (layers.byTarget && !isSheet) fallbacks++;
      if (layers.byTarget && isSheet && chordHigh - chordLow < THIN * thickness) thin++;
    }
    layers.fallbacks[element] = max(layers.fallbacks[element], fallbacks);
    layers.thin[element] = max(layers.thin[element], thin);
  }
  return -1;
}

/** The feet of the points from `first` on, each with a filter that keeps it to the part of its partner. */
export function placeFeet(pairs: PointPairs, first: i32, xyz: OutReals, xyzLength: i32, filters: OutReals): void {
  for (let query = 0; 3 * query < xyzLength; query++) {
    placeFoot(pairs, first + query, xyz.outFrom(3 * query));
    for (let axis = 0; axis < 3; axis++) filters[Filter.count * query + Filter.normal + axis] = 0;
    filters[Filter.count * query + Filter.knownFace] = pairs.donor[first + query];
  }
}

/** Stores the source point that each foot has found, as a place of a donor list. */
export function nameNearestPoints(feet: FaceFeet, counts: Bytes, places: OutInts): void {
  for (let at = 0; at < feet.faceLength; at++)
    places[at] = 4 * feet.face[at] + pointNear(counts[feet.face[at]], feet.uv[2 * at], feet.uv[2 * at + 1]);
}

@unmanaged
export class SolidCover {
  cover: Cover;
  search: FinishedSearch;
  radius: SearchRadius;
}

/** An open shell is covered if the line through its centre meets solids that draw on its part, within the radius. */
export function coverShellsBySolids(request: SolidCover, lines: LineSearch, first: i32, end: i32): void {
  const cover = request.cover;
  const source = cover.source;
  useLineSearch(lines);
  for (let at = first; at < end; at++) {
    const element = cover.open[at];
    placePlanePoints(source.mesh, element, 1, PLACES);
    let kept = 0;
    for (let index = 0, count = findCrossings(PLACES, source.shapes.normals.from(3 * element)); index < count; index++)
      if (hasPartnerInPart(request.search, lines.owners[faceOf(index)], source.mesh.partIds[element]))
        keepCrossing(index, kept++);
    if (!findChord(kept)) continue;
    const solid = lines.owners[nearFace];
    const radius = radiusBetweenEdges(
      request.radius,
      longestEdge(source.mesh, element),
      longestEdge(cover.target, solid),
    );
    if (chordDistance() <= radius) cover.over[element] = solid;
  }
}

/** Stores 0 for the nodes at the corners of solids, and infinity for the others. Returns how many those are. */
export function markMidSideNodes(mesh: Mesh, marks: OutReals): i32 {
  let count = mesh.nodeCount;
  for (let node = 0; node < mesh.nodeCount; node++) marks[node] = Infinity;
  for (let element = 0; element < mesh.elementCount; element++) {
    for (let corner = 0; corner < 8; corner++) {
      count -= <i32>(marks[mesh.solidNode(element, corner)] !== 0);
      marks[mesh.solidNode(element, corner)] = 0;
    }
  }
  return count;
}
