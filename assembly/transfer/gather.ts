// Brings source values into a record: each donor through the thickness and into the target's plane, then their blend
//   value = first + sum(weight (other - first)),
// which keeps a constant, and cannot be rounded out of the donors' range, since the first is the heaviest.
import { isGiven } from "../arrays";
import { RecordSlot, StateBlock } from "../model/state";
import { findRotation, ROTATION, rotateTensors } from "../tensors/rotation";
import { gatherDirections, makeTensorsGlobal, turnHistoryTensors } from "./frames";
import { DONOR, Gatherer, markChanged, readDonor } from "./gatherer";
import { limitPoint } from "./limits";
import { DonorOrder, RecordOrder, RowOrder } from "./orders";
import { dropNormalStress } from "./plane-stress";
import { keepResultants } from "./resultants";
import { clearValues, copyValues, interpolateValues } from "./rows";
import { gatherUnblended } from "./unblended";

function rotateColumn(block: StateBlock, first: usize, layers: i32, step: usize): void {
  rotateTensors(ROTATION, first, layers, step);
  if (isGiven(block.unchanged))
    for (let layer = 0; layer < layers; layer++) markChanged(block, first + <usize>layer * step, 6);
}

/** Fills the rows from `first` on, `step` bytes apart, from one donor. */
function gatherDonor(
  gatherer: Gatherer,
  block: StateBlock,
  record: RecordOrder,
  donor: DonorOrder,
  first: usize,
  step: usize,
): void {
  if (!inline.always(readDonor(gatherer, record, donor))) return;
  const form = block.form;
  const stored = donor.stored;
  const main = form.leading + stored[RecordSlot.histories];
  const tensors = min(record.tensors, stored[RecordSlot.tensors]);
  const weights = DONOR.weights;
  const from = DONOR.first.at(0);
  const layerBytes = DONOR.step * 8;
  const layers = record.layers;
  const isPadded = main !== block.stride;
  const marks = isGiven(block.unchanged);
  for (let layer = 0, to = first; layer < layers; layer++, to += step) {
    const weight = weights.weightOf(layer);
    const lower = from + weight.lower * layerBytes;
    const upper = from + weight.upper * layerBytes;
    const share = weight.share;
    if (share === 0) inline.always(copyValues(lower, to, main));
    else {
      inline.always(interpolateValues(lower, upper, share, to, main));
      if (marks) markChanged(block, to, block.stride);
    }
    if (!isPadded) continue;
    clearValues(to + main * 8, to + block.stride * 8);
    if (tensors > 0) interpolateValues(lower + main * 8, upper + main * 8, share, to + block.tensorColumn * 8, tensors);
  }
  if (gatherer.comparesLayers) keepResultants(gatherer, block, record, donor.weight, first, step);
  if (gatherer.declaredLength > 0) turnHistoryTensors(gatherer, block, record, donor, first, step);
  if (!gatherer.rotates || !findRotation(donor.normal, record.normal)) return;
  rotateColumn(block, first + form.tensor * 8, layers, step);
  for (let at = 0; at < record.tensors; at += 6)
    rotateColumn(block, first + (block.tensorColumn + at) * 8, layers, step);
}

/** `to` = `base` + `sums` + weight (`other` - `first`), over one row. A `base` or `sums` of 0 stands for zeros. */
function addDifference(
  base: usize,
  sums: usize,
  weight: f64,
  other: usize,
  first: usize,
  to: usize,
  bytes: usize,
): void {
  const weights = f64x2.splat(weight);
  for (let at: usize = 0; at < bytes; at += 16) {
    let value = f64x2.mul(weights, f64x2.sub(v128.load(other + at), v128.load(first + at)));
    if (sums !== 0) value = f64x2.add(v128.load(sums + at), value);
    if (base !== 0) value = f64x2.add(v128.load(base + at), value);
    if (at + 8 < bytes) v128.store(to + at, value);
    else v128.store64_lane(to + at, value, 0);
  }
}

/** Adds the other donors to the first one's rows. Their own rows, and the sum so far, lie after the block's values. */
function blendOthers(gatherer: Gatherer, block: StateBlock, record: RecordOrder, main: DonorOrder, first: usize): void {
  const rowBytes = <usize>block.stride * 8;
  const step = <usize>record.planePoints * rowBytes;
  const others = block.values.at(block.valueCount);
  const stackBytes = <usize>record.layers * rowBytes;
  const second = main.next.next;
  for (let donor = second, end = main.end; donor !== end; donor = donor.next) {
    gatherDonor(gatherer, block, record, donor, others, rowBytes);
    const isLast = donor.next === end;
    const weight = donor.weight;
    for (let row = first, other = others; other < others + stackBytes; row += step, other += rowBytes) {
      const sums = other + stackBytes;
      const earlier: usize = donor === second ? 0 : sums;
      inline.always(addDifference(isLast ? row : 0, earlier, weight, other, row, isLast ? row : sums, rowBytes));
      if (isLast && isGiven(block.unchanged)) markChanged(block, row, block.stride);
    }
  }
}

/** Fills the rows of one in-plane point, whose first value is at `first` in the block. */
function gatherPoint(gatherer: Gatherer, block: StateBlock, record: RecordOrder, main: DonorOrder, first: i32): void {
  const isUnlike =
    main.stored[RecordSlot.histories] < record.histories || main.stored[RecordSlot.tensors] !== record.tensors;
  if (isUnlike && !isGiven(gatherer.givenColumns) && gatherer.unlikePoints++ === 0) gatherer.firstUnlike = record.id;
  gatherDonor(gatherer, block, record, main.blend, block.values.at(first), record.planePoints * block.stride * 8);
  if (main.blended > 1) {
    blendOthers(gatherer, block, record, main, block.values.at(first));
    if (gatherer.limits) limitPoint(gatherer, block, record, main, first);
  }
  if (gatherer.declaredLength > 0) gatherDirections(gatherer, block, record, main, first);
  if (gatherer.discreteHistoriesLength + gatherer.greatestHistoriesLength > 0)
    gatherUnblended(gatherer, block, record, main, first);
}

/** Stands for one row of a record that goes by rows. */
const ROW_RECORD = changetype<RecordOrder>(memory.data(offsetof<RecordOrder>(), 8));

function gatherRows(gatherer: Gatherer, block: StateBlock, record: RecordOrder, first: i32): void {
  const rotates = gatherer.rotates;
  memory.copy(changetype<usize>(ROW_RECORD), changetype<usize>(record), offsetof<RecordOrder>());
  ROW_RECORD.planePoints = ROW_RECORD.layers = 1;
  let row = changetype<RowOrder>(record.firstDonor);
  for (let left = record.planePoints * record.layers, at = first; left > 0; left--, at += block.stride) {
    memory.copy(ROW_RECORD.normal.at(0), row.normal.at(0), 3 * 8);
    gatherer.rotates = rotates && row.turns;
    gatherer.weigher.rowPosition = row.position;
    gatherPoint(gatherer, block, ROW_RECORD, row.main, at);
    if (gatherer.declaredLength > 0 && block.form.isStress) {
      makeTensorsGlobal(gatherer, row, block.values.outFrom(at + block.form.leading), record.histories);
      markChanged(block, block.values.at(at + block.form.leading), record.histories);
    }
    row = changetype<RowOrder>(row.main.end);
  }
  gatherer.rotates = rotates;
}

/** Fills a mapped record, whose first value is at `first` in the block. */
export function gatherRecord(gatherer: Gatherer, block: StateBlock, record: RecordOrder, first: i32): void {
  if (record.isByRows) gatherRows(gatherer, block, record, first);
  else {
    let main = record.firstDonor;
    for (let point = 0, at = first; point < record.planePoints; point++, at += block.stride, main = main.end)
      inline.always(gatherPoint(gatherer, block, record, main, at));
  }
  if (record.dropsNormalStress) dropNormalStress(block, record, first);
}
