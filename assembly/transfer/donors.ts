// Where the target's points take their values from.
import { Bytes, Ints, isGiven, Optional, Reals } from "../arrays";
import { FrameKind } from "../geometry/frames";
import { hasGaussPoints } from "../geometry/solids";
import { Mesh, Surface } from "../model/mesh";
import { ElementState, RecordSlot } from "../model/state";
import { RecordOrder } from "./orders";

/** src/map/transfer/donor-lists.ts says what each array holds. */
@unmanaged
export class DonorLists {
  start: Ints;
  places: Ints;
  weights: Reals;
  firstRows: Optional<Ints>;
  positions: Optional<Reals>;
  planes: Optional<Reals>;
  meanWeights: Optional<Reals>;
}

@unmanaged
export class FrameKinds {
  source: FrameKind;
  target: FrameKind;
}

/** src/map/pairing/ says what each array holds. */
@unmanaged
export class Donors {
  source: Surface;
  target: Surface;
  isSameMesh: bool;
  /** How many of a place's lowest bits hold its point. */
  pointBits: i32;
  state: ElementState;
  start: Ints;
  reached: Bytes;
  donor: Ints;
  donorPoint: Bytes;
  stencilPoints: Optional<Ints>;
  stencilShares: Optional<Reals>;
  lists: Optional<DonorLists>;
  /** Given if any history lies in an element's frame. */
  frames: Optional<FrameKinds>;

  /** Where each element's lists start. */
  @inline
  get firstLists(): Ints {
    return isGiven(this.lists.firstRows) ? this.lists.firstRows : this.start;
  }

  @inline
  isListed(list: i32): bool {
    return isGiven(this.lists) && this.lists.start[list + 1] > this.lists.start[list];
  }

  @inline
  listedElement(entry: i32): i32 {
    return this.lists.places[entry] >> this.pointBits;
  }

  @inline
  listedPoint(entry: i32): i32 {
    return this.lists.places[entry] & ((1 << this.pointBits) - 1);
  }
}

/** How many of a record's `count` points stand for one: all of them, if their places are not known. */
export function pooledPoints(mesh: Mesh, element: i32, count: i32): i32 {
  if (count === 1) return 1;
  return (mesh.isSolid(element) ? hasGaussPoints(mesh, element, count) : count === 4) ? 1 : count;
}

function takeCounts(state: ElementState, element: i32, record: RecordOrder): void {
  const stored = state.records.from(state.recordOf[element]);
  record.histories = max(record.histories, stored[RecordSlot.histories]);
  record.tensors = max(record.tensors, stored[RecordSlot.tensors]);
}

/** A mapped record has as many histories and tensors as the richest of its points' donors. */
export function takeDonorCounts(donors: Donors, record: RecordOrder): void {
  const state = donors.state;
  const lists = donors.lists;
  const target = record.element;
  record.histories = record.tensors = 0;
  if (isGiven(lists)) {
    const end = lists.start[donors.firstLists[target + 1]];
    for (let at = lists.start[donors.firstLists[target]]; at < end; at++)
      takeCounts(state, donors.listedElement(at), record);
    if (isGiven(lists.firstRows)) return;
  }
  for (let pair = donors.start[target]; pair < donors.start[target + 1]; pair++) {
    const element = donors.donor[pair];
    if (!donors.isListed(pair)) inline.always(takeCounts(state, element, record));
  }
}

/** The most donors that the lists of one element come to. A row's main donor and its order count as two. */
export function mostListedDonors(donors: Donors): i32 {
  const start = donors.lists.start;
  const first = donors.firstLists;
  let most = 0;
  for (let target = 0; target < donors.target.mesh.elementCount; target++) {
    let count = 2 * (first[target + 1] - first[target]);
    for (let at = start[first[target]]; at < start[first[target + 1]]; at++) {
      const element = donors.listedElement(at);
      count += pooledPoints(donors.source.mesh, element, donors.state.slotOf(element, RecordSlot.planePoints));
    }
    most = max(most, count);
  }
  return most;
}
