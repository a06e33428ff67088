// Minimum, maximum and area-weighted sum of one field, by part. An element's values share its area equally.
import { Bytes, Ints, isGiven, Optional, OutReals, Reals } from "../arrays";
import { gatherCorners } from "../geometry/corner-blend";
import { distinctCorners } from "../geometry/solids";
import { Surface } from "../model/mesh";
import { Tally } from "../model/tally";

const CORNERS = changetype<OutReals>(memory.data(8 * 8));

@unmanaged
export class FieldTally {
  surface: Surface;
  partOf: Ints;
  /** A `Tally` for each part. */
  tallies: OutReals;
}

function addValues(into: FieldTally, element: i32, values: Reals, count: i32): void {
  const tally = into.tallies.outFrom(Tally.count * into.partOf[element]);
  const area = into.surface.shapes.areas[element];
  let sum: f64 = 0;
  for (let at = 0; at < count; at++) {
    if (values[at] < tally[Tally.min]) tally[Tally.min] = values[at];
    if (values[at] > tally[Tally.max]) tally[Tally.max] = values[at];
    sum += values[at];
  }
  tally.add(Tally.sum, sum * (area / count));
  tally.add(Tally.area, area);
}

function addCorners(into: FieldTally, element: i32, corners: Reals): void {
  if (!isNaN(corners[0])) addValues(into, element, corners, into.surface.mesh.isTriangle(element) ? 3 : 4);
}

function addSolidCorners(into: FieldTally, element: i32, atNodes: Reals): void {
  const mesh = into.surface.mesh;
  let count = 0;
  for (let corners = distinctCorners(mesh.cellKinds[element]); corners !== 0; corners &= corners - 1)
    CORNERS[count++] = atNodes[mesh.solidNode(element, ctz(corners))];
  addValues(into, element, CORNERS, count);
}

/** One value for each in-plane point of the `reached` elements. */
export function tallyPointField(
  into: FieldTally,
  values: Reals,
  start: Ints,
  reached: Bytes,
  reachedLength: i32,
): void {
  for (let element = 0; element < reachedLength; element++)
    if (reached[element]) addValues(into, element, values.from(start[element]), start[element + 1] - start[element]);
}

/** Four values an element, with NaN first if it has none. */
export function tallyCornerField(into: FieldTally, values: Reals, valuesLength: i32): void {
  for (let element = 0; 4 * element < valuesLength; element++) addCorners(into, element, values.from(4 * element));
}

/** One value a node, on the elements that are `included`, or on all. */
export function tallyNodeField(into: FieldTally, values: Reals, included: Optional<Bytes>): void {
  const mesh = into.surface.mesh;
  for (let element = 0; element < mesh.elementCount; element++) {
    if (isGiven(included) && included[element] === 0) continue;
    if (mesh.isSolid(element)) addSolidCorners(into, element, values);
    else {
      gatherCorners(mesh, element, values, CORNERS);
      addCorners(into, element, CORNERS);
    }
  }
}
