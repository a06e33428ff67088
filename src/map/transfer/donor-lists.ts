/** For each target in-plane point, any number of source points whose weighted mean it takes. */
export interface DonorLists {
  /** By target point, numbered as a pairing does, and then the end. A point with an empty list keeps its pairing. */
  readonly start: Int32Array;
  /** The source element times 4, plus its in-plane point. */
  readonly places: Int32Array;
  /** Positive, of any sum. */
  readonly weights: Float64Array;
}
