// Reads LS-DYNA cards, fixed or comma-separated, from a window of whole lines.
// A card's field widths come as two bits a field, lowest first: 0 is 8 columns, 1 is 10, 2 is 16, 3 is 20.

import { Ints, OutInts, OutReals } from "../arrays";
import { resolveField } from "../host";
import { cursor } from "./cursor";
import { isBlank, parseKnownShape, parseNumber } from "./parse-number";
import { COMMA, findInLine, findLineFeed, LINE_FEED, RETURN, TAB, textEnd } from "./scan";
import { BLANKS, flushInteger, learnRealShape, readTwoIntegers, readUniformReals } from "./uniform-fields";

/** What the cursor stands at, or why a card was not read. */
export const enum Next {
  card,
  blankLine,
  keyword,
  encrypted,
  endOfWindow,
  /** It has tabs between its values, or a number that may run over the border of two fields. */
  odd,
  notPlain,
}

const DOLLAR: u8 = 36;
const STAR: u8 = 42;
const UNDERSCORE: u8 = 95;
const CARD_COLUMNS: usize = 80;
const BYTE_ORDER_MARK: u32 = 0xbfbbef;
const DASHES_AND_BEG: u64 = 0x4745422d2d2d2d2d; // "-----BEG"

/** Start and end address of each field of the card split last. */
const BOUNDS = memory.data(16 * 8, 16);

let askDriver = true;

/** While off, a field that is no plain number makes a card Next.notPlain, and the driver does not hear of it. */
export function setAskDriver(ask: bool): void {
  askDriver = ask;
}

export function boundsAddress(): usize {
  return BOUNDS;
}

function moveToLine(start: usize): void {
  cursor.position = start;
  cursor.line++;
}

export function widthOf(widths: u32, field: i32): usize {
  return (0x14100a08 >> (((widths >> (2 * field)) & 3) * 8)) & 0xff;
}

export function passLine(): void {
  moveToLine(findLineFeed(cursor.position) + 1);
}

function isCapital(character: u8): bool {
  return <u32>character - 65 < 26;
}

function afterBlanks(start: usize): usize {
  let at = start;
  while (isBlank(load<u8>(at)) || load<u8>(at) === RETURN) at++;
  return at;
}

/** An indented star may also start a title. A keyword is in capitals, has an underscore, or is a well-known word. */
function isKeywordName(start: usize): bool {
  if (isCapital(load<u8>(start)) && isCapital(load<u8>(start + 1)) && isCapital(load<u8>(start + 2))) return true;
  let end = start;
  while (isCapital(load<u8>(end) & 223)) end++;
  if (end - start < 3) return false;
  if (load<u8>(end) === UNDERSCORE) return true;
  if (load<u8>(afterBlanks(end)) !== LINE_FEED) return false;
  const head = load<u32>(start) & (end - start === 3 ? 0xdfdfdf : 0xdfdfdfdf);
  // END, NODE, PART, PARAmeter, INCLude
  return head === 0x444e45 || head === 0x45444f4e || head === 0x54524150 || head === 0x41524150 || head === 0x4c434e49;
}

/** Passes comment lines and tells what comes next. */
export function peekLine(): i32 {
  let start = cursor.position;
  for (; start < cursor.end; start = cursor.position) {
    if (load<u8>(start) === DOLLAR) passLine();
    // Files that were joined keep their marks.
    else if ((load<u32>(start) & 0xffffff) === BYTE_ORDER_MARK) cursor.position = start + 3;
    else break;
  }
  if (start >= cursor.end) return Next.endOfWindow;
  const at = inline.always(afterBlanks(start));
  const first = load<u8>(at);
  if (first === LINE_FEED || first === DOLLAR || first === 26) return Next.blankLine;
  // A row of stars is a Fortran overflow, not a keyword.
  if (first === STAR && (at === start ? isCapital(load<u8>(at + 1) & 223) : isKeywordName(at + 1))) return Next.keyword;
  return load<u64>(start) === DASHES_AND_BEG ? Next.encrypted : Next.card;
}

/** Notes where the current line's text ends, for the driver to read it. */
export function measureLine(): void {
  const start = cursor.position;
  cursor.textEnd = textEnd(start, findLineFeed(start));
}

/** Moves on to the next keyword, encrypted block or the end of the window. */
export function skipCards(): i32 {
  let next = peekLine();
  for (; next <= Next.blankLine; next = peekLine()) passLine();
  return next;
}

/** A comma card may run past column 80. What starts there is a remark if a value cannot reach it over the blanks. */
function endOfCommaCard(start: usize, end: usize): usize {
  const limit = start + CARD_COLUMNS;
  if (end <= limit || !isBlank(load<u8>(limit - 1)) || findInLine(start, 60) < limit) return end;
  let before = limit - 1;
  while (before > start && isBlank(load<u8>(before))) before--;
  const commaBetween = load<u8>(before) === COMMA || load<u8>(afterBlanks(limit)) === COMMA;
  return commaBetween && limit - before <= 21 ? end : limit;
}

function splitAtCommas(start: usize, end: usize, count: i32): void {
  let at = start;
  for (let field = 0; field < count; field++) {
    let stop = at;
    if (at < end) {
      while (isBlank(load<u8>(stop))) stop++;
      if (load<u8>(stop) === 60) stop = findInLine(stop, 62); // Commas inside <...> belong to an expression.
      stop = min(findInLine(stop, COMMA), end);
    }
    store<usize>(BOUNDS + <usize>field * 8, at);
    store<usize>(BOUNDS + <usize>field * 8, stop, 4);
    at = min(stop + 1, end);
  }
}

/** Whether the text between two addresses is a number. The cursor hears nothing of it. */
function isNumber(start: usize, end: usize): bool {
  const sawLongNumber = cursor.sawLongNumber;
  const value = parseNumber(start, end);
  cursor.sawLongNumber = sawLongNumber;
  return !isNaN(value);
}

/** Whether the text on both sides of a field's end makes one number, which stops short of the next field's end. */
function runsOver(start: usize, border: usize, nextWidth: usize, end: usize): bool {
  if (border >= end || isBlank(load<u8>(border)) || isBlank(load<u8>(border - 1))) return false;
  let stop = border;
  while (stop < min(end, border + nextWidth) && !isBlank(load<u8>(stop))) stop++;
  return stop < border + nextWidth && isNumber(start, stop);
}

function hasNumberOverBorder(start: usize, end: usize, widths: u32, count: i32): bool {
  for (let field = 0, at = start; field < count; field++) {
    const border = at + widthOf(widths, field);
    // Old decks number their cards in the eight columns after the 80th.
    const nextWidth =
      field + 1 < count ? widthOf(widths, field + 1) : border - start === CARD_COLUMNS ? 8 : border - at;
    if (runsOver(at, border, nextWidth, end)) return true;
    at = border;
  }
  return false;
}

/** Whether each field is blank, or has a number that ends with it. */
function isFlushRight(start: usize, end: usize, width: usize): bool {
  for (let at = start; at < end; at += width) {
    if (afterBlanks(at) < at + width && (isBlank(load<u8>(at + width - 1)) || !isNumber(at, at + width))) return false;
  }
  return true;
}

/** Whether the next line has numbers flush right in fields of 20 columns, which 16 columns would part wrongly. */
export function isTwentyWide(): bool {
  const start = cursor.position;
  // Most lines are settled by a number that ends in column 16.
  if (<u32>load<u8>(start, 15) - 48 < 10 && (load<u8>(start, 16) === 32 || load<u8>(start, 16) === 45)) return false;
  let end = textEnd(start, findInLine(start, DOLLAR));
  while (end > start && isBlank(load<u8>(end - 1))) end--;
  if (end === start || (end - start) % 20 !== 0 || end - start > 100) return false;
  // Full fields that touch can make numbers both ways, and then the standard counts.
  return isFlushRight(start, end, 20) && !(end - start === 80 && isFlushRight(start, end, 16));
}

/**
 * Finds the bounds of the next card's fields and passes the card. Fields that the line lacks are empty. An odd card is
 * left to the driver.
 */
export function splitCard(widths: u32, count: i32): i32 {
  const next = peekLine();
  if (next > Next.blankLine) return next;
  const start = cursor.position;
  const stop = findInLine(start, DOLLAR);
  const end = next === Next.blankLine ? start : textEnd(start, stop);
  let columns: usize = 0;
  for (let field = 0; field < count; field++) {
    store<usize>(BOUNDS + <usize>field * 8, min(start + columns, end));
    columns += widthOf(widths, field);
    store<usize>(BOUNDS + <usize>field * 8, min(start + columns, end), 4);
  }
  // A comma beyond the card's own fields is in a remark.
  const reach = min(end, start + max<usize>(columns, 21));
  const tab = findInLine(start, TAB);
  if (findInLine(start, COMMA) < reach) splitAtCommas(start, endOfCommaCard(start, end), count);
  else if (tab < min(end, start + columns) && afterBlanks(tab) < end) return Next.odd;
  else if (hasNumberOverBorder(start, end, widths, count)) return Next.odd;
  moveToLine(findLineFeed(stop) + 1);
  return Next.card;
}

/** The start of the next line if `at` is a line end; else 0, which less 1 lies past any window. */
function afterLineEnd(at: usize): usize {
  if (load<u8>(at) === LINE_FEED) return at + 1;
  return load<u16>(at) === 0x0a0d ? at + 2 : 0;
}

/**
 * Reads a line of whole fields of known shapes, and returns the next line's start; else 0. A known shape holds
 * no comma, comment or line end, so the line needs no scan of its own.
 */
function readPlainCard(start: usize, widths: u32, count: i32, out: usize): usize {
  let at = start;
  let field = 0;
  for (; field < count && load<u8>(at) > RETURN; field++) {
    let width = inline.always(widthOf(widths, field));
    if (width === 20) {
      if (load<u32>(at) !== 0x20202020) return 0;
      at += 4;
      width = 16;
    }
    const value = inline.always(parseKnownShape(at, width));
    if (isNaN(value)) return 0;
    // A value that is not flush right, and touches the one before, may be its tail.
    if (load<u8>(at + width - 1) === 32 && field > 0 && load<u8>(at) !== 32 && load<u8>(at - 1) !== 32) return 0;
    store<f64>(out + <usize>field * 8, value);
    at += width;
  }
  for (; field < count; field++) store<f64>(out + <usize>field * 8, 0);
  return inline.always(afterLineEnd(at));
}

/** As readPlainCard, for numbers with commas between them. */
function readCommaCard(start: usize, count: i32, out: usize): usize {
  let at = start;
  for (let field = 0; field < count; field++) {
    const stop = inline.always(findInLine(at, COMMA));
    const last = load<u8>(stop) === LINE_FEED;
    const length = stop - at - <usize>(last && load<u8>(stop - 1) === RETURN);
    if (length > 16 || (last && field === 0)) return 0;
    const value = inline.always(parseKnownShape(at, length));
    if (isNaN(value)) return 0;
    store<f64>(out + <usize>field * 8, value);
    at = stop + 1;
    if (!last) continue;
    for (field++; field < count; field++) store<f64>(out + <usize>field * 8, 0);
    return at;
  }
  return 0;
}

function readAnyCard(widths: u32, count: i32, out: usize): i32 {
  const next = splitCard(widths, count);
  if (next !== Next.card) return next;
  for (let field = 0; field < count; field++) {
    const start = load<usize>(BOUNDS + <usize>field * 8);
    const end = load<usize>(BOUNDS + <usize>field * 8, 4);
    const value = parseNumber(start, end);
    if (isNaN(value) && !askDriver) return Next.notPlain;
    store<f64>(out + <usize>field * 8, isNaN(value) ? resolveField(start, end, field) : value);
  }
  return Next.card;
}

/** Reads the next card's `count` numbers into `out`. Returns Next.card, or what stands there in place of a card. */
export function readCard(widths: u32, count: i32, out: usize): i32 {
  const start = cursor.position;
  if (start >= cursor.end) return Next.endOfWindow;
  let next = inline.always(readPlainCard(start, widths, count, out));
  if (next === 0) next = readCommaCard(start, count, out);
  if (next === 0) return readAnyCard(widths, count, out);
  inline.always(moveToLine(next));
  return Next.card;
}

/** Cards in a row that did not have the shape of reals learnt last. */
let misses = 0;

/** The shape is learnt anew after 2, 4, 8 ... misses, so that a file without one costs little. */
function noteMiss(start: usize, width: usize): void {
  misses++;
  if (width <= 16 && misses > 1 && (popcnt(misses) === 1 || (misses & 1023) === 0)) learnRealShape(start, width);
}

/** Reads `count` values of one width, from a new card on and over as many cards as they need. */
export function readRun(count: i32, widths: u32, perCard: i32, out: usize): Next {
  const width = inline.always(widthOf(widths, 0));
  for (let left = count, to = out; left > 0; left -= perCard, to += <usize>perCard * 8) {
    const fields = min(left, perCard);
    const start = cursor.position;
    const next = inline.always(afterLineEnd(start + <usize>fields * width));
    if (next - 1 < cursor.end && inline.always(readUniformReals(start, fields, width, to))) {
      inline.always(moveToLine(next));
      misses = 0;
      continue;
    }
    noteMiss(start, width);
    const found = readCard(widths, fields, to);
    if (found !== Next.card) return found;
  }
  return Next.card;
}

/** The start of the next line, if this one has just whole numbers flush right in their fields; else 0. */
function readFlushIntegers(widths: u32, count: i32, out: OutInts): usize {
  let at = cursor.position;
  let field = 0;
  if (widths === 0)
    for (; field + 2 <= count && inline.always(readTwoIntegers(at, out.at(field))); field += 2) at += 16;
  for (; field < count && load<u8>(at) > RETURN; field++) {
    const width = inline.always(widthOf(widths, field));
    at += width;
    out[field] = width > 10 ? -1 : inline.always(flushInteger(at, width));
    if (out[field] < 0) return 0;
  }
  for (; field < count; field++) out[field] = 0;
  return inline.always(afterLineEnd(at));
}

const NUMBERS = changetype<OutReals>(memory.data(16 * 8, 16));

/** Reads the next card into i32, with -1 for each number that is not a whole one from 0 on. False for no card. */
export function readIntegerCard(widths: u32, count: i32, out: OutInts): bool {
  const next = inline.always(readFlushIntegers(widths, count, out));
  if (next - 1 < cursor.end) {
    inline.always(moveToLine(next));
    return true;
  }
  if (readCard(widths, count, NUMBERS.at(0)) !== Next.card) return false;
  for (let field = 0; field < count; field++) {
    const value = NUMBERS[field];
    out[field] = value >= 0 && value <= i32.MAX_VALUE && value === floor(value) ? <i32>value : -1;
  }
  return true;
}

/** Reads a card that has a whole number and `count` uniform reals, and ends there. Returns that number; else -1. */
export function readIdAndReals(widths: u32, count: i32, out: usize): i32 {
  const idWidth = inline.always(widthOf(widths, 0));
  const width = inline.always(widthOf(widths, 1));
  const start = cursor.position + idWidth;
  const id = idWidth > 10 ? -1 : inline.always(flushInteger(start, idWidth));
  const next = inline.always(afterLineEnd(start + <usize>count * width));
  if (id < 0 || next - 1 >= cursor.end) return -1;
  if (!inline.always(readUniformReals(start, count, width, out))) {
    noteMiss(start, width);
    return -1;
  }
  misses = 0;
  inline.always(moveToLine(next));
  return id;
}

/** Passes comment lines, and tells whether a card comes next. A digit after blanks settles it at once. */
export function isAtCard(): bool {
  const start = cursor.position;
  const blanks = ctz(~i8x16.bitmask(i8x16.eq(v128.load(start), v128.load(BLANKS))));
  return (<u32>load<u8>(start + blanks) - 48 < 10 && start < cursor.end) || peekLine() === Next.card;
}

/** Reads `rows` rows, each made of the same runs. */
export function readRows(rows: i32, runs: Ints, runsLength: i32, widths: u32, perCard: i32, out: usize): Next {
  for (let row = 0, to = out; row < rows; row++) {
    for (let run = 0; run < runsLength; to += <usize>runs[run++] * 8) {
      const found = readRun(runs[run], widths, perCard, to);
      if (found !== Next.card) return found;
    }
  }
  return Next.card;
}
