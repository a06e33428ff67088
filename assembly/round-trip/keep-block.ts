// Stores the result's blocks as a state, so that the result can be a source.
import { OutInts, OutReals } from "../arrays";
import { BlockSlot, RecordSlot, StateBlock } from "../model/state";

@unmanaged
export class KeptBlock {
  /** A record's slots for each element, and where they start, or -1. */
  records: OutInts;
  recordOf: OutInts;
  /** The free end of a page, and where that is. */
  values: OutReals;
  page: i32;
  offset: i32;
}

/** Leaves out extra tensors and thermal values, and returns the number of values stored. */
export function keepBlock(block: StateBlock, kept: KeptBlock): i32 {
  let count = 0;
  for (let index = 0; index < block.recordCount; index++) {
    const slots = block.record(index);
    const element = slots[BlockSlot.element];
    const record = kept.records.outFrom(RecordSlot.count * element);
    kept.recordOf[element] = RecordSlot.count * element;
    record[RecordSlot.planePoints] = slots[BlockSlot.planePoints];
    record[RecordSlot.layers] = slots[BlockSlot.layers];
    record[RecordSlot.histories] = slots[BlockSlot.histories];
    record[RecordSlot.page] = kept.page;
    record[RecordSlot.offset] = kept.offset + count;
    const length = block.form.rowLength(record);
    for (let row = 0; row < slots[BlockSlot.planePoints] * slots[BlockSlot.layers]; row++) {
      const values = block.values.from((slots[BlockSlot.firstRow] + row) * block.stride);
      for (let at = 0; at < length; at++) kept.values[count++] = values[at];
    }
  }
  return count;
}
