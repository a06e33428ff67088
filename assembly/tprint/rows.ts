// The lines of numbers in LS-DYNA's text tprint. Lines of text are the driver's.
import { OutInts, OutReals } from "../arrays";
import { cursor } from "../text/cursor";
import { isBlank, parseNumber } from "../text/parse-number";
import { findLineFeed, LINE_FEED, RETURN } from "../text/scan";

const SPACE: u8 = 32;
const MINUS: u8 = 45;

function isDigit(character: u8): bool {
  return <u32>character - 48 < 10;
}

function afterBlanks(start: usize): usize {
  let at = start;
  while (isBlank(load<u8>(at))) at++;
  return at;
}

function passLineAt(at: usize): void {
  cursor.position = findLineFeed(at) + 1;
  cursor.line++;
}

/** Reads rows that start with a node's id and its temperature, up to any other line. Returns their number. */
export function readTprintRows(ids: OutInts, idsLength: i32, values: OutReals): i32 {
  let count = 0;
  for (; count < idsLength && cursor.position < cursor.end; count++) {
    let at = afterBlanks(cursor.position);
    let id: u64 = 0;
    while (isDigit(load<u8>(at)) && id <= <u64>i32.MAX_VALUE) id = 10 * id + load<u8>(at++) - 48;
    if (id === 0 || id > <u64>i32.MAX_VALUE || !(isBlank(load<u8>(at)) || load<u8>(at) === MINUS)) break;
    const start = afterBlanks(at);
    let end = start;
    while (load<u8>(end) > SPACE) end++;
    // A temperature that is missing would let the first flux pass for it, which stands a whole field further on.
    if (end === start || start - at > 11) break;
    const value = parseNumber(start, end);
    if (isNaN(value)) break;
    ids[count] = <i32>id;
    values[count] = value;
    passLineAt(end);
  }
  return count;
}

/** Passes the lines that are empty or start with a number. */
export function passNumberLines(): void {
  while (cursor.position < cursor.end) {
    const at = afterBlanks(cursor.position);
    const first = load<u8>(at);
    if (!isDigit(first) && first !== MINUS && first !== LINE_FEED && first !== RETURN) return;
    passLineAt(at);
  }
}
