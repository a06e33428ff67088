// Carries the declared tensors and directions among the histories into the target's frames. With the frames' axes as
// the columns of Fs and Ft, and the rotation Q into the target's plane, B = Ft^T Q Fs takes a tensor to B A B^T and a
// direction to B a. A global frame is the identity.
import { Ints, isGiven, OutReals, Reals } from "../arrays";
import { RecordSlot, StateBlock } from "../model/state";
import {
  DeclaredKind,
  DeclaredSlot,
  fitsInto,
  isDirection,
  isGlobal,
  loadDeclared,
  storeDeclared,
  turnDeclared,
  turnLoaded,
} from "../tensors/declared";
import { addDirection, finishDirections, startDirections } from "../tensors/directions";
import { findRotation, PARALLEL, ROTATION } from "../tensors/rotation";
import { DONOR, Gatherer, markChanged, readDonor } from "./gatherer";
import { DonorOrder, RecordOrder, RowOrder } from "./orders";

const IN_PLANE = changetype<OutReals>(memory.data(9 * 8, 16));
const VALUES = changetype<OutReals>(memory.data(6 * 8, 16));
const RESULT = changetype<OutReals>(memory.data(6 * 8, 16));
const ANGLE = changetype<OutReals>(memory.data(3 * 8, 16));

/** B from a frame whose first axis has that angle, and whose normal has that side. It lasts until the next call. */
function inPlane(cosine: f64, sine: f64, side: f64): Reals {
  IN_PLANE[0] = cosine;
  IN_PLANE[1] = -side * sine;
  IN_PLANE[3] = sine;
  IN_PLANE[4] = side * cosine;
  IN_PLANE[8] = side;
  return IN_PLANE;
}

/** B for the global frame or the element's; none if nothing turns. */
function turnOf(gatherer: Gatherer, declared: Ints, record: RecordOrder, donor: DonorOrder): Reals {
  if (isGlobal(declared))
    return changetype<Reals>(gatherer.rotates && findRotation(donor.normal, record.normal) ? ROTATION : 0);
  if (!donor.isFlipped && donor.cosine > 0 && abs(donor.sine) < PARALLEL) return changetype<Reals>(0);
  return inPlane(donor.cosine, donor.sine, donor.isFlipped ? -1 : 1);
}

/** Whether its values are blended like any others, once they are turned. */
function isLinear(declared: Ints): bool {
  return !isDirection(declared) && declared[DeclaredSlot.kind] !== DeclaredKind.materialTensor;
}

/** Turns the tensors in the rows that one donor has filled, from `rows` on and `step` bytes apart. */
export function turnHistoryTensors(
  gatherer: Gatherer,
  block: StateBlock,
  record: RecordOrder,
  donor: DonorOrder,
  rows: usize,
  step: usize,
): void {
  for (let at = 0; at < gatherer.declaredLength; at += DeclaredSlot.count) {
    const declared = gatherer.declared.from(at);
    if (!isLinear(declared) || !fitsInto(declared, donor.stored[RecordSlot.histories])) continue;
    const turn = turnOf(gatherer, declared, record, donor);
    for (let layer = 0; isGiven(turn) && layer < record.layers; layer++) {
      const histories = changetype<OutReals>(rows + <usize>layer * step).outFrom(block.form.leading);
      turnDeclared(declared, turn, histories);
      markChanged(block, histories.at(declared[DeclaredSlot.first]), declared[DeclaredSlot.length]);
    }
  }
}

/** B from the material's frame of a row to its element's, or back with a `way` of -1. */
function materialTurn(gatherer: Gatherer, histories: Reals, count: i32, way: f64): Reals {
  ANGLE[0] = ANGLE[1] = 0;
  if (fitsInto(gatherer.declared, count)) loadDeclared(gatherer.declared, histories, ANGLE);
  const length = sqrt(ANGLE[0] * ANGLE[0] + ANGLE[1] * ANGLE[1]);
  return length > 0 ? inPlane(ANGLE[0] / length, (way * ANGLE[1]) / length, 1) : inPlane(1, 0, 1);
}

/** Reads one layer of `DONOR` into the global frame, or the target element's. False if nothing had to be turned. */
function loadTurned(
  gatherer: Gatherer,
  declared: Ints,
  record: RecordOrder,
  donor: DonorOrder,
  layer: i32,
  values: OutReals,
): bool {
  const histories = DONOR.row(layer).from(gatherer.source.form.leading);
  loadDeclared(declared, histories, values);
  if (!isDirection(declared))
    turnLoaded(declared, materialTurn(gatherer, histories, donor.stored[RecordSlot.histories], 1), values);
  const turn = turnOf(gatherer, declared, record, donor);
  if (isGiven(turn)) turnLoaded(declared, turn, values);
  return isGiven(turn);
}

/** Blends all layers and donors that make one layer of a point. `RESULT` comes in with the nearest one's values. */
function blendTurned(gatherer: Gatherer, declared: Ints, record: RecordOrder, main: DonorOrder, layer: i32): void {
  const blendsDirections = isDirection(declared);
  let length: f64 = 0;
  if (blendsDirections) startDirections();
  else for (let at = 0; at < 6; at++) RESULT[at] = 0;
  for (let donor = main.blend; donor !== main.end && readDonor(gatherer, record, donor); donor = donor.next) {
    if (!fitsInto(declared, donor.stored[RecordSlot.histories])) continue;
    const around = DONOR.weights.weightOf(layer);
    for (let isUpper = 0; isUpper <= <i32>(around.share !== 0); isUpper++) {
      const weight = (blendsDirections ? donor.meanWeight : donor.weight) * (isUpper ? around.share : 1 - around.share);
      loadTurned(gatherer, declared, record, donor, isUpper ? around.upper : around.lower, VALUES);
      if (blendsDirections) {
        addDirection(VALUES, weight);
        length += weight * sqrt(VALUES[0] * VALUES[0] + VALUES[1] * VALUES[1] + VALUES[2] * VALUES[2]);
      } else for (let at = 0; at < 6; at++) RESULT.add(at, weight * VALUES[at]);
    }
  }
  // The mean length, so that a constant field stays constant even if its vectors are no unit vectors.
  if (blendsDirections && finishDirections(RESULT))
    for (let axis = 0; axis < 3; axis++) RESULT[axis] = length * RESULT[axis];
}

/** Sets one direction or material tensor among the histories of a layer. False if they hold it already. */
function gatherTurned(
  gatherer: Gatherer,
  declared: Ints,
  record: RecordOrder,
  main: DonorOrder,
  layer: i32,
  histories: OutReals,
): bool {
  const around = DONOR.weights.weightOf(layer);
  const isBlend = main.blended > 0 || around.share !== 0;
  if (!isBlend && !isDirection(declared)) {
    // The frame has turned with the direction, so only the side of the normal is left.
    if (main.isFlipped) turnDeclared(declared, inPlane(1, 0, -1), histories);
    return main.isFlipped;
  }
  if (!loadTurned(gatherer, declared, record, main, around.nearest, RESULT) && !isBlend) return false;
  if (isBlend) blendTurned(gatherer, declared, record, main, layer);
  if (!isDirection(declared)) turnLoaded(declared, materialTurn(gatherer, histories, record.histories, -1), RESULT);
  storeDeclared(declared, RESULT, histories);
  return true;
}

/** Sets the directions of a point, whose first row is at `first`, and the tensors whose frame they give. */
export function gatherDirections(
  gatherer: Gatherer,
  block: StateBlock,
  record: RecordOrder,
  main: DonorOrder,
  first: i32,
): void {
  for (let at = 0; at < gatherer.declaredLength; at += DeclaredSlot.count) {
    const declared = gatherer.declared.from(at);
    if (isLinear(declared) || !fitsInto(declared, main.stored[RecordSlot.histories])) continue;
    for (let layer = 0; layer < record.layers && readDonor(gatherer, record, main); layer++) {
      const histories = block.values.outFrom(first + layer * record.planePoints * block.stride + block.form.leading);
      if (gatherTurned(gatherer, declared, record, main, layer, histories))
        markChanged(block, histories.at(declared[DeclaredSlot.first]), declared[DeclaredSlot.length]);
    }
  }
}

const TO_GLOBAL = changetype<OutReals>(memory.data(9 * 8, 16));

/** A solid takes the tensors of a shell's frames in the global one. They were gathered in the frame of `row`. */
export function makeTensorsGlobal(gatherer: Gatherer, row: RowOrder, histories: OutReals, count: i32): void {
  for (let axis = 0; axis < 3; axis++) {
    TO_GLOBAL[3 * axis] = row.axes[axis];
    TO_GLOBAL[3 * axis + 1] = row.axes[3 + axis];
    TO_GLOBAL[3 * axis + 2] = row.normal[axis];
  }
  for (let at = 0; at < gatherer.declaredLength; at += DeclaredSlot.count) {
    const declared = gatherer.declared.from(at);
    if (isGlobal(declared) || isDirection(declared) || !fitsInto(declared, count)) continue;
    if (!isLinear(declared)) turnDeclared(declared, materialTurn(gatherer, histories, count, 1), histories);
    turnDeclared(declared, TO_GLOBAL, histories);
  }
}
