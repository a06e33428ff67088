// Counts the target elements that face with their partners and against them, as if all normals of a sheet agreed.
import { Bytes, Ints, OutBytes, OutInts } from "../arrays";
import { enterKey, GroupTable } from "../model/groups";
import { Surface } from "../model/mesh";
import { FinishedSearch } from "../pairing/pairs";

/** A partner within 30 degrees of a right angle, as beside a fold or a rib, faces neither way. */
const CLEAR: f64 = 0.5;

export const enum Facing {
  /** Unmapped, or about at a right angle. */
  neither,
  alike,
  opposed,
  count,
}

/** By element, from `findSheets`. */
@unmanaged
export class SheetSides {
  sheetOf: Ints;
  turned: Bytes;
  /** By sheet, all 0 at first: 1 if its normals do not all agree. */
  isMixed: OutBytes;
}

export function flagMixedSheets(sides: SheetSides, count: i32): void {
  for (let element = 0; element < count; element++)
    if (sides.turned[element]) sides.isMixed[sides.sheetOf[element]] = 1;
}

@unmanaged
export class FacingSurvey {
  search: FinishedSearch;
  target: Surface;
  sourceSides: SheetSides;
  targetSides: SheetSides;
  /** Whether each source part is judged by itself. */
  separatesParts: bool;
}

/** Sheets whose normals agree count as one. Any other has no side that would say how it stands to the rest. */
function classOf(sides: SheetSides, element: i32): i32 {
  return sides.isMixed[sides.sheetOf[element]] ? sides.sheetOf[element] : -1;
}

/** Groups the target's elements by part and by the sheets that are compared, and stores the `Facing` of each. */
export function groupBySheets(table: GroupTable, survey: FacingSurvey, facings: OutBytes): bool {
  const pairs = survey.search.pairs;
  const target = survey.target;
  for (let element = 0; element < target.mesh.elementCount; element++) {
    const normal = target.shapes.normals.from(3 * element);
    // Of several points, the one that is most against its partner counts.
    let least: f64 = Infinity;
    let partner = pairs.donor[pairs.start[element]];
    for (let at = pairs.start[element]; survey.search.reached[element] && at < pairs.start[element + 1]; at++) {
      const turns = survey.sourceSides.turned[pairs.donor[at]] ^ survey.targetSides.turned[element];
      const cosine = <f64>(1 - 2 * turns) * pairs.cosineAt(at, normal);
      if (abs(cosine) < CLEAR || cosine >= least) continue;
      least = cosine;
      partner = pairs.donor[at];
    }
    facings[element] = least === Infinity ? Facing.neither : least > 0 ? Facing.alike : Facing.opposed;
    const key = table.nextKey(4);
    if (key.at(0) === 0) return false;
    key[0] = target.mesh.partIds[element];
    key[1] = survey.separatesParts ? pairs.source.mesh.partIds[partner] : 0;
    key[2] = classOf(survey.targetSides, element);
    key[3] = classOf(survey.sourceSides, partner);
    enterKey(table, element, 4);
  }
  return true;
}

/** For each group and `Facing`: its number of elements in `counts`, all 0 at first, and the first of them. */
export function countFacings(
  groupOf: Ints,
  groupOfLength: i32,
  facings: Bytes,
  counts: OutInts,
  firsts: OutInts,
): void {
  for (let element = groupOfLength - 1; element >= 0; element--) {
    counts.add(Facing.count * groupOf[element] + facings[element], 1);
    firsts[Facing.count * groupOf[element] + facings[element]] = element;
  }
}
