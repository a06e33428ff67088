// What all steps of gathering share: the source, the rules, and the donor that is being read.
import { Bytes, Ints, isGiven, Optional, OutReals, Reals } from "../arrays";
import { RecordSlot, StateBlock } from "../model/state";
import { LayerWeigher, Weighed, weighLayers } from "./layer-weights";
import { DonorOrder, RecordOrder } from "./orders";
import { StatePages } from "./tallies";

@unmanaged
export class Gatherer {
  source: StatePages;
  weigher: LayerWeigher;
  rotates: bool;
  conserves: bool;
  /** Whether both sides have elements of one family, so that their sums through the thickness can be compared. */
  comparesLayers: bool;
  /** Whether lists are means over samples, and whether their weights are those of moving least squares. */
  averages: bool;
  limits: bool;
  /** 1 for each column that the source has, if the target keeps its own values in the others. */
  givenColumns: Optional<Bytes>;
  givenColumnsLength: i32;
  /** The tensors and directions among the histories. An angle, if there is any, comes first. */
  declared: Ints;
  declaredLength: i32;
  /** History variables, from 1: those that are never blended, and those of which a mean takes the greatest. */
  discreteHistories: Ints;
  discreteHistoriesLength: i32;
  greatestHistories: Ints;
  greatestHistoriesLength: i32;
  /** Space for a value and a weight for each donor of a mean, if any history is discrete. */
  votes: OutReals;
  /** The id of a source element with two layers at one T, which has ended the work; else 0. */
  faultyDonor: i32;
  /** Points whose donor has other numbers of histories or tensors, and the first such element's id. */
  unlikePoints: i32;
  firstUnlike: i32;
}

/** The rows of one in-plane point of the source. */
@unmanaged
export class DonorRows {
  first: Reals;
  /** The values from one layer to the next. */
  step: i32;
  weights: Weighed;

  @inline
  row(layer: i32): Reals {
    return this.first.from(layer * this.step);
  }
}

export const DONOR = changetype<DonorRows>(memory.data(offsetof<DonorRows>(), 8));

/** Sets `DONOR`, which lasts until the next call. False for a fault. */
export function readDonor(gatherer: Gatherer, record: RecordOrder, donor: DonorOrder): bool {
  const form = gatherer.source.form;
  const stored = donor.stored;
  const values = form.valuesOf(stored, gatherer.source.pages);
  const rowLength = form.rowLength(stored);
  DONOR.first = values.from(donor.point * rowLength);
  DONOR.step = stored[RecordSlot.planePoints] * rowLength;
  DONOR.weights = weighLayers(gatherer.weigher, record, donor, values.from(form.position), DONOR.step);
  if (isGiven(DONOR.weights)) return true;
  if (gatherer.faultyDonor === 0) gatherer.faultyDonor = donor.id;
  return false;
}

/** Marks `count` values from an address as computed, if they are the block's own and it keeps marks. */
export function markChanged(block: StateBlock, address: usize, count: i32): void {
  const first = <i32>((address - block.values.at(0)) >> 3);
  if (!isGiven(block.unchanged) || <u32>first >= <u32>block.valueCount) return;
  for (let at = first; at < first + count; at++) block.unchanged[at] = 0;
}
