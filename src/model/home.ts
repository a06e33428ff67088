/** How wide the fields of a file are. */
export type Widths = "standard" | "i10" | "long";

/** What a result must respect if it is to take a model's place in the file that it came from. */
export interface Home {
  /** Those that a file may inherit there. */
  readonly widths: Widths;
  /** Present if the file goes on to move the nodes: where they lie before that. */
  readonly unmovedXyz?: Float64Array;
}
