type Values = Int32Array | Float64Array | Uint8Array;

/** A typed array that grows at its end. */
export class Column<T extends Values> {
  /** Replaced on growth: fetch it after `extend`. */
  data: T;
  length = 0;

  constructor(private readonly Type: new (length: number) => T) {
    this.data = new Type(16);
  }

  /** Adds `count` zeros and returns the position of the first. */
  extend(count: number): number {
    const start = this.length;
    this.length += count;
    const capacity = this.data.length;
    // In large steps: memory costs only once it is touched, and each copy touches it anew.
    if (this.length > capacity) this.moveTo(Math.max(this.length, capacity * (capacity < 1 << 21 ? 8 : 2)), start);
    return start;
  }

  /** Makes space for a length that is likely, which spares the copies of growing. */
  expect(length: number): void {
    if (length > this.data.length) this.moveTo(length, this.length);
  }

  /** Moves the first `count` values to a larger array. */
  protected moveTo(capacity: number, count: number): void {
    const larger = new this.Type(capacity);
    larger.set(this.data.subarray(0, count));
    this.data = larger;
  }

  /** The next `count` places, to fill before `extend` adds them. What it does not add must be overwritten later. */
  spare(count: number): T {
    this.length = this.extend(count);
    return this.data.subarray(this.length, this.length + count) as T;
  }

  push(value: number): void {
    const at = this.extend(1);
    this.data[at] = value;
  }

  view(): T {
    return this.data.subarray(0, this.length) as T;
  }
}

export const integerColumn = (): Column<Int32Array> => new Column<Int32Array>(Int32Array);
export const realColumn = (): Column<Float64Array> => new Column<Float64Array>(Float64Array);

/** The positions below `count` that pass a test. */
export function positionsWhere(count: number, test: (position: number) => boolean): Int32Array {
  const positions = new Int32Array(count);
  let found = 0;
  for (let position = 0; position < count; position++) if (test(position)) positions[found++] = position;
  return positions.subarray(0, found);
}

export function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; a !== b && at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
