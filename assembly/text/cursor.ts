/** Where a reader stands in its window of whole lines, and how its numbers are spelled. */
@unmanaged
export class Cursor {
  position: usize;
  /** The end of the window's whole lines. */
  end: usize;
  /** How many lines lie behind the position. */
  line: i32;
  /** The end of the next line's text, after `measureLine`. */
  textEnd: usize;
  /** A blank field is 0, and `2.0-3` is 0.002. */
  fortran: bool;
  /** A character code. */
  decimalMark: i32;
  /** Whether a number may need more than ten digits to be written back unchanged. Only the driver clears it. */
  sawLongNumber: bool;
}

/** The reader that the text kernels serve. Several take turns, as a file and its includes do. */
export let cursor = changetype<Cursor>(0);

export function setCursor(next: Cursor): void {
  cursor = next;
}
