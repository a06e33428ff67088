// Copies a text, and changes some of its lines on the way.
import { Bytes, Ints, OutBytes } from "../arrays";
import { findLineFeed, LINE_FEED, RETURN } from "../text/scan";

const DOLLAR: u8 = 36;

/**
 * From `line` on, an edit drops up to so many `cards` before the line `until`, and then adds its text, which ends at
 * `textEnd`. Comment lines are never dropped. Edits rise by their lines; those past the end of the text count there.
 */
export const enum EditSlot {
  line,
  cards,
  until,
  textEnd,
  count,
}

/** Why `spliceLines` stopped. */
export const enum SpliceStop {
  needsInput,
  needsEdits,
  isFull,
  isDone,
}

const enum Fate {
  open,
  copied,
  dropped,
}

@unmanaged
export class Splice {
  input: Bytes;
  /** The input with a line feed at each line's end, and one after its last byte. */
  guide: Bytes;
  filled: i32;
  position: i32;
  out: OutBytes;
  outLength: i32;
  written: i32;
  /** Whether the lines of the edits get a return before their line feed, and those of the input. */
  editsGetReturns: bool;
  inputGetsReturns: bool;
  isLastInput: bool;
  areLastEdits: bool;
  line: i32;
  /** The `Fate` of the line that is under way. */
  fate: i32;
  /** Whether what is written so far ends inside a line. */
  isInLine: bool;
  /** The edit that is due next, and the cards that it has dropped. */
  edit: i32;
  dropped: i32;
}

function endLine(splice: Splice, getsReturn: bool): void {
  if (getsReturn) splice.out[splice.written++] = RETURN;
  splice.out[splice.written++] = LINE_FEED;
  splice.isInLine = false;
}

function addText(splice: Splice, text: Bytes, start: i32, end: i32): bool {
  if (splice.written + 2 * (end - start + 1) > splice.outLength) return false;
  if (splice.isInLine) endLine(splice, splice.editsGetReturns);
  for (let at = start; at < end; at++) {
    if (text[at] === LINE_FEED) endLine(splice, splice.editsGetReturns);
    else splice.out[splice.written++] = text[at];
  }
  return true;
}

/** As far as the input has the line. */
function passLine(splice: Splice): bool {
  const start = splice.position;
  const lineFeed = <i32>(findLineFeed(splice.guide.at(start)) - splice.guide.at(0));
  const ends = lineFeed < splice.filled;
  const end = ends ? lineFeed + 1 : lineFeed;
  if (splice.fate === Fate.copied) {
    if (splice.written + end - start + 1 > splice.outLength) return false;
    const addsReturn = ends && splice.inputGetsReturns;
    const count = (addsReturn ? lineFeed : end) - start;
    memory.copy(splice.out.at(splice.written), splice.input.at(start), count);
    splice.written += count;
    splice.isInLine = !ends;
    if (addsReturn) endLine(splice, true);
  }
  splice.position = end;
  if (!ends) return true;
  splice.line++;
  splice.fate = Fate.open;
  return true;
}

export function spliceLines(splice: Splice, edits: Ints, editsLength: i32, text: Bytes): SpliceStop {
  while (true) {
    const isEmpty = splice.position === splice.filled;
    const isAtEnd = isEmpty && splice.isLastInput;
    if (splice.fate === Fate.open || isAtEnd) {
      const hasEdit = splice.edit * EditSlot.count < editsLength;
      if (!hasEdit && !splice.areLastEdits) return SpliceStop.needsEdits;
      const edit = edits.from(splice.edit * EditSlot.count);
      const isDue = hasEdit && (isAtEnd || splice.line >= edit[EditSlot.line]);
      if (isDue && (isAtEnd || splice.dropped === edit[EditSlot.cards] || splice.line >= edit[EditSlot.until])) {
        const start = splice.edit === 0 ? 0 : edit[EditSlot.textEnd - EditSlot.count];
        if (!addText(splice, text, start, edit[EditSlot.textEnd])) return SpliceStop.isFull;
        splice.edit++;
        splice.dropped = 0;
        continue;
      }
      if (isEmpty) return isAtEnd ? SpliceStop.isDone : SpliceStop.needsInput;
      splice.fate = isDue && splice.guide[splice.position] !== DOLLAR ? Fate.dropped : Fate.copied;
      if (splice.fate === Fate.dropped) splice.dropped++;
    }
    if (isEmpty) return SpliceStop.needsInput;
    if (!passLine(splice)) return SpliceStop.isFull;
  }
}
