import type { NumberArray } from "../../stored-numbers.ts";

export interface Hdf5Dataset {
  readonly path: string;
  /** Such as "float32", "int64", "text" or "compound". */
  readonly type: string;
  readonly shape: readonly number[];
  /** The shape of the blocks that are stored, and decompressed, as one. */
  readonly chunk: readonly number[] | undefined;
}

export interface Hyperslab {
  readonly start: readonly number[];
  readonly count: readonly number[];
}

/** One integer member of a compound dataset. Row i has the values from `starts[i]` to `starts[i + 1]`. */
export interface MemberColumn {
  readonly values: Float64Array;
  readonly starts: Int32Array;
}

/** An open HDF5 file. Paths are absolute. Damage, and data that the file cannot back, are thrown as InputError. */
export interface Hdf5File {
  /** The names in a group; none if there is no such group. */
  children(group: string): string[];
  dataset(path: string): Hdf5Dataset | undefined;
  /** Of all groups and datasets below the root. */
  allPaths(): string[];
  allDatasets(): Hdf5Dataset[];
  /** The links to other files. These lists leave them out, and a path through one is an error. */
  externalLinks(): string[];
  /** What a numeric dataset gives for values that were never written. */
  fillValue(dataset: Hdf5Dataset): number;
  attributeNames(path: string): string[];
  /** JSON-ready and flat. */
  attribute(path: string, name: string): unknown[] | undefined;
  /** JSON-ready and flat; a row of a compound is an object. */
  values(dataset: Hdf5Dataset): unknown[];
  numbers(dataset: Hdf5Dataset): NumberArray;
  /** The result is lent: it is good until the next call on this file. */
  slab(dataset: Hdf5Dataset, slab: Hyperslab): NumberArray;
  /** Members of a compound, without an object for each row. */
  integerMembers(dataset: Hdf5Dataset, names: readonly string[]): MemberColumn[];
  close(): void;
}

export function wholeOf({ shape }: Hdf5Dataset): Hyperslab {
  return { start: shape.map(() => 0), count: shape };
}

export function sizeOfShape(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}
