// Callers pass nested plain arrays or flat typed ones, and get their results in the same kind. Inside, all is flat.
import { ArgumentError, COUNT, checkNumber, LARGEST, shown } from "../../base/arguments.ts";

/** Numbers row after row, the last index running fastest. */
export type Flat =
  Float64Array | Float32Array | Int32Array | Int16Array | Int8Array | Uint32Array | Uint16Array | Uint8Array;
export type List = readonly number[];
export type Matrix = readonly List[];
/** A `Float64Array` where the input was a typed array, else `Plain`. */
export type Like<Given, Plain> = Given extends Flat ? Float64Array : Plain;
/** As `Like`, with one `Value` where the input was one `Single`, and a list of them where it was a list. */
export type Each<Given, Single, Value> = Like<Given, Given extends Single ? Value : Value[]>;

/** A fixed length; or the name of an open one. */
type Extent = number | string;

export interface Checked {
  /** May be the caller's own array: never write to it. */
  readonly values: Float64Array;
  readonly shape: readonly number[];
  /** "one" is a single item that came without the list around it. */
  readonly kind: "flat" | "nested" | "one";
}

export const isFlat = (value: unknown): value is Flat =>
  ArrayBuffer.isView(value) &&
  "length" in value &&
  !(value instanceof BigInt64Array || value instanceof BigUint64Array);
const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || isFlat(value);
const product = (lengths: readonly number[]): number => lengths.reduce((a, b) => a * b, 1);
const bracketed = (indices: readonly Extent[]): string => indices.map((index) => `[${index}]`).join("");

function firstOutOfRange(values: Float64Array): number {
  let at = 0;
  // Six at a time, since a test of each would take a good share of the fastest kernels' time.
  for (const end = values.length - 5; at < end; at += 6) {
    const front = Math.abs(values[at]) + Math.abs(values[at + 1]) + Math.abs(values[at + 2]);
    if (!(front + Math.abs(values[at + 3]) + Math.abs(values[at + 4]) + Math.abs(values[at + 5]) <= LARGEST)) break;
  }
  for (; at < values.length; at++) if (!(Math.abs(values[at]) <= LARGEST)) return at;
  return -1;
}

function checkFlat(name: string, given: Flat, extents: readonly Extent[]): Checked {
  const [first, ...inner] = extents;
  const open = inner.find((extent) => typeof extent === "string");
  if (open !== undefined)
    throw new ArgumentError(open, `is missing: it tells the shape ${bracketed(extents)} of the flat array ${name}`);
  const step = product(inner as number[]);
  const count = given.length / step;
  if (!Number.isInteger(count) || (typeof first === "number" && count !== first))
    throw new ArgumentError(name, `has ${given.length} values, which do not make the shape ${bracketed(extents)}`);
  const values = given instanceof Float64Array ? given : Float64Array.from(given);
  const bad = firstOutOfRange(values);
  if (bad >= 0) checkNumber(`${name}[${bad}]`, values[bad]);
  return { values, shape: [count, ...(inner as number[])], kind: "flat" };
}

function checkNested(name: string, given: unknown, extents: readonly Extent[]): Checked {
  let sample = given;
  const shape = extents.map((extent) => {
    const length = isList(sample) ? sample.length : 0;
    sample = isList(sample) ? sample[0] : undefined;
    return typeof extent === "number" ? extent : length;
  });
  const path: number[] = [];
  const here = (): string => name + bracketed(path);
  const checkLengths = (list: unknown, level: number): void => {
    if (!isList(list) || list.length !== shape[level]) {
      const found = isList(list)
        ? `has ${list.length} entries, not ${shape[level]}`
        : `is ${list === undefined ? "missing" : shown(list)}`;
      throw new ArgumentError(here(), `${found}: ${name} must have the shape ${bracketed(extents)}`);
    }
    for (let index = 0; level + 1 < shape.length && index < list.length; index++) {
      path.push(index);
      checkLengths(list[index], level + 1);
      path.pop();
    }
  };
  checkLengths(given, 0);
  const values = new Float64Array(product(shape));
  let filled = 0;
  const copy = (list: ArrayLike<unknown>, level: number): void => {
    for (let index = 0; index < list.length; index++) {
      const entry = list[index];
      if (level + 1 < shape.length) {
        path.push(index);
        copy(entry as ArrayLike<unknown>, level + 1);
        path.pop();
      } else if (typeof entry === "number" && Math.abs(entry) <= LARGEST) values[filled++] = entry;
      else checkNumber(`${here()}[${index}]`, entry);
    }
  };
  copy(given as ArrayLike<unknown>, 0);
  return { values, shape, kind: "nested" };
}

/** A flat array can have only its first length open; the name of any other is that of the argument that gives it. */
export function checkArray(name: string, given: unknown, ...extents: Extent[]): Checked {
  return isFlat(given) ? checkFlat(name, given, extents) : checkNested(name, given, extents);
}

/** A list of items of this shape, or one such item. */
export function checkOneOrMany(name: string, given: unknown, ...item: Extent[]): Checked {
  let depth = 0;
  for (let sample = given; isList(sample) && depth <= item.length; sample = sample[0]) depth++;
  if (isFlat(given) || depth > item.length || (isList(given) && given.length === 0))
    return checkArray(name, given, "nloc", ...item);
  const { values, shape } = checkNested(name, given, item);
  return { values, shape: [1, ...shape], kind: "one" };
}

/** A length that an optional argument gives, else that argument's name. */
export function extentOf(name: string, value: unknown): Extent {
  return value === undefined ? name : checkNumber(name, value, COUNT);
}

function nest(values: Float64Array, item: readonly number[]): unknown[] {
  if (item.length === 0) return Array.from(values);
  const step = product(item);
  const inner = item.slice(1);
  return Array.from({ length: values.length / step }, (_, at) =>
    nest(values.subarray(at * step, (at + 1) * step), inner),
  );
}

/** Results of this shape an item, in the kind of the caller's array. `Result` is the type that the public signature gives them. */
export function inKindOf<Result>({ kind }: Pick<Checked, "kind">, values: Float64Array, ...item: number[]): Result {
  if (kind === "flat") return values as Result;
  const list = nest(values, item);
  return (kind === "one" ? list[0] : list) as Result;
}
