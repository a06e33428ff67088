// Moving least squares may overshoot. A scalar is cut to its donors' range. A tensor A is drawn towards their positive
// mean M, until |A - M| is no more than the greatest |D - M| of a donor D, in the Frobenius norm.
import { Ints, OutInts, OutReals } from "../arrays";
import { RecordSlot, StateBlock } from "../model/state";
import { DeclaredKind, DeclaredSlot, fitsInto, loadDeclared, storeDeclared } from "../tensors/declared";
import { DONOR, Gatherer, readDonor } from "./gatherer";
import { DonorOrder, RecordOrder } from "./orders";
import { squaredNorm } from "./resultants";

const MEAN = changetype<OutReals>(memory.data(6 * 8, 16));
const STEP = changetype<OutReals>(memory.data(6 * 8, 16));
/** The stress or strain itself, as if it were declared. */
const MAIN_TENSOR = changetype<OutInts>(memory.data(4 * DeclaredSlot.count));

/** Sets `STEP` to a row's tensor minus the mean, and returns its squared norm. */
function stepOf(declared: Ints, histories: OutReals): f64 {
  loadDeclared(declared, histories, STEP);
  for (let at = 0; at < 6; at++) STEP.add(at, -MEAN[at]);
  return squaredNorm(STEP.at(0));
}

function donorHistories(gatherer: Gatherer): OutReals {
  return changetype<OutReals>(DONOR.first.at(gatherer.source.form.leading));
}

function limitTensor(
  gatherer: Gatherer,
  record: RecordOrder,
  main: DonorOrder,
  declared: Ints,
  histories: OutReals,
): void {
  for (let at = 0; at < 6; at++) MEAN[at] = 0;
  for (let donor = main.blend; donor !== main.end && readDonor(gatherer, record, donor); donor = donor.next) {
    loadDeclared(declared, donorHistories(gatherer), STEP);
    for (let at = 0; at < 6; at++) MEAN.add(at, donor.meanWeight * STEP[at]);
  }
  let farthest: f64 = 0;
  for (let donor = main.blend; donor !== main.end && readDonor(gatherer, record, donor); donor = donor.next)
    farthest = max(farthest, stepOf(declared, donorHistories(gatherer)));
  const own = stepOf(declared, histories);
  if (own <= farthest) return;
  for (let at = 0; at < 6; at++) STEP[at] = MEAN[at] + sqrt(farthest / own) * STEP[at];
  storeDeclared(declared, STEP, histories);
}

/** Limits a tensor, and frees its columns from the ranges, which start at the first history's. */
function takeTensor(
  gatherer: Gatherer,
  record: RecordOrder,
  main: DonorOrder,
  declared: Ints,
  histories: OutReals,
  ranges: OutReals,
): void {
  limitTensor(gatherer, record, main, declared, histories);
  for (let at = declared[DeclaredSlot.first], left = declared[DeclaredSlot.length]; left > 0; left--, at++)
    v128.store(ranges.at(2 * at), f64x2(-Infinity, Infinity));
}

/** Limits the point whose first row is at `first`. Its donors have one layer, so all its layers are alike. */
export function limitPoint(
  gatherer: Gatherer,
  block: StateBlock,
  record: RecordOrder,
  main: DonorOrder,
  first: i32,
): void {
  const leading = block.form.leading;
  const count = main.stored[RecordSlot.histories];
  const row = block.values.outFrom(first);
  // The least and the most of each column.
  const ranges = block.values.outFrom(block.valueCount);
  for (let at = 0; at < leading + count; at++) v128.store(ranges.at(2 * at), f64x2(Infinity, -Infinity));
  for (let donor = main.blend; donor !== main.end && readDonor(gatherer, record, donor); donor = donor.next) {
    for (let at = 0; at < leading + count; at++) {
      ranges[2 * at] = min(ranges[2 * at], DONOR.first[at]);
      ranges[2 * at + 1] = max(ranges[2 * at + 1], DONOR.first[at]);
    }
  }
  MAIN_TENSOR[DeclaredSlot.first] = block.form.tensor - leading;
  MAIN_TENSOR[DeclaredSlot.length] = 6;
  for (let at = 0; at < 6; at++) MAIN_TENSOR[DeclaredSlot.components + at] = at;
  takeTensor(gatherer, record, main, MAIN_TENSOR, row.outFrom(leading), ranges.outFrom(2 * leading));
  for (let at = 0; at < gatherer.declaredLength; at += DeclaredSlot.count) {
    const declared = gatherer.declared.from(at);
    if (declared[DeclaredSlot.kind] === DeclaredKind.globalTensor && fitsInto(declared, count))
      takeTensor(gatherer, record, main, declared, row.outFrom(leading), ranges.outFrom(2 * leading));
  }
  for (let at = 0; at < leading + count; at++) row[at] = min(max(row[at], ranges[2 * at]), ranges[2 * at + 1]);
  for (let layer = 1; layer < record.layers; layer++)
    memory.copy(row.at(layer * record.planePoints * block.stride), row.at(0), 8 * (leading + count));
}
