// Batches of *INITIAL_STRESS_ and *INITIAL_STRAIN_ records, of shells, thick shells and solids.

import { Bytes, Ints, isGiven, Optional, OutInts, OutReals } from "../arrays";
import { IdIndex } from "../model/id-index";
import { RecordSlot, RowForm } from "../model/state";
import { isAtCard, isTwentyWide, Next, readIntegerCard, readRun, setAskDriver, widthOf } from "../text/card-reader";
import { cursor } from "../text/cursor";
import { COMMA, findInLine } from "../text/scan";
import { flushInteger } from "../text/uniform-fields";
import { endsWindow, idOf } from "./batches";

/** Which elements' records to keep. Those of no element are kept, so that they can be warned of. */
@unmanaged
export class ElementFilter {
  index: IdIndex;
  /** By position. */
  isChosen: Bytes;
}

export function keepsElement(filter: Optional<ElementFilter>, id: i32): bool {
  if (!isGiven(filter)) return true;
  const element = filter.index.find(id);
  return element < 0 || filter.isChosen[element] !== 0;
}

@unmanaged
export class RecordLimits {
  planePoints: i32;
  layers: i32;
  histories: i32;
  recordValues: i32;
}

@unmanaged
export class StateReader {
  form: RowForm;
  thick: bool;
  solid: bool;
  /** Whether to take records whose last histories are a volume and an energy, and leave those out. */
  dropsVolumes: bool;
  isSet: bool;
  idOffset: i32;
  filter: Optional<ElementFilter>;
  limits: RecordLimits;
  headerFields: i32;
  /** Packed widths: of the header, of one with 8-wide fields, and of the cards of values without and with LARGE. */
  headerWidths: u32;
  narrowHeaderWidths: u32;
  allowsNarrowHeader: bool;
  smallWidths: u32;
  largeWidths: u32;
  /** PyDyna writes the cards with LARGE 20 wide. */
  widestWidths: u32;
  /** Each record gives its id, its line and its slots, with the offset in the batch's values. */
  ids: OutInts;
  idsLength: i32;
  lines: OutInts;
  records: OutInts;
  /** How many values the last batch has. */
  valueCount: i32;
  /** Whether it ended at a record that reaches the end of the window. */
  isCut: bool;
}

function isDigit(at: usize): bool {
  return <u32>load<u8>(at) - 48 < 10;
}

/** OpenRadioss writes headers 8 wide: three whole numbers that end in columns 8, 16 and 24, the last a short one. */
export function isNarrowHeader(): bool {
  const start = cursor.position;
  if (load<u8>(start, 8) !== 32 || !isDigit(start + 15) || load<u32>(start, 16) !== 0x20202020) return false;
  let numbers = 0;
  for (let at = start; at < start + 24; at++) {
    if (!isDigit(at) && load<u8>(at) !== 32) return false;
    if (isDigit(at) && (at === start || !isDigit(at - 1))) numbers++;
  }
  return numbers === 3 && isDigit(start + 7) && isDigit(start + 23);
}

const HEADER = changetype<OutInts>(memory.data(8 * 4, 16));

/** A header's field is -1 already if it is no count. */
function atMost(value: i32, limit: i32): i32 {
  return value <= limit ? value : -1;
}

/** Fills the counts of a record, and returns LARGE; -1 if something is wrong. */
function takeStressHeader(reader: StateReader, record: OutInts): i32 {
  const limits = reader.limits;
  const thick = reader.thick;
  const large = atMost(HEADER[thick ? 4 : 5], 1);
  const hasThermal = !thick && large === 1;
  record[RecordSlot.planePoints] = atMost(HEADER[1], limits.planePoints);
  record[RecordSlot.layers] = atMost(HEADER[2], limits.layers);
  record[RecordSlot.histories] = atMost(HEADER[3], limits.histories);
  record[RecordSlot.tensors] = thick ? 0 : atMost(HEADER[4], limits.histories);
  record[RecordSlot.thermalGroups] = hasThermal ? atMost(HEADER[6], limits.layers) : 0;
  record[RecordSlot.thermalSize] = hasThermal ? atMost(HEADER[7], limits.histories) : 0;
  record[RecordSlot.outerPair] = 0;
  return record[RecordSlot.tensors] % 6 === 0 ? large : -1;
}

function takeStrainHeader(reader: StateReader, record: OutInts): i32 {
  const isPair = reader.thick || reader.isSet || (HEADER[1] === 0 && HEADER[2] === 0);
  record[RecordSlot.planePoints] = isPair ? 1 : atMost(HEADER[1], reader.limits.planePoints);
  record[RecordSlot.layers] = isPair ? 2 : atMost(HEADER[2], reader.limits.layers);
  record[RecordSlot.histories] = 0;
  record[RecordSlot.tensors] = 0;
  record[RecordSlot.thermalGroups] = 0;
  record[RecordSlot.thermalSize] = 0;
  record[RecordSlot.outerPair] = <i32>isPair;
  return reader.thick ? 0 : HEADER[7] !== 0 ? -1 : atMost(HEADER[3], 1);
}

/** IVEFLG of the header read last: so many values follow each point's own. */
let lastDropped = 0;

function takeSolidHeader(reader: StateReader, record: OutInts): i32 {
  const isStress = reader.form.isStress;
  const large = atMost(HEADER[3], 1);
  lastDropped = large === 1 ? atMost(HEADER[4], reader.dropsVolumes ? 2 : 0) : 0;
  record[RecordSlot.planePoints] = isStress ? atMost(HEADER[1], reader.limits.planePoints) : 1;
  record[RecordSlot.layers] = 1;
  record[RecordSlot.histories] = atMost(HEADER[2], large === 1 ? reader.limits.histories : 0) - max(0, lastDropped);
  record[RecordSlot.tensors] = 0;
  record[RecordSlot.thermalGroups] = large === 1 ? atMost(HEADER[6], reader.limits.layers) : 0;
  record[RecordSlot.thermalSize] = large === 1 ? atMost(HEADER[7], reader.limits.histories) : 0;
  record[RecordSlot.outerPair] = 0;
  // A strain's header has only the id.
  for (let field = 1; field < 8 && !isStress; field++) if (HEADER[field] !== 0) return -1;
  return HEADER[5] !== 0 || lastDropped < 0 ? -1 : large;
}

/** A row is made of runs, each of which starts on a new card: the leading values, the histories, and each tensor. */
function readValues(reader: StateReader, record: Ints, large: bool, values: OutReals): bool {
  const widths = !large ? reader.smallWidths : isAtCard() && isTwentyWide() ? reader.widestWidths : reader.largeWidths;
  const perCard = large ? 5 : 8;
  const form = reader.form;
  const histories = record[RecordSlot.histories];
  const tensors = record[RecordSlot.tensors];
  // Thick shells' strain cards have no T.
  const leading = reader.thick && !form.isStress ? 6 : form.leading;
  const rows = record[RecordSlot.planePoints] * record[RecordSlot.layers];
  let to = values;
  // A solid's row is one run without a T. What is dropped of it lands where the next row will be.
  for (let left = reader.solid ? rows : 0; left > 0; left--, to = to.outFrom(leading + histories)) {
    to[form.position] = 0;
    if (readRun(leading - 1 + histories + lastDropped, widths, perCard, to.at(form.tensor)) !== Next.card) return false;
  }
  for (let left = reader.solid ? 0 : rows; left > 0; left--) {
    to[form.position] = 0;
    if (readRun(leading, widths, perCard, to.at(0)) !== Next.card) return false;
    to = to.outFrom(form.leading);
    if (histories > 0 && readRun(histories, widths, perCard, to.at(0)) !== Next.card) return false;
    to = to.outFrom(histories);
    for (let done = 0; done < tensors; done += 6, to = to.outFrom(6))
      if (readRun(6, widths, perCard, to.at(0)) !== Next.card) return false;
  }
  const size = record[RecordSlot.thermalSize];
  for (let left = record[RecordSlot.thermalGroups]; left > 0; left--, to = to.outFrom(size))
    if (readRun(size, widths, perCard, to.at(0)) !== Next.card) return false;
  return true;
}

export const enum RowFault {
  none = -1,
  /** T differs from one in-plane point to the next. */
  unlikeLayers = -2,
  /** The rows must be reordered, and there is no spare space. */
  needsSpace = -3,
}

/**
 * Puts a record's rows into the order with the in-plane index running fastest. Returns a `RowFault`, or the position
 * of a T outside -1 to 1. `spare` has space for the rows, if it is given.
 */
export function orderRows(form: RowForm, record: Ints, values: OutReals, spare: Optional<OutReals>): i32 {
  const planePoints = record[RecordSlot.planePoints];
  const layers = record[RecordSlot.layers];
  const length = form.rowLength(record);
  let isInOrder = true;
  for (let layer = 0, at = form.position; layer < layers; layer++) {
    const position = values[at];
    for (let point = 0; point < planePoints; point++, at += length) {
      if (abs(values[at]) > 1.0001) return at;
      if (values[at] !== position) isInOrder = false;
    }
  }
  if (isInOrder) return RowFault.none;
  if (!isGiven(spare)) return RowFault.needsSpace;
  for (let at = 0; at < planePoints * layers * length; at++) spare[at] = values[at];
  for (let point = 0, from = 0; point < planePoints; point++) {
    for (let layer = 0; layer < layers; layer++, from += length) {
      if (spare[from + form.position] !== spare[layer * length + form.position]) return RowFault.unlikeLayers;
      const to = (layer * planePoints + point) * length;
      for (let at = 0; at < length; at++) values[to + at] = spare[from + at];
    }
  }
  return RowFault.none;
}

/** The header read last in this batch, if it had fixed fields: its text after the id, and that text's length. */
let lastCounts: usize = 0;
let lastLength: usize = 0;
let lastWidths: u32 = 0;
let lastLarge = 0;
const LAST_RECORD = changetype<OutInts>(memory.data(4 * RecordSlot.count, 16));

function isSameText(a: usize, b: usize, length: usize): bool {
  let differences = v128.xor(v128.load(a + length - 16), v128.load(b + length - 16));
  for (let at: usize = 0; at + 16 < length; at += 16)
    differences = v128.or(differences, v128.xor(v128.load(a + at), v128.load(b + at)));
  return !v128.any_true(differences);
}

/** Leaves the counts in LAST_RECORD and LARGE in `lastLarge`, and returns the id as given; -1 if something is wrong. */
function readHeader(reader: StateReader): i32 {
  const start = cursor.position;
  const isNarrow = reader.allowsNarrowHeader && isNarrowHeader();
  const widths = isNarrow ? reader.narrowHeaderWidths : reader.headerWidths;
  const idWidth = widthOf(widths, 0);
  const id = idWidth > 10 ? -1 : flushInteger(start + idWidth, idWidth);
  // Neighbours mostly differ in their ids alone.
  const isKnown = id > 0 && lastCounts !== 0 && lastWidths === widths && start + idWidth + lastLength <= cursor.end;
  if (isKnown && isSameText(start + idWidth, lastCounts, lastLength)) {
    cursor.position += idWidth + lastLength;
    cursor.line++;
    return id;
  }
  lastCounts = 0;
  if (!readIntegerCard(widths, reader.headerFields, HEADER)) return -1;
  if (reader.solid) lastLarge = takeSolidHeader(reader, LAST_RECORD);
  else lastLarge = reader.form.isStress ? takeStressHeader(reader, LAST_RECORD) : takeStrainHeader(reader, LAST_RECORD);
  let signs = lastLarge;
  for (let slot = 0; slot <= RecordSlot.thermalSize; slot++) signs |= LAST_RECORD[slot];
  if (signs < 0 || LAST_RECORD[RecordSlot.planePoints] * LAST_RECORD[RecordSlot.layers] === 0) return -1;
  lastLength = cursor.position - start - idWidth;
  lastWidths = widths;
  // With commas, the first columns need not be the id's.
  if (id > 0 && lastLength >= 16 && findInLine(start, COMMA) === cursor.position - 1) lastCounts = start + idWidth;
  return HEADER[0];
}

/** Returns how many values the record has; 0 if it is the driver's. */
function readRecord(reader: StateReader, index: i32, values: OutReals, space: i32): i32 {
  const id = idOf(readHeader(reader), reader.idOffset);
  if (id === 0) return 0;
  const record = reader.records.outFrom(index * RecordSlot.count);
  const form = reader.form;
  v128.store(record.at(0), v128.load(LAST_RECORD.at(0)));
  v128.store(record.at(4), v128.load(LAST_RECORD.at(4)));
  // The limits of the counts keep this under 2^31.
  const count = form.valueCount(record);
  if (count > min(space - (reader.solid ? lastDropped : 0), reader.limits.recordValues)) return 0;
  reader.ids[index] = id;
  reader.lines[index] = cursor.line;
  if (!readValues(reader, record, lastLarge === 1, values) || endsWindow()) return 0;
  const spare = 2 * count <= space ? values.outFrom(count) : changetype<OutReals>(0);
  return orderRows(form, record, values, spare) === RowFault.none ? count : 0;
}

/** Reads the records that start within `bytes` of the position, as far as they fit. Returns how many it kept. */
export function readRecords(reader: StateReader, bytes: u32, values: OutReals, valuesLength: i32): i32 {
  const start = cursor.position;
  setAskDriver(false);
  reader.isCut = false;
  lastCounts = 0;
  let kept = 0;
  let used = 0;
  while (kept < reader.idsLength && isAtCard() && cursor.position - start < bytes) {
    const position = cursor.position;
    const line = cursor.line;
    const count = readRecord(reader, kept, values.outFrom(used), valuesLength - used);
    if (count === 0) {
      reader.isCut = endsWindow();
      cursor.position = position;
      cursor.line = line;
      break;
    }
    if (!keepsElement(reader.filter, reader.ids[kept])) continue;
    reader.records[kept++ * RecordSlot.count + RecordSlot.offset] = used;
    used += count;
  }
  setAskDriver(true);
  reader.valueCount = used;
  return kept;
}

/** Copies the slots of records whose values start at `offset` in a page. */
export function placeRecords(records: Ints, recordsLength: i32, page: i32, offset: i32, into: OutInts): void {
  for (let at = 0; at < recordsLength; at += RecordSlot.count) {
    v128.store(into.at(at), v128.load(records.at(at)));
    v128.store(into.at(at + 4), v128.load(records.at(at + 4)));
    into[at + RecordSlot.page] = page;
    into[at + RecordSlot.offset] = records[at + RecordSlot.offset] + offset;
  }
}
