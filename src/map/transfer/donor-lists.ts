/** For each target point, any number of source points whose weighted mean it takes. */
export interface DonorLists {
  /**
   * By target point, numbered as a pairing does, and then the end. A point with an empty list keeps its pairing.
   * With `firstRows`, by row, and no list of a mapped element is empty.
   */
  readonly start: Int32Array;
  /** The source element times 4, plus its in-plane point. For a solid source, times 8. */
  readonly places: Int32Array;
  /** Of any sum but 0. They are positive, unless there are `meanWeights`. */
  readonly weights: Float64Array;
  /**
   * For a shell target whose layers have donors of their own: where each element's rows start, and then the end.
   * The in-plane index runs fastest. Strains at the two outermost points have two rows.
   */
  readonly firstRows?: Int32Array;
  /** For a solid target and a shell source, by list: T, on the side of the normal of the pairing's donor. */
  readonly positions?: Float64Array;
  /**
   * Between shells and solids, by list: the unit normal of the plane that the solid has there, which is its side of
   * the turn into the target's plane. Its sign does not count. Zeros for no turn.
   */
  readonly planes?: Float64Array;
  /**
   * For moving least squares, positive weights of a mean over the same donors. A scalar is cut to the donors' range, a
   * tensor's step from that mean is no longer than the farthest donor's, and directions take these weights.
   */
  readonly meanWeights?: Float64Array;
}
