// Writes, into a record's order, the source points that each of its in-plane points draws on.
import { Bytes, Ints, isGiven, Optional, OutReals, Reals } from "../arrays";
import { crossInto, FrameKind, firstAxisOf } from "../geometry/frames";
import { cosineBetween } from "../geometry/shapes";
import { Surface } from "../model/mesh";
import { ElementState, RecordSlot } from "../model/state";
import { findRotation, ROTATION, rotateVector } from "../tensors/rotation";
import { copyStored, DONOR_BYTES, DonorOrder, RecordOrder } from "./orders";

/** src/map/transfer/donor-lists.ts says what each array holds. */
@unmanaged
export class DonorLists {
  start: Ints;
  places: Ints;
  weights: Reals;
}

@unmanaged
export class FrameKinds {
  source: FrameKind;
  target: FrameKind;
}

/** Where the target's points take their values from. src/map/pairing/ says what each array holds. */
@unmanaged
export class Donors {
  source: Surface;
  target: Surface;
  isSameMesh: bool;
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
}

export const STENCIL_POINTS = 3;

/** e1 and e2 of the element whose record is being ordered, and e1 of a donor. */
const TARGET_AXES = changetype<OutReals>(memory.data(6 * 8, 8));
const SOURCE_AXIS = changetype<OutReals>(memory.data(3 * 8, 8));

/** The donor's first axis is laid into the target's plane as its tensors are. */
function orderAngle(donors: Donors, element: i32, record: RecordOrder, order: DonorOrder): void {
  firstAxisOf(donors.source, element, donors.frames.source, SOURCE_AXIS);
  if (findRotation(order.normal, record.normal)) rotateVector(changetype<Reals>(ROTATION), SOURCE_AXIS);
  order.cosine = cosineBetween(SOURCE_AXIS, TARGET_AXES);
  order.sine = cosineBetween(SOURCE_AXIS, TARGET_AXES.from(3));
  // One of the two elements has no frame.
  if (order.cosine === 0 && order.sine === 0) order.cosine = 1;
}

function orderDonor(donors: Donors, record: RecordOrder, element: i32, isFlipped: bool, order: DonorOrder): void {
  const source = donors.source;
  const normal = source.shapes.normals.from(3 * element);
  const side: f64 = isFlipped ? -1 : 1;
  order.normalX = side * normal[0];
  order.normalY = side * normal[1];
  order.normalZ = side * normal[2];
  order.id = source.mesh.elementIds[element];
  order.part = source.mesh.partIds[element];
  order.isFlipped = isFlipped;
  copyStored(donors.state.records.from(donors.state.recordOf[element]), order.stored);
  if (isGiven(donors.frames)) orderAngle(donors, element, record, order);
}

function opposes(donors: Donors, element: i32, normal: Reals): bool {
  const own = donors.source.shapes.normals.from(3 * element);
  return inline.always(cosineBetween(own, normal)) < 0;
}

/** How many of a record's in-plane points stand for one: all of them, if their places are not known. */
function pooledPoints(planePoints: i32): i32 {
  return planePoints === 4 ? 1 : planePoints;
}

/** Completes a donor of a blend, and returns the next one's place. Points without known places share the weight. */
function addToBlend(order: DonorOrder, point: i32, weight: f64): DonorOrder {
  const count = pooledPoints(order.stored[RecordSlot.planePoints]);
  order.point = count > 1 ? 0 : point;
  order.weight = weight / count;
  let next = order.next;
  for (let other = 1; other < count; other++, next = next.next) {
    memory.copy(changetype<usize>(next), changetype<usize>(order), DONOR_BYTES);
    next.point = other;
  }
  return next;
}

/** The heaviest entry of a pair's list, the first of equals; -1 if it has none. */
function heaviestOf(lists: DonorLists, pair: i32): i32 {
  let heaviest = -1;
  for (let at = lists.start[pair]; at < lists.start[pair + 1]; at++)
    if (heaviest < 0 || lists.weights[at] > lists.weights[heaviest]) heaviest = at;
  return heaviest;
}

function orderList(donors: Donors, record: RecordOrder, pair: i32, share: f64, first: DonorOrder): DonorOrder {
  const lists = donors.lists;
  const start = lists.start[pair];
  const end = lists.start[pair + 1];
  const heaviest = heaviestOf(lists, pair);
  let sum: f64 = 0;
  for (let at = start; at < end; at++) sum += lists.weights[at];
  let order = first;
  for (let turn = start; turn < end; turn++) {
    const at = turn === start ? heaviest : turn === heaviest ? start : turn;
    const element = lists.places[at] >> 2;
    orderDonor(donors, record, element, opposes(donors, element, record.normal), order);
    order = addToBlend(order, lists.places[at] & 3, (share * lists.weights[at]) / sum);
  }
  return order;
}

/** Adds what one of the target's in-plane points takes, with a share, to a blend. */
function orderPair(donors: Donors, record: RecordOrder, pair: i32, share: f64, first: DonorOrder): DonorOrder {
  if (isGiven(donors.lists) && donors.lists.start[pair + 1] > donors.lists.start[pair])
    return orderList(donors, record, pair, share, first);
  const main = donors.donor[pair];
  const isFlipped = opposes(donors, main, record.normal);
  if (!isGiven(donors.stencilPoints)) {
    orderDonor(donors, record, main, isFlipped, first);
    return addToBlend(first, donors.donorPoint[pair], share);
  }
  const shares = donors.stencilShares.from(2 * pair);
  const mainNormal = donors.source.shapes.normals.from(3 * main);
  let order = first;
  for (let slot = 0; slot < STENCIL_POINTS; slot++) {
    const weight = slot === 0 ? 1 - shares[0] - shares[1] : shares[slot - 1];
    if (weight === 0) continue;
    const place = donors.stencilPoints[STENCIL_POINTS * pair + slot];
    // Through the main donor: a neighbour on a bend may lean past a right angle to the target.
    orderDonor(donors, record, place >> 2, isFlipped !== opposes(donors, place >> 2, mainNormal), order);
    order = addToBlend(order, place & 3, share * weight);
  }
  return order;
}

/** Orders one point of the record, as the mean of `count` pairs. Returns the end of what it wrote. */
function orderPoint(donors: Donors, record: RecordOrder, pair: i32, count: i32, main: DonorOrder): DonorOrder {
  const heaviest = isGiven(donors.lists) ? heaviestOf(donors.lists, pair) : -1;
  const element = heaviest < 0 ? donors.donor[pair] : donors.lists.places[heaviest] >> 2;
  const isFlipped = inline.always(opposes(donors, element, changetype<Reals>(record)));
  inline.always(orderDonor(donors, record, element, isFlipped, main));
  main.point = heaviest < 0 ? donors.donorPoint[pair] : donors.lists.places[heaviest] & 3;
  main.weight = 1;
  main.isAveraged = heaviest >= 0;
  main.blended = 0;
  const planePoints = main.stored[RecordSlot.planePoints];
  const isPlain = count === 1 && heaviest < 0;
  if (isPlain && donors.isSameMesh && planePoints === record.planePoints) return main.next;
  if (isPlain && !isGiven(donors.stencilPoints) && pooledPoints(planePoints) === 1) return main.next;
  let end = main.next;
  for (let each = pair; each < pair + count; each++) end = orderPair(donors, record, each, 1.0 / count, end);
  main.blended = <i32>((changetype<usize>(end) - changetype<usize>(main)) / DONOR_BYTES) - 1;
  return end;
}

/** Returns the end of what it wrote. A record with one point for several of the pairing's takes their mean. */
export function orderDonors(donors: Donors, record: RecordOrder): usize {
  const first = donors.start[record.element];
  const pairs = record.planePoints === 1 ? donors.start[record.element + 1] - first : 1;
  if (isGiven(donors.frames)) {
    firstAxisOf(donors.target, record.element, donors.frames.target, TARGET_AXES);
    crossInto(record.normal, TARGET_AXES, TARGET_AXES.outFrom(3));
  }
  let order = record.firstDonor;
  for (let point = 0; point < record.planePoints; point++)
    order = inline.always(orderPoint(donors, record, first + point, pairs, order));
  return changetype<usize>(order);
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
  record.histories = record.tensors = 0;
  for (let pair = donors.start[record.element]; pair < donors.start[record.element + 1]; pair++) {
    const element = donors.donor[pair];
    if (!isGiven(lists) || lists.start[pair + 1] === lists.start[pair])
      inline.always(takeCounts(state, element, record));
    else
      for (let at = lists.start[pair]; at < lists.start[pair + 1]; at++)
        takeCounts(state, lists.places[at] >> 2, record);
  }
}

/** The most donors that the lists of one element's points come to. `start` says where each element's points start. */
export function mostListedDonors(lists: DonorLists, state: ElementState, start: Ints, startLength: i32): i32 {
  let most = 0;
  for (let element = 0; element + 1 < startLength; element++) {
    let count = 0;
    for (let at = lists.start[start[element]]; at < lists.start[start[element + 1]]; at++)
      count += pooledPoints(state.slotOf(lists.places[at] >> 2, RecordSlot.planePoints));
    most = max(most, count);
  }
  return most;
}
