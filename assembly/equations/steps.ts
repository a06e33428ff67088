// A program is a list of steps. Each works on columns, which hold one quantity for a strip of points.
import { Ints, OutReals, Reals } from "../arrays";

export const enum Strip {
  /** So few that a program's columns stay in the processor's first cache. */
  rows = 128,
}

export const enum StepKind {
  // `result` from the columns `first`, `second` and `third`.
  add,
  subtract,
  multiply,
  divide,
  power,
  min,
  max,
  less,
  lessOrEqual,
  equal,
  unequal,
  choose,
  negate,
  abs,
  sqrt,
  exp,
  ln,
  log10,
  sin,
  cos,
  tan,
  /** 0 in place of NaN. */
  orZero,
  /** `first` is a position in a point's row. */
  loadFromRow,
  /** `first` is a position among an element's values. */
  loadFromElement,
  /** Likewise. The centre's coordinate stands there, followed by those of the four Gauss points. */
  loadPlace,
  /** The tensor that starts at `first` in the row gives four columns: von Mises, pressure, triaxiality, Lode. */
  invariants,
  /** Likewise three columns, largest first. */
  principals,
  /** `first` is where a table starts, `second` its number of axes, `third` that of its rows. */
  onGrid,
  atNearestRow,
  /** Fails if the column `result` is not finite, and else stores it at `first` in the row. */
  store,
  /** Fails for a record with fewer than `first` histories. */
  requireHistories,
  /** Fails for an element whose value at `first` is NaN. */
  requireElementValue,
}

export const enum StepSlot {
  kind,
  result,
  first,
  second,
  third,
  count,
}

@unmanaged
export class EquationProgram {
  steps: Ints;
  stepsLength: i32;
  /** Those of constants are filled by the driver. */
  columns: OutReals;
  /** See assembly/equations/look-up.ts. */
  tables: Reals;
  /** By step: the address of the search tree of an `atNearestRow` that has one. */
  trees: Ints;
  /** How many values an element has. */
  elementWidth: i32;
  /** The highest history variable that it assigns. */
  highestHistory: i32;
  /** After a failure: the element's id, and the result or the number of histories that it failed for. */
  faultyId: i32;
  faultyValue: f64;

  @inline
  column(index: i32): OutReals {
    return this.columns.outFrom(index * Strip.rows);
  }
}
