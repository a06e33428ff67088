// Writes the orders for a run of elements.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutInts, OutReals, Reals, structAt } from "../arrays";
import { Surface } from "../model/mesh";
import { ElementState, RecordSlot } from "../model/state";
import { Donors, takeDonorCounts } from "./donors";
import { orderDonors, STENCIL_POINTS } from "./order-donors";
import {
  copyStored,
  DONOR_BYTES,
  OrderSize,
  Origin,
  RECORD_BYTES,
  RecordOrder,
  STORED_BYTES,
  TallyOrder,
  UNCOVERED,
} from "./orders";
import { tallyEntryLength } from "./tallies";

/** Which elements a pass takes. Thin and thick shells have keywords of their own. */
export const enum Takes {
  thinShells,
  thickShells,
  all,
}

@unmanaged
export class PointDegrees {
  start: Ints;
  reached: Bytes;
  values: Reals;
}

/** All that decides the records of one field of the result. */
@unmanaged
export class RecordPlan {
  target: Surface;
  own: ElementState;
  donors: Optional<Donors>;
  degrees: Optional<PointDegrees>;
  /** 1 for each element that any field of the job reaches. */
  editable: Bytes;
  planePoints: Bytes;
  /** For each element, its list of layers. List i ends two before the start of the next: its outermost pair follows. */
  listOf: Ints;
  listStart: Ints;
  hasEquations: bool;
  /** Whether the solver takes a thin shell's strains at the two outermost points alone. */
  hasOuterStrains: bool;
  /** Whether the source lacks some columns. */
  keepsColumns: bool;
  /** PlaneStress, and the parts that it leaves alone. */
  dropsNormalStress: bool;
  partsWithNormalStress: Ints;
  partsWithNormalStressLength: i32;
  /** The highest history variable that the job assigns. */
  highestHistory: i32;
}

function hasNormalStress(plan: RecordPlan, element: i32): bool {
  for (let at = 0; at < plan.partsWithNormalStressLength; at++)
    if (plan.partsWithNormalStress[at] === plan.target.mesh.partIds[element]) return true;
  return false;
}

/** An element gets mapped values, else its own, else zeros if a degree or an equation needs a record. False for none. */
function shapeRecord(plan: RecordPlan, element: i32, isThick: bool, record: RecordOrder): bool {
  const isStress = plan.own.form.isStress;
  const own = plan.own.recordOf[element];
  record.element = element;
  record.editable = plan.editable[element] !== 0;
  record.hasOwn = own >= 0;
  record.keepsColumns = false;
  record.hasDegrees = isGiven(plan.degrees) && plan.degrees.reached[element] !== 0;
  if (own >= 0) copyStored(plan.own.records.from(own), record.own);
  if (isGiven(plan.donors) && plan.donors.reached[element]) {
    record.origin = Origin.mapped;
    takeDonorCounts(plan.donors, record);
    if (isThick) record.tensors = 0;
    record.dropsNormalStress = plan.dropsNormalStress && !isThick && !hasNormalStress(plan, element);
    record.keepsColumns = plan.keepsColumns && own >= 0;
    if (record.keepsColumns) {
      record.histories = max(record.histories, record.own[RecordSlot.histories]);
      record.tensors = record.own[RecordSlot.tensors];
    }
  } else if (own >= 0) {
    record.origin = Origin.own;
    record.planePoints = record.own[RecordSlot.planePoints];
    record.layers = record.own[RecordSlot.layers];
    record.histories = record.own[RecordSlot.histories];
    record.tensors = record.own[RecordSlot.tensors];
    record.outerPair = record.own[RecordSlot.outerPair] !== 0;
    return true;
  } else if (record.hasDegrees || (plan.hasEquations && record.editable)) {
    record.origin = Origin.zeros;
    record.histories = record.tensors = 0;
  } else return false;
  const outerPair = !isStress && (isThick || plan.hasOuterStrains);
  const list = plan.listOf[element];
  const pairStart = plan.listStart[list + 1] - 2;
  record.outerPair = outerPair;
  record.planePoints = outerPair || (!isStress && plan.target.mesh.isSolid(element)) ? 1 : plan.planePoints[element];
  record.firstPosition = outerPair ? pairStart : plan.listStart[list];
  record.layers = outerPair ? 2 : pairStart - plan.listStart[list];
  return true;
}

function orderRecord(plan: RecordPlan, element: i32, takes: Takes, record: RecordOrder): bool {
  const mesh = plan.target.mesh;
  const isThick = mesh.isThickShell(element);
  if (takes !== Takes.all && isThick !== (takes === Takes.thickShells)) return false;
  if (!inline.always(shapeRecord(plan, element, isThick, record))) return false;
  const shapes = plan.target.shapes;
  v128.store(record.normal.at(0), v128.load(shapes.normals.at(3 * element)));
  record.normalZ = shapes.normals[3 * element + 2];
  record.area = shapes.areas[element];
  record.id = mesh.elementIds[element];
  record.part = mesh.partIds[element];
  if (record.hasDegrees) {
    const first = plan.degrees.start[element];
    const last = plan.degrees.start[element + 1] - 1;
    for (let point = 0; point < record.planePoints; point++)
      store<f64>(record.degrees.at(point), plan.degrees.values[min(first + point, last)]);
  }
  const end = record.origin === Origin.mapped ? orderDonors(plan.donors, record) : changetype<usize>(record.firstDonor);
  record.bytes = <i32>(end - changetype<usize>(record));
  return true;
}

/** The most f64 that the order of one record takes, if its lists come to so many donors. */
export function longestOrder(mostPlanePoints: i32, listed: i32): i32 {
  const donors = listed + mostPlanePoints * (1 + STENCIL_POINTS * mostPlanePoints);
  return <i32>((RECORD_BYTES + STORED_BYTES) / 8) + mostPlanePoints + donors * <i32>(DONOR_BYTES / 8);
}

/**
 * Orders the records of the elements from `first` on, until they have `mostValues` values or fill `softLength` f64.
 * `orders` needs `longestOrder` more than that. A record with more than `mostValues` comes alone.
 */
export function planRecords(
  plan: RecordPlan,
  first: i32,
  takes: Takes,
  mostValues: f64,
  orders: OutReals,
  softLength: i32,
): OrderSize {
  const size = structAt<OrderSize>(memory.data(offsetof<OrderSize>()));
  const count = plan.target.mesh.elementCount;
  const leading = plan.own.form.leading;
  let record = changetype<RecordOrder>(orders);
  let element = first;
  for (; element < count && changetype<usize>(record) < orders.at(softLength); element++) {
    if (!orderRecord(plan, element, takes, record)) continue;
    const rowLength = leading + max(record.histories, plan.highestHistory) + record.tensors;
    const values = <f64>(record.planePoints * record.layers) * rowLength + record.thermalValues;
    if (size.records > 0 && size.values + values > mostValues) break;
    size.records++;
    size.values += values;
    if (values > size.largestRecord) {
      size.largestRecord = values;
      size.largestId = record.id;
    }
    size.tallyLength += tallyEntryLength(record.histories);
    record = record.next;
  }
  size.end = element;
  size.length = <i32>((changetype<usize>(record) - orders.at(0)) >> 3);
  return size;
}

/** The source's records, to be tallied. */
@unmanaged
export class TallyPlan {
  source: Surface;
  state: ElementState;
  /** For each source element, the target part that it lies under. */
  under: Ints;
}

function orderTally(plan: TallyPlan, element: i32, order: TallyOrder, size: OrderSize): void {
  const state = plan.state;
  order.area = plan.source.shapes.areas[element];
  order.part = plan.source.mesh.partIds[element];
  order.under = plan.under[element];
  copyStored(state.records.from(state.recordOf[element]), order.stored);
  size.records++;
  size.values += state.form.valueCount(order.stored);
  size.tallyLength += tallyEntryLength(order.stored[RecordSlot.histories]);
}

/** As `planRecords`, for the tallies of the source's records. */
export function planTallies(
  plan: TallyPlan,
  first: i32,
  mostValues: f64,
  orders: OutReals,
  softLength: i32,
): OrderSize {
  const size = structAt<OrderSize>(memory.data(offsetof<OrderSize>()));
  const state = plan.state;
  const end = orders.at(softLength);
  let order = changetype<TallyOrder>(orders);
  let element = first;
  for (; element < state.recordOfLength && changetype<usize>(order) < end && size.values < mostValues; element++) {
    if (state.recordOf[element] < 0) continue;
    orderTally(plan, element, order, size);
    order = order.next;
  }
  size.end = element;
  size.length = <i32>((changetype<usize>(order) - orders.at(0)) >> 3);
  return size;
}

/** Replaces positions of target elements by their parts, and -1 by `UNCOVERED`. */
export function nameCoveringParts(cover: OutInts, coverLength: i32, partIds: Ints): void {
  for (let element = 0; element < coverLength; element++)
    cover[element] = cover[element] < 0 ? UNCOVERED : partIds[cover[element]];
}

/** Sets each flag that is set in `more`. */
export function joinFlags(flags: OutBytes, flagsLength: i32, more: Bytes): void {
  for (let at = 0; at < flagsLength; at++) flags[at] = flags[at] | more[at];
}
