// Lays out fixed-width cards from integers and from the 16-byte slots that print-number.ts filled.
// The output needs 16 spare bytes.
import { printInteger } from "./print-integer";

/** A step is two i32. The first is one of these, or an integer's width. */
export const enum Step {
  character,
  real,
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
      slot += 16;
      v128.store(at, v128.load(slot - argument));
      at += argument;
    } else at = inline.always(printInteger(at, argument, kind));
  }
  return at;
}
