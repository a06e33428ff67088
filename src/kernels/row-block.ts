import { Scratch } from "./scratch.ts";

/**
 * Room for a block of rows in the kernels' memory, where tensors are turned and donors blended without a copy.
 * A stack is three integers: the index of its first value, its row count, and the values between two rows.
 */
export class RowBlock {
  /** One copy of the block for each donor, one after the other. */
  values: Float64Array = new Float64Array(0);
  /** Stacks of tensors, and two unit normals for each: the plane they lie in, and the one they go to. */
  tilts: Int32Array = new Int32Array(0);
  normals: Float64Array = new Float64Array(0);
  /** Stacks of whole rows in the first copy, and for each the weights of the second and third copy. */
  blends: Int32Array = new Int32Array(0);
  shares: Float64Array = new Float64Array(0);
  readonly #space = new Scratch();

  close(): void {
    this.#space.release();
  }

  /** Lays the arrays out anew, with all values 0. */
  clear(valueCount: number, mostTilts: number, mostBlends: number): void {
    const space = this.#space;
    space.release();
    const sizes = [8 * valueCount, 12 * mostTilts, 48 * mostTilts, 12 * mostBlends, 16 * mostBlends];
    const [values, tilts, normals, blends, shares] = sizes.map((bytes) => space.reserve(bytes));
    this.values = space.realsAt(values, valueCount).fill(0);
    this.tilts = space.integersAt(tilts, 3 * mostTilts);
    this.normals = space.realsAt(normals, 6 * mostTilts);
    this.blends = space.integersAt(blends, 3 * mostBlends);
    this.shares = space.realsAt(shares, 2 * mostBlends);
  }

  /** The row count of a stack whose planes are parallel is set to 0. */
  tilt(count: number): void {
    this.#space.wasm.tiltStacks(this.values.byteOffset, this.normals.byteOffset, this.tilts.byteOffset, count);
  }

  /** Blends three copies, with rows of `width` values, into the first. */
  blend(count: number, width: number): void {
    const { values, blends, shares } = this;
    this.#space.wasm.blendStacks(
      values.byteOffset,
      values.byteLength / 3,
      width,
      blends.byteOffset,
      shares.byteOffset,
      count,
    );
  }
}
