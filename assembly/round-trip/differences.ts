// Sums up how the values that have come back differ from the source's. Fields are numbered as in transfer/tallies.ts.
import { Ints, OutReals, Reals } from "../arrays";
import { Mesh } from "../model/mesh";
import { BlockSlot, ElementState, RecordSlot, StateBlock } from "../model/state";
import { PointPairs } from "../pairing/pairs";
import { UNCOVERED } from "../transfer/orders";
import { squaredVonMises } from "../transfer/tallies";

/** The f64 that sum up one field of one part. */
export const enum Difference {
  points,
  squares,
  greatest,
  count,
}

@unmanaged
export class Differences {
  /** From the source's points to the result. */
  pairs: PointPairs;
  /** By source element: the target part that it lies under, or `UNCOVERED`. */
  covered: Ints;
  /** By target element. */
  partOf: Ints;
  fields: i32;
  /** By part, then by field; all 0 at first. */
  sums: OutReals;
}

function addDifference(sums: OutReals, field: i32, difference: f64): void {
  const at = Difference.count * field;
  sums.add(at + Difference.points, 1);
  sums.add(at + Difference.squares, difference * difference);
  sums[at + Difference.greatest] = max(sums[at + Difference.greatest], abs(difference));
}

/** Those of the part that a point of a source element has its values back from. */
function sumsOf(differences: Differences, element: i32, point: i32): OutReals {
  const part = differences.partOf[differences.pairs.donor[differences.pairs.start[element] + point]];
  return differences.sums.outFrom(Difference.count * differences.fields * part);
}

function compareRecord(differences: Differences, block: StateBlock, slots: Ints, source: ElementState): void {
  const element = slots[BlockSlot.element];
  const form = source.form;
  const record = source.records.from(source.recordOf[element]);
  const points = record[RecordSlot.planePoints];
  const layers = record[RecordSlot.layers];
  if (slots[BlockSlot.planePoints] !== points || slots[BlockSlot.layers] !== layers) return;
  const values = form.valuesOf(record, source.pages);
  const factor = form.isStress ? 1 : 2.0 / 3;
  const scalars = form.isStress ? 1 + record[RecordSlot.histories] : 0;
  for (let row = 0; row < points * layers; row++) {
    const sums = sumsOf(differences, element, row % points);
    const own = values.from(row * form.rowLength(record) + form.tensor);
    const back = block.values.from((slots[BlockSlot.firstRow] + row) * block.stride + form.tensor);
    addDifference(sums, 0, factor * (sqrt(squaredVonMises(back.at(0))) - sqrt(squaredVonMises(own.at(0)))));
    for (let scalar = 0; scalar < scalars; scalar++)
      addDifference(sums, 1 + scalar, (scalar > slots[BlockSlot.histories] ? 0 : back[6 + scalar]) - own[6 + scalar]);
  }
}

/** `block` has what came back to some of the source's elements, at the points of their own records. */
export function compareStates(differences: Differences, block: StateBlock, source: ElementState): void {
  for (let index = 0; index < block.recordCount; index++) {
    const slots = block.record(index);
    const element = slots[BlockSlot.element];
    if (differences.covered[element] !== UNCOVERED && source.recordOf[element] >= 0)
      compareRecord(differences, block, slots, source);
  }
}

/** Both have four values a source element, or NaN. */
export function compareCorners(differences: Differences, source: Mesh, back: Reals, own: Reals): void {
  for (let element = 0; element < source.elementCount; element++) {
    if (differences.covered[element] === UNCOVERED || isNaN(back[4 * element] - own[4 * element])) continue;
    const end = 4 * element + (source.isTriangle(element) ? 3 : 4);
    for (let at = 4 * element; at < end; at++) addDifference(sumsOf(differences, element, 0), 0, back[at] - own[at]);
  }
}
