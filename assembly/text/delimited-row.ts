import { parseKnownShape, parseNumber } from "./parse-number";
import { LINE_FEED, RETURN } from "./scan";

/** A bit for each of 32 characters that ends a cell. */
function cellEnds(at: usize, separators: v128): u32 {
  const lineFeeds = i8x16.splat(LINE_FEED);
  const first = v128.load(at);
  const second = v128.load(at, 16);
  return (
    i8x16.bitmask(v128.or(i8x16.eq(first, separators), i8x16.eq(first, lineFeeds))) |
    (i8x16.bitmask(v128.or(i8x16.eq(second, separators), i8x16.eq(second, lineFeeds))) << 16)
  );
}

/**
 * Reads one line of plain numbers, a single `separator` between each two, and returns how many it has.
 * Returns -1 for any other line (text, quotes, an empty cell, over `capacity` cells): that one is the driver's.
 */
export function readDelimitedRow(start: usize, separator: i32, out: usize, capacity: i32): i32 {
  const separators = i8x16.splat(<i8>separator);
  let at = start;
  // The ends of several cells are found at once, so that no cell waits for the one before.
  let scanned = start;
  let ends = inline.always(cellEnds(scanned, separators));
  for (let count = 0; count < capacity; count++) {
    while (ends === 0) {
      scanned += 32;
      ends = inline.always(cellEnds(scanned, separators));
    }
    const stop = scanned + ctz(ends);
    ends &= ends - 1;
    const last = load<u8>(stop) === LINE_FEED;
    const end = stop - <usize>(last && stop > at && load<u8>(stop - 1) === RETURN);
    if (last && end === at) return count; // A separator may close the line.
    let value: f64 = end - at <= 16 ? inline.always(parseKnownShape(at, end - at)) : NaN;
    if (isNaN(value)) {
      value = parseNumber(at, end);
      if (isNaN(value)) return -1;
    }
    store<f64>(out + <usize>count * 8, value);
    if (last) return count + 1;
    at = stop + 1;
  }
  return -1;
}
