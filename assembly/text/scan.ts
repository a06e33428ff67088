// The text in memory always ends with a line feed and has 32 readable bytes after it.

export const TAB: u8 = 9;
export const LINE_FEED: u8 = 10;
export const RETURN: u8 = 13;
export const COMMA: u8 = 44;

/** Address of the first `character` or line feed at or after `start`. */
export function findInLine(start: usize, character: u8): usize {
  const wanted = i8x16.splat(character);
  const lineFeeds = i8x16.splat(LINE_FEED);
  let at = start;
  let found = 0;
  do {
    const text = v128.load(at);
    found = i8x16.bitmask(v128.or(i8x16.eq(text, wanted), i8x16.eq(text, lineFeeds)));
    at += 16;
  } while (found === 0);
  return at - 16 + ctz(found);
}

export function findLineFeed(start: usize): usize {
  return inline.always(findInLine(start, LINE_FEED));
}

/** The end of a line's text, given its line feed. */
export function textEnd(start: usize, lineFeed: usize): usize {
  let end = lineFeed;
  while (end > start && load<u8>(end - 1) === RETURN) end--;
  return end;
}
