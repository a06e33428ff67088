// Solids onto shells. Through each place q of the target runs a line along its normal n. With the middle m and the
// length L of its chord, the layer at T lies at m + T (L / 2) n. Where the chord is no sheet's, it lies at q + T (t / 2) n.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { radiusBetweenEdges } from "../average/hosts";
import { mayDrawOn, PairedParts } from "../average/paired-parts";
import { cosineBetween, longestEdge, placePlanePoints } from "../geometry/shapes";
import { Mesh, Surface } from "../model/mesh";
import { takesThickness } from "../pairing/odd-elements";
import { SearchRadius } from "../pairing/radius";
import { kindOf } from "../projection/faces";
import { chordDistance, chordHigh, chordLow, faceOf, findChord, findSheetPlane, keepCrossing, nearFace } from "./chord";
import { findCrossings, LineSearch, useLineSearch } from "./crossings";

export const enum ChordKind {
  /** The line has met nothing. */
  none,
  sheet,
  /** No sheet's, so the target's own thickness stands in. */
  own,
  /** No sheet's, and the target has no thickness. */
  lost,
}

/** Lines through places of target elements, and what each has found. */
@unmanaged
export class ShellChords {
  elements: Ints;
  places: Reals;
  /** Without them, the elements' normals. */
  directions: Optional<Reals>;
  kinds: OutBytes;
  middles: OutReals;
  halves: OutReals;
  /** The unit normal of the source's plane, or zeros. */
  planes: OutReals;
  /** From the place to the chord. */
  distances: OutReals;
}

@unmanaged
export class ChordSearch {
  lines: LineSearch;
  source: Mesh;
  target: Surface;
  /** By target element; NaN if it is not known. */
  thickness: Reals;
  paired: Optional<PairedParts>;
  radius: SearchRadius;
}

const CENTRE = changetype<OutReals>(memory.data(24, 16));

function directionOf(target: Surface, chords: ShellChords, line: i32): Reals {
  if (isGiven(chords.directions)) return chords.directions.from(3 * line);
  return target.shapes.normals.from(3 * chords.elements[line]);
}

function findAllowedChord(search: ChordSearch, element: i32, origin: Reals, direction: Reals): bool {
  if (cosineBetween(direction, direction) === 0) return false;
  let kept = 0;
  for (let index = 0, count = findCrossings(origin, direction); index < count; index++)
    if (mayDrawOn(search.paired, element, kindOf(faceOf(index)))) keepCrossing(index, kept++);
  return findChord(kept);
}

/** Stores the chord that was found last, on a line through `origin`. */
function takeChord(search: ChordSearch, chords: ShellChords, line: i32, origin: Reals): void {
  const direction = directionOf(search.target, chords, line);
  const place = chords.places.from(3 * line);
  const thickness = search.thickness[chords.elements[line]];
  const isSheet = findSheetPlane(direction, thickness, chords.planes.outFrom(3 * line));
  let way: f64 = 0;
  for (let axis = 0; axis < 3; axis++) way += (place[axis] - origin[axis]) * direction[axis];
  way = min(chordHigh, max(chordLow, way));
  let square: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const gap = origin[axis] - place[axis] + way * direction[axis];
    square += gap * gap;
    chords.middles[3 * line + axis] = isSheet
      ? origin[axis] + ((chordLow + chordHigh) / 2) * direction[axis]
      : place[axis];
  }
  chords.kinds[line] = isSheet ? ChordKind.sheet : thickness > 0 ? ChordKind.own : ChordKind.lost;
  chords.halves[line] = isSheet ? (chordHigh - chordLow) / 2 : thickness > 0 ? thickness / 2 : 0;
  chords.distances[line] = sqrt(square);
}

/** The lines from `first` to before `end`, through their own places. One without a chord within the radius finds none. */
export function findShellChords(search: ChordSearch, chords: ShellChords, first: i32, end: i32): void {
  useLineSearch(search.lines);
  for (let line = first; line < end; line++) {
    const element = chords.elements[line];
    const place = chords.places.from(3 * line);
    chords.kinds[line] = ChordKind.none;
    chords.distances[line] = Infinity;
    for (let axis = 0; axis < 3; axis++) chords.middles[3 * line + axis] = place[axis];
    if (!findAllowedChord(search, element, place, directionOf(search.target, chords, line))) continue;
    if (chordDistance() > 0) {
      const edge = longestEdge(search.source, search.lines.owners[nearFace]);
      if (chordDistance() > radiusBetweenEdges(search.radius, edge, longestEdge(search.target.mesh, element))) continue;
    }
    takeChord(search, chords, line, place);
  }
}

/** Lists the lines that have found no chord, with their places and elements, and returns their number. */
export function listMissedLines(
  chords: ShellChords,
  count: i32,
  lines: OutInts,
  places: OutReals,
  elements: OutInts,
): i32 {
  let missed = 0;
  for (let line = 0; line < count; line++) {
    if (chords.kinds[line] !== ChordKind.none) continue;
    for (let axis = 0; axis < 3; axis++) places[3 * missed + axis] = chords.places[3 * line + axis];
    elements[missed] = chords.elements[line];
    lines[missed++] = line;
  }
  return missed;
}

/** Lays each of some lines through the centre of a solid instead; -1 for none. */
export function retryShellChords(
  search: ChordSearch,
  chords: ShellChords,
  lines: Ints,
  linesLength: i32,
  solids: Ints,
): void {
  useLineSearch(search.lines);
  for (let at = 0; at < linesLength; at++) {
    if (solids[at] < 0) continue;
    const line = lines[at];
    placePlanePoints(search.source, solids[at], 1, CENTRE);
    if (findAllowedChord(search, chords.elements[line], CENTRE, directionOf(search.target, chords, line)))
      takeChord(search, chords, line, CENTRE);
  }
}

/** Stores the element of each point. */
export function listOwnersOfPoints(start: Ints, startLength: i32, elements: OutInts): void {
  for (let element = 0; element < startLength - 1; element++)
    for (let at = start[element]; at < start[element + 1]; at++) elements[at] = element;
}

/**
 * Stores the unit mean of the normals at each node, whichever way each points, and of the elements there the first of
 * the lowest part. `elements` is all -1 at first, and `normals` all 0.
 */
export function describeShellNodes(target: Surface, elements: OutInts, normals: OutReals): void {
  const mesh = target.mesh;
  for (let at = 0; at < 8 * mesh.elementCount; at++) {
    const element = at >> 3;
    const node = (at & 7) < 4 || isGiven(mesh.upperNodes) ? mesh.solidNode(element, at & 7) : -1;
    if (node < 0 || ((at & 3) === 3 && node === mesh.solidNode(element, (at & 7) - 1))) continue;
    const normal = target.shapes.normals.from(3 * element);
    const sign: f64 = cosineBetween(normal, normals.from(3 * node)) < 0 ? -1 : 1;
    for (let axis = 0; axis < 3; axis++) normals.add(3 * node + axis, sign * normal[axis]);
    if (elements[node] < 0 || mesh.partIds[element] < mesh.partIds[elements[node]]) elements[node] = element;
  }
  for (let node = 0; node < mesh.nodeCount; node++) {
    const length = sqrt(cosineBetween(normals.from(3 * node), normals.from(3 * node)));
    for (let at = 3 * node; at < 3 * node + 3 && length > 0; at++) normals[at] = normals[at] / length;
    elements[node] = max(0, elements[node]);
  }
}

/** Gives the points of a pairing their distances; one without a usable chord, or without a host, has no partner. */
export function adoptChords(
  chords: ShellChords,
  anyGiver: i32,
  hosts: OutInts,
  hostsLength: i32,
  distances: OutReals,
): void {
  for (let line = 0; line < hostsLength; line++) {
    distances[line] = chords.kinds[line] === ChordKind.lost || hosts[line] < 0 ? Infinity : chords.distances[line];
    if (hosts[line] < 0) hosts[line] = anyGiver;
  }
}

/** Gives all corners of each reached element L |n . k| of the line through its centre, if that has found a sheet. */
export function takeChordThickness(
  target: Surface,
  centres: ShellChords,
  reached: Bytes,
  values: OutReals,
  unchanged: OutBytes,
): void {
  for (let element = 0; element < target.mesh.elementCount; element++) {
    if (reached[element] === 0 || centres.kinds[element] !== ChordKind.sheet || !takesThickness(target.mesh, element))
      continue;
    const cosine = cosineBetween(target.shapes.normals.from(3 * element), centres.planes.from(3 * element));
    for (let at = 4 * element; at < 4 * element + 4; at++) {
      values[at] = 2 * centres.halves[element] * abs(cosine);
      unchanged[at] = 0;
    }
  }
}
