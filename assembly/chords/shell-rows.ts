// The rows of a shell's record as places in solids: its in-plane points in turn, layer by layer.
import { Bytes, Ints, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { Surface } from "../model/mesh";
import { ChordKind, ShellChords } from "./solid-shell";

@unmanaged
export class ShellRows {
  target: Surface;
  /** As in a pairing. */
  start: Ints;
  reached: Bytes;
  /** By element: its list of T. Each list lies in `positions` from its start to that of the next. */
  listOf: Ints;
  listStart: Ints;
  positions: Reals;
  /** Whether thin shells, and thick shells, have just two rows: the outermost layers at their centre. */
  thinHavePairs: bool;
  thickHavePairs: bool;
  /** Where each element's rows start, and then the end. */
  firstRows: OutInts;
}

/** By row. */
@unmanaged
export class RowPlaces {
  xyz: OutReals;
  planes: OutReals;
  elements: OutInts;
}

function hasPair(rows: ShellRows, element: i32): bool {
  return rows.target.mesh.isThickShell(element) ? rows.thickHavePairs : rows.thinHavePairs;
}

function layersOf(rows: ShellRows, element: i32): i32 {
  return rows.listStart[rows.listOf[element] + 1] - rows.listStart[rows.listOf[element]];
}

/** Fills `firstRows`, and returns the number of all. An element that is not reached has none. */
export function countShellRows(rows: ShellRows): f64 {
  let total: f64 = 0;
  for (let element = 0; element < rows.target.mesh.elementCount; element++) {
    const all = (rows.start[element + 1] - rows.start[element]) * layersOf(rows, element);
    if (rows.reached[element] !== 0) total += hasPair(rows, element) ? 2 : all;
    rows.firstRows[element + 1] = <i32>total;
  }
  return total;
}

function placeRow(rows: ShellRows, chords: ShellChords, line: i32, position: f64, places: RowPlaces, row: i32): void {
  const element = chords.elements[line];
  const way = position * chords.halves[line];
  for (let axis = 0; axis < 3; axis++) {
    places.xyz[3 * row + axis] = chords.middles[3 * line + axis] + way * rows.target.shapes.normals[3 * element + axis];
    places.planes[3 * row + axis] = chords.planes[3 * line + axis];
  }
  places.elements[row] = element;
}

/** `points` has a line for each in-plane point, and `centres` one for each element. */
export function placeShellRows(rows: ShellRows, points: ShellChords, centres: ShellChords, places: RowPlaces): void {
  for (let element = 0; element < rows.target.mesh.elementCount; element++) {
    if (rows.reached[element] === 0) continue;
    const positions = rows.positions.from(rows.listStart[rows.listOf[element]]);
    let row = rows.firstRows[element];
    if (!hasPair(rows, element)) {
      for (let layer = 0; layer < layersOf(rows, element); layer++)
        for (let line = rows.start[element]; line < rows.start[element + 1]; line++)
          placeRow(rows, points, line, positions[layer], places, row++);
      continue;
    }
    let lowest = positions[0];
    let highest = lowest;
    for (let layer = 1; layer < layersOf(rows, element); layer++) {
      lowest = min(lowest, positions[layer]);
      highest = max(highest, positions[layer]);
    }
    const hasCentre = centres.kinds[element] === ChordKind.sheet || centres.kinds[element] === ChordKind.own;
    const line = hasCentre ? element : rows.start[element];
    placeRow(rows, hasCentre ? centres : points, line, lowest, places, row);
    placeRow(rows, hasCentre ? centres : points, line, highest, places, row + 1);
  }
}

/** Raises each element's count to the number of its in-plane points with a row that is `held`. */
export function countHeldPoints(rows: ShellRows, held: Bytes, counts: OutBytes): void {
  for (let element = 0; element < rows.target.mesh.elementCount; element++) {
    const points = hasPair(rows, element) ? 1 : rows.start[element + 1] - rows.start[element];
    let count = 0;
    for (let point = 0; point < points; point++) {
      let isHeld = 0;
      for (let row = rows.firstRows[element] + point; row < rows.firstRows[element + 1]; row += points)
        isHeld |= held[row];
      count += isHeld;
    }
    counts[element] = max(counts[element], count);
  }
}

/** By element: how many of its in-plane points are of each sort, in the field that has the most. */
@unmanaged
export class ChordCounts {
  inside: OutBytes;
  fallbacks: OutBytes;
  lost: OutBytes;
}

export function countChords(
  chords: ShellChords,
  start: Ints,
  reached: Bytes,
  reachedLength: i32,
  counts: ChordCounts,
): void {
  for (let element = 0; element < reachedLength; element++) {
    let inside = 0;
    let fallbacks = 0;
    let lost = 0;
    for (let line = start[element]; line < start[element + 1]; line++) {
      inside += <i32>(chords.distances[line] === 0);
      fallbacks += <i32>(chords.kinds[line] === ChordKind.own);
      lost += <i32>(chords.kinds[line] === ChordKind.lost);
    }
    counts.lost[element] = max(counts.lost[element], lost);
    if (reached[element] === 0) continue;
    counts.inside[element] = max(counts.inside[element], inside);
    counts.fallbacks[element] = max(counts.fallbacks[element], fallbacks);
  }
}

/** Turns four donors a row into lists of those with a weight, in place. */
export function dropIdleDonors(start: OutInts, startLength: i32, places: OutInts, weights: OutReals): void {
  let count = 0;
  for (let at = 0; at < 4 * (startLength - 1); at++) {
    places[count] = places[at];
    weights[count] = weights[at];
    count += <i32>(weights[at] > 0);
    start[(at >> 2) + 1] = count;
  }
}
