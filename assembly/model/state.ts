// Stresses or strains as kernels see them. src/model/state.ts says how records and rows are laid out.
import { Ints, Optional, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { Pages } from "./pages";

/** The integers that describe one record. */
export const enum RecordSlot {
  planePoints,
  layers,
  histories,
  /** Values, not tensors: six make one. */
  tensors,
  /** Thermal history values follow the rows, in groups. */
  thermalGroups,
  thermalSize,
  /** 1 for strains given at the two outermost points only. Their T may be 0 for "not given". */
  outerPair,
  page,
  offset,
  count,
}

/** The columns of T and of the tensor's first component, and how many values come before the histories. */
@unmanaged
export class RowForm {
  position: i32;
  tensor: i32;
  leading: i32;

  /** Stresses have the plastic strain after their tensor, and histories. */
  @inline
  get isStress(): bool {
    return this.position === 0;
  }

  /** `record` starts at a record's first slot. */
  @inline
  rowLength(record: Ints): i32 {
    return this.leading + record[RecordSlot.histories] + record[RecordSlot.tensors];
  }

  @inline
  valueCount(record: Ints): i32 {
    const rows = record[RecordSlot.planePoints] * record[RecordSlot.layers];
    return rows * this.rowLength(record) + record[RecordSlot.thermalGroups] * record[RecordSlot.thermalSize];
  }

  /** The values of a record. They last until `pages` is read again. */
  @inline
  valuesOf(record: Ints, pages: Pages): Reals {
    return pages.read(record[RecordSlot.page], record[RecordSlot.offset], this.valueCount(record));
  }
}

@unmanaged
export class ElementState {
  form: RowForm;
  records: Ints;
  recordsLength: i32;
  pages: Pages;
  /** For each element, where its record starts in `records`; -1 for none. */
  recordOf: Ints;
  recordOfLength: i32;

  /** A slot of an element's record; 0 if it has none. */
  @inline
  slotOf(element: i32, slot: RecordSlot): i32 {
    const record = this.recordOf[element];
    return record < 0 ? 0 : this.records[record + slot];
  }
}

/** The integers that describe one element's record in a block. The counts are those of `RecordSlot`. */
export const enum BlockSlot {
  planePoints,
  layers,
  histories,
  tensors,
  thermalGroups,
  thermalSize,
  outerPair,
  element,
  id,
  firstRow,
  /** Where its thermal values start among the block's values. */
  firstThermal,
  /** 0 for an element beyond the source's reach, whose own values nothing may touch. */
  editable,
  count,
}

/**
 * The result's stresses or strains for a run of elements, on their way from the source to the file. All rows have
 * `stride` columns, with the in-plane index running fastest; histories that a record does not have are 0.
 */
@unmanaged
export class StateBlock {
  form: RowForm;
  thickShells: bool;
  records: OutInts;
  recordCount: i32;
  rowCount: i32;
  stride: i32;
  /** Where the extra tensors start in a row, after the columns for histories. */
  tensorColumn: i32;
  /** The rows, then the thermal values. */
  values: OutReals;
  valueCount: i32;
  /** 1 for each value that is as it was read. Absent if ten digits hold all such values. */
  unchanged: Optional<OutBytes>;

  @inline
  record(index: i32): OutInts {
    return this.records.outFrom(index * BlockSlot.count);
  }
}
