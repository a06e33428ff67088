// Brings source values into a record: each donor through the thickness and into the target's plane, then their blend
//   value = first + weight2 (second - first) + weight3 (third - first),
// which cannot be rounded out of the donors' range, since the first is the heaviest.
import { Ints, isGiven } from "../arrays";
import { RecordSlot, StateBlock } from "../model/state";
import { findRotation, ROTATION, rotateTensors } from "../tensors/rotation";
import { LayerWeigher, LayerWeight, SourceLayers, WEIGHT_BYTES, weighLayers } from "./layer-weights";
import { DonorOrder, RecordOrder } from "./orders";
import { clearValues, copyValues, interpolateValues } from "./rows";
import { StatePages } from "./tallies";

@unmanaged
export class Gatherer {
  source: StatePages;
  weigher: LayerWeigher;
  /** Whether a point's main donor is followed by the three of its blend. */
  blends: bool;
  rotates: bool;
  /** History variables, from 1: the first of each tensor, and those that are never blended. */
  historyTensors: Ints;
  historyTensorsLength: i32;
  discreteHistories: Ints;
  discreteHistoriesLength: i32;
  /** The id of a source element with two layers at one T, which has ended the work; else 0. */
  faultyDonor: i32;
  /** Points whose donor has other numbers of histories or tensors, and the first such element's id. */
  unlikePoints: i32;
  firstUnlike: i32;
}

const LAYERS = changetype<SourceLayers>(memory.data(offsetof<SourceLayers>(), 8));

/** Marks `count` values from an address as computed, if they are the block's own. */
function markChanged(block: StateBlock, address: usize, count: i32): void {
  const first = <i32>((address - block.values.at(0)) >> 3);
  if (<u32>first >= <u32>block.valueCount) return;
  for (let at = first; at < first + count; at++) block.unchanged[at] = 0;
}

/** Reads a donor's record, whose first value is left in `LAYERS`, and returns its weights; 0 for a fault. */
function weighDonor(gatherer: Gatherer, donor: DonorOrder, record: RecordOrder): usize {
  const form = gatherer.source.form;
  const stored = donor.stored;
  LAYERS.stored = stored;
  LAYERS.positions = form.valuesOf(stored, gatherer.source.pages).from(form.position);
  LAYERS.step = stored[RecordSlot.planePoints] * form.rowLength(stored);
  LAYERS.isFlipped = donor.isFlipped;
  const weights = weighLayers(gatherer.weigher, LAYERS, record.firstPosition, record.layers);
  if (weights === 0 && gatherer.faultyDonor === 0) gatherer.faultyDonor = donor.id;
  return weights;
}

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
  const weights = inline.always(weighDonor(gatherer, donor, record));
  if (weights === 0) return;
  const form = block.form;
  const stored = donor.stored;
  const main = form.leading + stored[RecordSlot.histories];
  const tensors = min(record.tensors, stored[RecordSlot.tensors]);
  const from = LAYERS.positions.at(donor.point * (main + stored[RecordSlot.tensors]) - form.position);
  const layerBytes = LAYERS.step * 8;
  const layers = record.layers;
  const isPadded = main !== block.stride;
  const marks = isGiven(block.unchanged);
  for (let layer = 0, to = first; layer < layers; layer++, to += step) {
    const weight = changetype<LayerWeight>(weights + layer * WEIGHT_BYTES);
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
  if (!gatherer.rotates || !findRotation(donor.normal, record.normal)) return;
  rotateColumn(block, first + form.tensor * 8, layers, step);
  for (let at = 0; at < record.tensors; at += 6)
    rotateColumn(block, first + (block.tensorColumn + at) * 8, layers, step);
  for (let index = 0; index < gatherer.historyTensorsLength; index++) {
    const history = gatherer.historyTensors[index];
    if (history + 5 <= stored[RecordSlot.histories])
      rotateColumn(block, first + (form.leading + history - 1) * 8, layers, step);
  }
}

/** The rows of the second and third donor lie after the block's values. */
function gatherBlend(
  gatherer: Gatherer,
  block: StateBlock,
  record: RecordOrder,
  heaviest: DonorOrder,
  first: usize,
): void {
  const rowBytes = <usize>block.stride * 8;
  const step = <usize>record.planePoints * rowBytes;
  gatherDonor(gatherer, block, record, heaviest, first, step);
  const second = heaviest.next;
  const third = second.next;
  if (second.weight === 0 && third.weight === 0) return;
  const spare = block.values.at(block.valueCount);
  const stackBytes = <usize>record.layers * rowBytes;
  if (second.weight !== 0) gatherDonor(gatherer, block, record, second, spare, rowBytes);
  if (third.weight !== 0) gatherDonor(gatherer, block, record, third, spare + stackBytes, rowBytes);
  const secondWeight = f64x2.splat(second.weight);
  const thirdWeight = f64x2.splat(third.weight);
  for (let row = first, other = spare; other < spare + stackBytes; row += step, other += rowBytes) {
    // A donor without weight stands in for itself, and so adds nothing.
    const secondRow = second.weight !== 0 ? other : row;
    const thirdRow = third.weight !== 0 ? other + stackBytes : row;
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const value = v128.load(row + at);
      const change = f64x2.add(
        f64x2.mul(secondWeight, f64x2.sub(v128.load(secondRow + at), value)),
        f64x2.mul(thirdWeight, f64x2.sub(v128.load(thirdRow + at), value)),
      );
      if (at + 8 < rowBytes) v128.store(row + at, f64x2.add(value, change));
      else v128.store64_lane(row + at, f64x2.add(value, change), 0);
    }
    if (isGiven(block.unchanged)) markChanged(block, row, block.stride);
  }
}

/** They come from the main donor's nearest layer. */
function gatherDiscrete(
  gatherer: Gatherer,
  block: StateBlock,
  record: RecordOrder,
  donor: DonorOrder,
  first: i32,
): void {
  const weights = weighDonor(gatherer, donor, record);
  const form = block.form;
  const rows = LAYERS.positions.from(donor.point * form.rowLength(donor.stored) - form.position);
  for (let layer = 0; weights !== 0 && layer < record.layers; layer++) {
    const from = changetype<LayerWeight>(weights + layer * WEIGHT_BYTES).nearest * LAYERS.step + form.leading - 1;
    const to = first + layer * record.planePoints * block.stride + form.leading - 1;
    for (let index = 0; index < gatherer.discreteHistoriesLength; index++) {
      const history = gatherer.discreteHistories[index];
      if (history > donor.stored[RecordSlot.histories]) continue;
      block.values[to + history] = rows[from + history];
      if (isGiven(block.unchanged)) block.unchanged[to + history] = 1;
    }
  }
}

/** Fills a mapped record, whose first value is at `first` in the block. */
export function gatherRecord(gatherer: Gatherer, block: StateBlock, record: RecordOrder, first: i32): void {
  let donor = record.firstDonor;
  for (let point = 0, at = first; point < record.planePoints; point++, at += block.stride) {
    const main = donor;
    if (main.stored[RecordSlot.histories] < record.histories || main.stored[RecordSlot.tensors] !== record.tensors) {
      if (gatherer.unlikePoints++ === 0) gatherer.firstUnlike = record.id;
    }
    donor = main.next;
    if (gatherer.blends) {
      gatherBlend(gatherer, block, record, donor, block.values.at(at));
      donor = donor.next.next.next;
    } else gatherDonor(gatherer, block, record, main, block.values.at(at), record.planePoints * block.stride * 8);
    if (gatherer.discreteHistoriesLength > 0) gatherDiscrete(gatherer, block, record, main, at);
  }
}
