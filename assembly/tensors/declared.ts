// The tensors and directions that the user has declared among the history variables. A list has `DeclaredSlot.count`
// integers for each.
import { Ints, OutReals, Reals } from "../arrays";
import { rotateTensors, rotateVector } from "./rotation";

export const enum DeclaredKind {
  globalTensor,
  /** Three global components of a direction. */
  vector,
  elementTensor,
  /** A direction's cosine and sine, in the element's frame. */
  angle,
  /** In the frame whose first axis is the direction of the first angle. */
  materialTensor,
}

export const enum DeclaredSlot {
  kind,
  /** Its first history variable, from 0. */
  first,
  length,
  /** An angle's second history variable is the sine times this. */
  sign,
  /** For each of a tensor's history variables, its place in xx yy zz xy yz zx. */
  components,
  count = 10,
}

const VALUES = changetype<OutReals>(memory.data(6 * 8, 16));

export function isDirection(declared: Ints): bool {
  return declared[DeclaredSlot.kind] === DeclaredKind.vector || declared[DeclaredSlot.kind] === DeclaredKind.angle;
}

export function isGlobal(declared: Ints): bool {
  return declared[DeclaredSlot.kind] <= DeclaredKind.vector;
}

/** Whether a row with so many histories holds it. */
export function fitsInto(declared: Ints, histories: i32): bool {
  return declared[DeclaredSlot.first] + declared[DeclaredSlot.length] <= histories;
}

/** Reads a direction's three components, or a tensor's six. One of five has no trace. */
export function loadDeclared(declared: Ints, histories: Reals, values: OutReals): void {
  const from = histories.from(declared[DeclaredSlot.first]);
  const length = declared[DeclaredSlot.length];
  if (isDirection(declared)) {
    values[0] = from[0];
    values[1] = declared[DeclaredSlot.sign] * from[1];
    values[2] = length === 3 ? from[2] : 0;
    return;
  }
  for (let at = 0; at < 6; at++) values[at] = 0;
  for (let at = 0; at < length; at++) values[declared[DeclaredSlot.components + at]] = from[at];
  if (length === 5) values[2] = -values[0] - values[1];
}

export function storeDeclared(declared: Ints, values: Reals, histories: OutReals): void {
  const to = histories.outFrom(declared[DeclaredSlot.first]);
  for (let at = 0; at < declared[DeclaredSlot.length]; at++) {
    if (!isDirection(declared)) to[at] = values[declared[DeclaredSlot.components + at]];
    // Adding zero turns -0 into 0.
    else to[at] = (at === 1 ? declared[DeclaredSlot.sign] : 1) * values[at] + 0;
  }
}

/** B a or B A B^T, for values that `loadDeclared` gave and a matrix B stored by rows. */
export function turnLoaded(declared: Ints, matrix: Reals, values: OutReals): void {
  if (isDirection(declared)) rotateVector(matrix, values);
  else rotateTensors(matrix.at(0), values.at(0), 1, 0);
}

/** Turns it in place, among the histories of one row. */
export function turnDeclared(declared: Ints, matrix: Reals, histories: OutReals): void {
  loadDeclared(declared, histories, VALUES);
  turnLoaded(declared, matrix, VALUES);
  storeDeclared(declared, VALUES, histories);
}
