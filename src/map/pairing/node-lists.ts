/** For each of the target's points or nodes, any number of source nodes whose weighted mean it takes. */
export interface NodeLists {
  /** Where each list starts, and where the last one ends. One that nothing asks for may be empty. */
  readonly start: Int32Array;
  readonly nodes: Int32Array;
  /** Those of a list add up to 1. Some may be negative, so a value is cut to the range of its donors. */
  readonly weights: Float64Array;
}
