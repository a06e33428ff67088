// Lays out fixed-width cards from integers and from the slots that print-number.ts filled.
// The output needs 16 spare bytes.
import { slotBytes } from "./fit-number";
import { printInteger } from "./print-integer";

/** A step is two i32. The first is one of these, or an integer's width. */
export const enum Step {
  character,
  real,
}

/** Copies the field with which a slot ends, and returns its end. */
export function placeField(at: usize, slotEnd: usize, width: i32): usize {
  v128.store(at, v128.load(slotEnd - width));
  if (width > 16) store<u32>(at, load<u32>(slotEnd - 4), 16);
  return at + width;
}

/** Runs (kind, argument) steps: a character, the next slot at a width, or an integer. Returns the text's end. */
export function layOutSteps(steps: usize, count: i32, slots: usize, out: usize): usize {
  let at = out;
  let slot = slots;
  for (let step = steps; step < steps + <usize>count * 8; step += 8) {
    const kind = load<i32>(step);
    const argument = load<i32>(step, 4);
    if (kind === Step.character) store<u8>(at++, <u8>argument);
    else if (kind === Step.real) {
      slot += slotBytes(argument);
      at = inline.always(placeField(at, slot, argument));
    } else at = inline.always(printInteger(at, argument, kind));
  }
  return at;
}
