// What a morph leaves behind. The figures are part of the package's declarations, so this file imports nothing.

export interface MorphFigures {
  /** How far the morph moved any node of the source, after the rigid move. */
  readonly maxDisplacement: number;
  /** Between the bent source and the target, where they overlap. */
  readonly rmsDistance: number;
  /** The largest change of a length in any element of the source, as a share: 0.01 is 1%. */
  readonly maxStretch: number;
}

export interface Bending {
  /** x y z for each node. */
  readonly displacements: Float64Array;
  /** For each element, its rotation by rows. */
  readonly turns: Float64Array;
}
