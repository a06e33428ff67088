// What the binary formats share in checking and passing on the numbers of a file.

import { InputError, type Place } from "../base/input-error.ts";
import { LIMITS } from "../base/limits.ts";
import { grouped, nearestWord, quoted } from "../base/wording.ts";
import { IdIndex } from "../kernels/id-index.ts";

export type NumberArray =
  Int8Array | Int16Array | Int32Array | Uint8Array | Uint16Array | Uint32Array | Float32Array | Float64Array;
export type StoredArray = NumberArray | BigInt64Array | BigUint64Array;

/** The most values that one variable may have to be given as a list. */
const LISTED_VALUES = 1 << 24;

/** 64-bit integers become doubles, which round beyond 2^53. */
export function asNumbers(stored: StoredArray): NumberArray {
  if (!(stored instanceof BigInt64Array || stored instanceof BigUint64Array)) return stored;
  const Halves = stored instanceof BigInt64Array ? Int32Array : Uint32Array;
  const halves = new Halves(stored.buffer as ArrayBuffer, stored.byteOffset, 2 * stored.length);
  const numbers = new Float64Array(stored.length);
  for (let at = 0; at < numbers.length; at++) numbers[at] = halves[2 * at + 1] * 2 ** 32 + (halves[2 * at] >>> 0);
  return numbers;
}

/** A number that JSON cannot hold exactly becomes text. */
export function jsonNumber(value: number | bigint): number | string {
  const exact = typeof value === "bigint" ? Number.isSafeInteger(Number(value)) : Number.isFinite(value);
  return exact ? Number(value) : String(value);
}

export function joinedIds(pieces: readonly Int32Array[]): Int32Array {
  const whole = new Int32Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** `variable` is the path of the values within the file. */
export function checkedIds(values: NumberArray, variable: string, at: Place): Int32Array {
  const ids = values instanceof Int32Array ? values : new Int32Array(values);
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] >= 1 && ids[row] === values[row]) continue;
    const remedy = `Ids are whole numbers from 1 to ${grouped(LIMITS.id)}`;
    throw new InputError(at, `${variable} holds ${values[row]}, which is no id`, remedy);
  }
  return ids;
}

export function indexOfDistinct(ids: Int32Array, variable: string, at: Place): IdIndex {
  return new IdIndex(ids, (row) => {
    throw new InputError(at, `${variable} holds the id ${ids[row]} twice`, "Give each its own id");
  });
}

export function checkCount(count: number, what: "nodes" | "elements", at: Place): void {
  if (count <= LIMITS[what]) return;
  const problem = `there are ${grouped(count)} ${what}, more than the limit of ${grouped(LIMITS[what])}`;
  throw new InputError(at, problem, "Split the model");
}

export function checkListable(count: number, variable: string, at: Place): void {
  if (count <= LISTED_VALUES) return;
  const problem = `${variable} has ${grouped(count)} values, more than the ${grouped(LISTED_VALUES)} that can be shown`;
  throw new InputError(at, problem, "Choose a smaller variable");
}

export function unknownVariable(path: string, known: readonly string[], at: Place): InputError {
  // The last characters tell paths apart best, and the comparison looks at no more than 60.
  const tails = known.map((each) => each.slice(-60));
  const nearest = known[tails.indexOf(nearestWord(path.slice(-60), tails))];
  const remedy = nearest ? `The nearest is ${nearest}; meshferry inspect lists them all` : "The file holds none at all";
  return new InputError(at, `there is no variable ${quoted(path)}`, remedy);
}
