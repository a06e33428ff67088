// Puts the hosts and weights of a solid target's points into the forms that the transfer and the figures take.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutInts, OutReals } from "../arrays";
import { hasGaussPoints, jacobianAt, signedVolume } from "../geometry/solids";
import { CellKind, Mesh, Surface } from "../model/mesh";
import { Oddity } from "../pairing/odd-elements";
import { FinishedSearch } from "../pairing/pairs";

/** Gives the places without a host any cell that gives, and returns how many have their own. */
export function fillMissingHosts(counts: Bytes, cell: OutInts, cellLength: i32): i32 {
  let anyGiver = 0;
  while (counts[anyGiver] === 0) anyGiver++;
  let found = 0;
  for (let at = 0; at < cellLength; at++) {
    if (cell[at] < 0) cell[at] = anyGiver;
    else found++;
  }
  return found;
}

/** Splits eight times a cell plus a point. */
export function splitPlaces(places: Ints, placesLength: i32, cells: OutInts, points: OutBytes): void {
  for (let at = 0; at < placesLength; at++) {
    cells[at] = places[at] >> 3;
    points[at] = places[at] & 7;
  }
}

/** Four donors for each target point, and where each point's list will start. */
@unmanaged
export class FourDonors {
  points: OutInts;
  weights: OutReals;
  start: OutInts;
}

/**
 * Closes the gaps that donors without weight leave, and returns how many are left. Unmapped elements get empty lists,
 * and so do those of a mesh that is its own source if their points stay as many as `ownCounts`.
 */
export function packDonors(search: FinishedSearch, count: i32, ownCounts: Optional<Bytes>, donors: FourDonors): i32 {
  const first = search.pairs.start;
  let end = 0;
  for (let element = 0; element < count; element++) {
    const isKept = isGiven(ownCounts) && ownCounts[element] === first[element + 1] - first[element];
    const isListed = search.reached[element] !== 0 && !isKept;
    for (let at = first[element]; at < first[element + 1]; at++) {
      donors.start[at] = end;
      for (let slot = 4 * at; isListed && slot < 4 * at + 4 && donors.weights[slot] > 0; slot++) {
        donors.points[end] = donors.points[slot];
        donors.weights[end++] = donors.weights[slot];
      }
    }
  }
  donors.start[first[count]] = end;
  return end;
}

/** Adds, two for each target part, the mapped points that lie inside the source and those that are `held`. */
export function countPlacings(
  search: FinishedSearch,
  held: Optional<Bytes>,
  partOf: Ints,
  partOfLength: i32,
  sums: OutInts,
): void {
  const pairs = search.pairs;
  for (let element = 0; element < partOfLength; element++) {
    for (let at = pairs.start[element]; search.reached[element] && at < pairs.start[element + 1]; at++) {
      sums.add(2 * partOf[element], <i32>(pairs.distance[at] === 0));
      if (isGiven(held)) sums.add(2 * partOf[element] + 1, held[at]);
    }
  }
}

/** Flags the solids with several points whose places are not known. */
export function flagUnplacedPoints(mesh: Mesh, counts: Bytes, flags: OutBytes): i32 {
  let all = 0;
  for (let cell = 0; cell < mesh.elementCount; cell++) {
    flags[cell] = counts[cell] > 1 && !hasGaussPoints(mesh, cell, counts[cell]) ? Oddity.unplacedPoints : 0;
    all |= flags[cell];
  }
  return all;
}

/** Flags the flat solids, and those with a negative volume unless all have one, as after a mirror. */
export function flagOddSolids(solids: Surface, flags: OutBytes): i32 {
  const mesh = solids.mesh;
  let all = 0;
  let anyPositive = false;
  for (let cell = 0; cell < mesh.elementCount; cell++) {
    const isFlat = solids.shapes.areas[cell] === 0;
    const volume =
      mesh.cellKinds[cell] === CellKind.tetrahedron ? signedVolume(mesh, cell) : jacobianAt(mesh, cell, 0, 0, 0);
    flags[cell] = isFlat ? Oddity.collapsed : volume < 0 ? Oddity.inverted : 0;
    all |= flags[cell];
    if (flags[cell] === 0) anyPositive = true;
  }
  return anyPositive ? all : all & ~Oddity.inverted;
}
