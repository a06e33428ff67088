// Writes, into a record's order, the source points that each of its points draws on.
import { isGiven, OutReals, Reals } from "../arrays";
import { crossInto, firstAxisOf } from "../geometry/frames";
import { cosineBetween } from "../geometry/shapes";
import { RecordSlot } from "../model/state";
import { findRotation, ROTATION, rotateVector } from "../tensors/rotation";
import { DonorLists, Donors, pooledPoints } from "./donors";
import { copyStored, DONOR_BYTES, DonorOrder, RecordOrder, RowOrder } from "./orders";

export const STENCIL_POINTS = 3;

/** The point that is being ordered. */
@unmanaged
class Taker {
  /** The normal of the plane that tensors turn into, and e1 and e2 in it if any history needs them. */
  normal: Reals;
  axes: Reals;
  /** A donor whose normal opposes this has its layers the other way up. */
  side: Reals;
  /** The plane of a solid source; none for any other. */
  plane: Reals;
}

const TAKER = changetype<Taker>(memory.data(offsetof<Taker>()));
const TARGET_AXES = changetype<OutReals>(memory.data(6 * 8, 8));
const SOURCE_AXIS = changetype<OutReals>(memory.data(3 * 8, 8));
const PLANE = changetype<OutReals>(memory.data(3 * 8, 8));

/** An element's first axis, laid into the taker's plane as its tensors are. */
function findTurnedAxis(donors: Donors, element: i32, normal: Reals, axis: OutReals): void {
  firstAxisOf(donors.source, element, donors.frames.source, axis);
  if (findRotation(normal, TAKER.normal)) rotateVector(changetype<Reals>(ROTATION), axis);
}

function orderAngle(donors: Donors, element: i32, order: DonorOrder): void {
  findTurnedAxis(donors, element, order.normal, SOURCE_AXIS);
  order.cosine = cosineBetween(SOURCE_AXIS, TAKER.axes);
  order.sine = cosineBetween(SOURCE_AXIS, TAKER.axes.from(3));
  // One of the two elements has no frame.
  if (order.cosine === 0 && order.sine === 0) order.cosine = 1;
}

function orderDonor(donors: Donors, element: i32, isFlipped: bool, order: DonorOrder): void {
  const source = donors.source;
  const normal = isGiven(TAKER.plane) ? TAKER.plane : source.shapes.normals.from(3 * element);
  const side: f64 = isFlipped ? -1 : 1;
  order.normalX = side * normal[0];
  order.normalY = side * normal[1];
  order.normalZ = side * normal[2];
  order.id = source.mesh.elementIds[element];
  order.part = source.mesh.partIds[element];
  order.isFlipped = isFlipped;
  copyStored(donors.state.records.from(donors.state.recordOf[element]), order.stored);
  if (isGiven(donors.frames)) orderAngle(donors, element, order);
}

function opposes(donors: Donors, element: i32, normal: Reals): bool {
  const own = donors.source.shapes.normals.from(3 * element);
  return inline.always(cosineBetween(own, normal)) < 0;
}

/** Completes a donor of a blend, and returns the next one's place. Points without known places share the weight. */
function addToBlend(donors: Donors, order: DonorOrder, element: i32, point: i32, weight: f64): DonorOrder {
  const count = pooledPoints(donors.source.mesh, element, order.stored[RecordSlot.planePoints]);
  order.point = count > 1 ? 0 : point;
  order.meanWeight = order.weight = weight / count;
  let next = order.next;
  for (let other = 1; other < count; other++, next = next.next) {
    memory.copy(changetype<usize>(next), changetype<usize>(order), DONOR_BYTES);
    next.point = other;
  }
  return next;
}

/** The heaviest entry of a list, the first of equals. */
function heaviestOf(lists: DonorLists, list: i32): i32 {
  const weights = isGiven(lists.meanWeights) ? lists.meanWeights : lists.weights;
  let heaviest = lists.start[list];
  for (let at = heaviest + 1; at < lists.start[list + 1]; at++) if (weights[at] > weights[heaviest]) heaviest = at;
  return heaviest;
}

function sumOf(values: Reals, start: i32, end: i32): f64 {
  let sum: f64 = 0;
  for (let at = start; at < end; at++) sum += values[at];
  return sum;
}

function orderList(donors: Donors, list: i32, share: f64, first: DonorOrder): DonorOrder {
  const lists = donors.lists;
  const start = lists.start[list];
  const end = lists.start[list + 1];
  const heaviest = heaviestOf(lists, list);
  const sum = sumOf(lists.weights, start, end);
  const meanSum = isGiven(lists.meanWeights) ? sumOf(lists.meanWeights, start, end) : 0;
  let order = first;
  for (let turn = start; turn < end; turn++) {
    const at = turn === start ? heaviest : turn === heaviest ? start : turn;
    const element = donors.listedElement(at);
    const added = order;
    orderDonor(donors, element, opposes(donors, element, TAKER.side), order);
    order = addToBlend(donors, order, element, donors.listedPoint(at), (share * lists.weights[at]) / sum);
    if (meanSum !== 0) added.meanWeight = (share * lists.meanWeights[at]) / meanSum;
  }
  return order;
}

/** Adds what one pair or list takes, with a share, to a blend. */
function orderPair(donors: Donors, pair: i32, share: f64, first: DonorOrder): DonorOrder {
  if (donors.isListed(pair)) return orderList(donors, pair, share, first);
  const main = donors.donor[pair];
  const isFlipped = opposes(donors, main, TAKER.side);
  if (!isGiven(donors.stencilPoints)) {
    orderDonor(donors, main, isFlipped, first);
    return addToBlend(donors, first, main, donors.donorPoint[pair], share);
  }
  const shares = donors.stencilShares.from(2 * pair);
  const mainNormal = donors.source.shapes.normals.from(3 * main);
  let order = first;
  for (let slot = 0; slot < STENCIL_POINTS; slot++) {
    const weight = slot === 0 ? 1 - shares[0] - shares[1] : shares[slot - 1];
    if (weight === 0) continue;
    const place = donors.stencilPoints[STENCIL_POINTS * pair + slot];
    // Through the main donor: a neighbour on a bend may lean past a right angle to the target.
    orderDonor(donors, place >> 2, isFlipped !== opposes(donors, place >> 2, mainNormal), order);
    order = addToBlend(donors, order, place >> 2, place & 3, share * weight);
  }
  return order;
}

/** Orders one point as the mean of `count` pairs, and returns the end of what it wrote. */
function orderPoint(donors: Donors, record: RecordOrder, pair: i32, count: i32, main: DonorOrder): DonorOrder {
  const heaviest = donors.isListed(pair) ? heaviestOf(donors.lists, pair) : -1;
  const element = heaviest < 0 ? donors.donor[pair] : donors.listedElement(heaviest);
  const side = TAKER.side;
  const isFlipped = inline.always(opposes(donors, element, side));
  inline.always(orderDonor(donors, element, isFlipped, main));
  main.point = heaviest < 0 ? donors.donorPoint[pair] : donors.listedPoint(heaviest);
  main.meanWeight = main.weight = 1;
  main.isListed = heaviest >= 0;
  main.blended = 0;
  const points = main.stored[RecordSlot.planePoints];
  const isPlain = count === 1 && heaviest < 0;
  if (isPlain && donors.isSameMesh && points === record.planePoints) return main.next;
  if (
    isPlain &&
    !isGiven(donors.stencilPoints) &&
    (points === 1 || pooledPoints(donors.source.mesh, element, points) === 1)
  )
    return main.next;
  let end = main.next;
  for (let each = pair; each < pair + count; each++) end = orderPair(donors, each, 1.0 / count, end);
  main.blended = <i32>((changetype<usize>(end) - changetype<usize>(main)) / DONOR_BYTES) - 1;
  return end;
}

/** Sets `PLANE` to the solid's plane of a list, on the side of a shell's normal. False, and that normal, if it has none. */
function findPlane(lists: DonorLists, list: i32, shellNormal: Reals): bool {
  const plane = isGiven(lists.planes) ? lists.planes.from(3 * list) : shellNormal;
  const hasPlane = isGiven(lists.planes) && cosineBetween(plane, plane) > 0;
  const sign: f64 = cosineBetween(plane, shellNormal) < 0 ? -1 : 1;
  for (let axis = 0; axis < 3; axis++) PLANE[axis] = hasPlane ? sign * plane[axis] : shellNormal[axis];
  return hasPlane;
}

/** One row of a solid with a shell source, or of a shell whose layers have donors of their own. */
function orderRow(donors: Donors, record: RecordOrder, list: i32, row: RowOrder): RowOrder {
  const lists = donors.lists;
  const isFromShell = isGiven(lists.positions);
  TAKER.side = isFromShell ? donors.source.shapes.normals.from(3 * donors.donor[list]) : record.normal;
  row.turns = findPlane(lists, list, TAKER.side);
  row.position = isFromShell ? lists.positions[list] : 0;
  memory.copy(row.normal.at(0), (isFromShell ? <Reals>PLANE : record.normal).at(0), 3 * 8);
  TAKER.plane = isFromShell ? changetype<Reals>(0) : PLANE;
  TAKER.normal = row.normal;
  TAKER.axes = row.axes;
  if (isGiven(donors.frames)) {
    // A solid has no frame, so the blend is made in that of the nearest shell.
    findTurnedAxis(donors, donors.donor[list], TAKER.side, row.axes);
    crossInto(row.normal, row.axes, row.axes.outFrom(3));
  }
  return changetype<RowOrder>(orderPoint(donors, record, list, 1, row.main));
}

function orderRows(donors: Donors, record: RecordOrder): usize {
  const first = donors.firstLists[record.element];
  let row = changetype<RowOrder>(record.firstDonor);
  for (let list = first; list < first + record.planePoints * record.layers; list++)
    row = orderRow(donors, record, list, row);
  return changetype<usize>(row);
}

/** Returns the end of what it wrote. A record with one point for several of the pairing's takes their mean. */
export function orderDonors(donors: Donors, record: RecordOrder): usize {
  const lists = donors.lists;
  record.isByRows = isGiven(lists) && (isGiven(lists.firstRows) || isGiven(lists.positions));
  if (record.isByRows) return orderRows(donors, record);
  const first = donors.start[record.element];
  const pairs = record.planePoints === 1 ? donors.start[record.element + 1] - first : 1;
  TAKER.normal = TAKER.side = record.normal;
  TAKER.plane = changetype<Reals>(0);
  if (isGiven(donors.frames)) {
    TAKER.axes = TARGET_AXES;
    firstAxisOf(donors.target, record.element, donors.frames.target, TARGET_AXES);
    crossInto(record.normal, TARGET_AXES, TARGET_AXES.outFrom(3));
  }
  let order = record.firstDonor;
  for (let point = 0; point < record.planePoints; point++)
    order = inline.always(orderPoint(donors, record, first + point, pairs, order));
  return changetype<usize>(order);
}
