// Text on its way to a file.
import { OutBytes } from "../arrays";
import { placeField } from "../text/card-writer";
import { slotBytes } from "../text/fit-number";
import { printNumbers } from "../text/print-number";

@unmanaged
export class Printout {
  text: OutBytes;
  textLength: i32;
  /** How much of `text` is filled. */
  length: i32;
  /** How many values were to stay unchanged and had to be rounded. */
  rounded: i32;
  /** Whether a value was too large to be printed. The text is then of no use. */
  overflowed: bool;
}

/** Every field of the long format is so wide. */
export const LONG = 20;

/** Numbers are printed so many at a time, which stay in the fastest cache until they are laid out. */
export const CHUNK = 512;
export const SLOTS = memory.data(20 * (CHUNK + 10), 16);
/** For values that must all read back the same. */
export const ALL_UNCHANGED = memory.data(CHUNK + 4, 16);

/** Fills `SLOTS` with up to CHUNK values. Returns the position of the first that overflowed; -1 for none. */
export function fillSlots(out: Printout, values: usize, count: i32, width: i32, unchanged: usize): i32 {
  if (unchanged === ALL_UNCHANGED && load<u8>(unchanged) === 0) memory.fill(unchanged, 1, CHUNK + 4);
  const rounded = printNumbers(values, count, width, unchanged, SLOTS);
  if (rounded >= 0) out.rounded += rounded;
  else out.overflowed = true;
  return rounded >= 0 ? -1 : -1 - rounded;
}

/** Copies the last `width` bytes of a slot, and returns their end. */
export function placeSlot(at: usize, slot: i32, width: i32): usize {
  return inline.always(placeField(at, SLOTS + slotBytes(width) * (slot + 1), width));
}
