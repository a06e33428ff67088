// HDF5's data types, as h5wasm describes them.
import type { Metadata } from "h5wasm";
import { decodeText } from "../../../io/text.ts";
import { asNumbers, jsonNumber, type NumberArray, type StoredArray } from "../../stored-numbers.ts";

/** By class number. */
const CLASSES = ["int", "float", "time", "text", "bits", "opaque", "compound", "reference", "enum", "list", "array"];

const ARRAYS: Record<string, (new (buffer: ArrayBuffer, start: number, count: number) => StoredArray) | undefined> = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** What a sound file may hold, but is not read. The message continues a sentence about the dataset. */
export class Unsupported extends Error {
  constructor(
    problem: string,
    readonly remedy: string,
  ) {
    super(problem);
  }
}

export function typeName({ type, size, signed }: Metadata): string {
  const name = CLASSES[type] ?? "unknown";
  if (name === "int") return `${signed ? "" : "u"}int${8 * size}`;
  return name === "float" ? `float${8 * size}` : name;
}

export function numbersIn(heap: Uint8Array, type: string, pointer: number, count: number): NumberArray {
  const Values = ARRAYS[type];
  if (!Values) throw new Unsupported(`has the type ${type}`, "Store it as integers, or as 32- or 64-bit reals");
  return asNumbers(new Values(heap.buffer as ArrayBuffer, pointer, count));
}

/** Members of a compound are not aligned, so no typed array can read them. */
export function integerAt(heap: DataView, at: number, { size, signed }: Metadata): number {
  if (size === 4) return signed ? heap.getInt32(at, true) : heap.getUint32(at, true);
  if (size === 8) return Number(signed ? heap.getBigInt64(at, true) : heap.getBigUint64(at, true));
  if (size === 2) return signed ? heap.getInt16(at, true) : heap.getUint16(at, true);
  return signed ? heap.getInt8(at) : heap.getUint8(at);
}

/** One number as the file stores it, in its own byte order. */
export function storedNumber(stored: DataView, type: Metadata): number {
  const bytes = new Uint8Array(stored.buffer, stored.byteOffset, stored.byteLength).slice();
  return numbersIn(type.littleEndian ? bytes : bytes.reverse(), typeName(type), 0, 1)[0];
}

function textAt(heap: DataView, at: number, { size, vlen }: Metadata): string {
  const start = vlen ? heap.getUint32(at, true) : at;
  if (start === 0) return "";
  const bytes = new Uint8Array(heap.buffer, start, vlen ? undefined : size);
  const end = bytes.indexOf(0);
  return decodeText(end < 0 ? bytes : bytes.subarray(0, end));
}

/** JSON-ready: a compound is an object, a list or array is a list, and what has no such form is null. */
function valueAt(heap: DataView, at: number, type: Metadata): unknown {
  const { compound_type, vlen_type, array_type } = type;
  if (compound_type) {
    return Object.fromEntries(compound_type.members.map((each) => [each.name, valueAt(heap, at + each.offset, each)]));
  }
  if (vlen_type) return valuesAt(heap, heap.getUint32(at + 4, true), heap.getUint32(at, true), vlen_type);
  if (array_type) return valuesAt(heap, at, array_type.total_size, array_type);
  const name = typeName(type);
  if (name === "text") return textAt(heap, at, type);
  if (name === "float32") return jsonNumber(heap.getFloat32(at, true));
  if (name === "float64") return jsonNumber(heap.getFloat64(at, true));
  if (name === "int64") return jsonNumber(heap.getBigInt64(at, true));
  if (name === "uint64") return jsonNumber(heap.getBigUint64(at, true));
  return isWholeNumber(type) || name === "enum" ? integerAt(heap, at, type) : null;
}

export function valuesAt(heap: DataView, start: number, count: number, type: Metadata): unknown[] {
  if (start + count * type.size > heap.byteLength) throw new Error("a list is longer than the memory that holds it");
  return Array.from({ length: count }, (_, index) => valueAt(heap, start + index * type.size, type));
}

export function isWholeNumber(type: Metadata): boolean {
  return typeName(type).includes("int") && typeName(type) in ARRAYS;
}

function leavesOf(type: Metadata): Metadata[] {
  const inner = type.vlen_type ?? type.array_type;
  return type.compound_type?.members.flatMap(leavesOf) ?? (inner ? leavesOf(inner) : [type]);
}

/** Whether the library takes memory of its own for these values, which has to be given back. */
export function hasPointers(type: Metadata): boolean {
  const inner = type.compound_type?.members ?? (type.array_type ? [type.array_type] : []);
  return type.vlen || type.vlen_type !== undefined || inner.some(hasPointers);
}

/** The library turns a big-endian type round only as a whole. */
export function mixesByteOrders(type: Metadata): boolean {
  const numbers = leavesOf(type).filter((leaf) => typeName(leaf) in ARRAYS);
  return new Set(numbers.map(({ littleEndian }) => littleEndian)).size > 1;
}
