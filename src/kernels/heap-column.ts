import { Column } from "../base/column.ts";
import { copyInto } from "./copy.ts";
import type { Numbers, NumbersType } from "./heap.ts";
import { allocate, discard } from "./memory.ts";

/** A column that kernels fill in place. Growth frees the old array, so no view of it may be kept across an `extend`. */
export class HeapColumn<T extends Numbers> extends Column<T> {
  constructor(private readonly HeapType: NumbersType<T> & (new (length: number) => T)) {
    super(HeapType);
  }

  protected override moveTo(capacity: number, count: number): void {
    const old = this.data;
    this.data = allocate(this.HeapType, capacity);
    copyInto(this.data, old.subarray(0, count));
    discard(old);
  }
}
