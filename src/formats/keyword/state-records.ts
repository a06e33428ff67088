// Reads one record of initial stresses or strains that the kernel has left to the driver, and words its faults.
import { RowFault } from "#kernel-layouts";
import { InputError } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/wording.ts";
import { withScratch } from "../../kernels/scratch.ts";
import { RecordSlot, type RowForm, STRAIN, STRESS } from "../../model/state.ts";
import { type CardLayout, card, numbered, Width } from "./card-layout.ts";
import type { Cards } from "./cards.ts";
import type { RecordBatch } from "./record-table.ts";

function header(names: string): { usual: CardLayout; narrow: CardLayout } {
  return { usual: card(names), narrow: card(names.replace(/[\w-]+/g, "$&:8")) };
}

const STRESS_HEADER = header("EID NPLANE NTHICK NHISV NTENSR LARGE NTHINT NTHHSV");
const THICK_STRESS_HEADER = header("EID NPLANE NTHICK NHISV LARGE");
const STRAIN_HEADER = header("EID NPLANE NTHICK LARGE - - - ILOCAL");
const THICK_STRAIN_HEADER = header("EID");
const SOLID_HEADER = header("EID | NINT NHISV LARGE IVEFLG IALEGP NTHINT NTHHSV");
export const NARROW_VALUES = card(numbered("", 8));
export const WIDE_VALUES = card(numbered("", 5, ":16"));
/** As PyDyna writes them. */
export const WIDEST_VALUES = card(numbered("", 5, ":20"));

const NONE = new Int32Array(0);
export const NO_RECORD: RecordBatch = { ids: NONE, lines: NONE, records: NONE, values: new Float64Array(0) };

type Counts = Record<Exclude<keyof typeof RecordSlot, "page" | "offset" | "count">, number>;

interface Header extends Counts {
  large: boolean;
}

export interface RecordKind {
  readonly form: RowForm;
  readonly thick: boolean;
  readonly solid: boolean;
  readonly isSet: boolean;
}

export function kindOf(keyword: string): RecordKind {
  const form = keyword.includes("_STRESS_") ? STRESS : STRAIN;
  return {
    form,
    thick: keyword.includes("_TSHELL"),
    solid: keyword.includes("_SOLID"),
    isSet: keyword.endsWith("_SET"),
  };
}

/** OpenRadioss writes the narrow one. */
export function headerCards({ form, thick, solid }: RecordKind): typeof STRESS_HEADER {
  if (solid) return SOLID_HEADER;
  if (form === STRESS) return thick ? THICK_STRESS_HEADER : STRESS_HEADER;
  return thick ? THICK_STRAIN_HEADER : STRAIN_HEADER;
}

function checkStressHeader(cards: Cards, values: Float64Array, thick: boolean, into: Header): void {
  into.planePoints = cards.count(values[1], "NPLANE", LIMITS.planePoints);
  into.layers = cards.count(values[2], "NTHICK", LIMITS.layers);
  into.histories = cards.count(values[3], "NHISV", LIMITS.histories);
  into.tensors = thick ? 0 : cards.count(values[4], "NTENSR", LIMITS.histories);
  into.large = cards.count(values[thick ? 4 : 5], "LARGE", 1) === 1;
  into.thermalGroups = thick || !into.large ? 0 : cards.count(values[6], "NTHINT", LIMITS.layers);
  into.thermalSize = thick || !into.large ? 0 : cards.count(values[7], "NTHHSV", LIMITS.histories);
  if (into.tensors % 6 !== 0)
    cards.fail(`NTENSR is ${into.tensors}, but a tensor has six values`, "Correct the header");
}

function checkStrainHeader(cards: Cards, values: Float64Array, thick: boolean, isSet: boolean, into: Header): void {
  into.outerPair = thick || isSet || (values[1] === 0 && values[2] === 0) ? 1 : 0;
  into.planePoints = into.outerPair ? 1 : cards.count(values[1], "NPLANE", LIMITS.planePoints);
  into.layers = into.outerPair ? 2 : cards.count(values[2], "NTHICK", LIMITS.layers);
  into.large = !thick && cards.count(values[3], "LARGE", 1) === 1;
}

/** The last card holds the end of a run of values. Of those, the last `optional` ones may be left out. */
export function checkLastCard(cards: Cards, lastRun: number, layout: CardLayout, optional = 0): void {
  const count = ((lastRun - 1) % layout.names.length) + 1;
  cards.checkLastCard(layout, count, count - optional, true);
}

/** Puts a record's rows into the order with the in-plane index running fastest. Tells what is wrong with its T. */
function orderRows(form: RowForm, record: Int32Array, values: Float64Array): string | undefined {
  const fault = withScratch((scratch) =>
    scratch.wasm.orderRows(form, record, values, scratch.array(Float64Array, values.length)),
  );
  if (fault >= 0) return `has the thickness coordinate ${values[fault]}, outside -1 to 1`;
  return fault === RowFault.none
    ? undefined
    : "has thickness coordinates that differ from one in-plane point to the next";
}

function runsOf(shape: Header, form: RowForm): number[] {
  const runs = [form.leading, shape.histories];
  for (let left = shape.tensors; left > 0; left -= 6) runs.push(6);
  return runs;
}

export function joined(first: Float64Array, second: Float64Array): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** The layout of the cards that come next. */
export function valueCards(cards: Cards, large: boolean): CardLayout {
  if (!large) return NARROW_VALUES;
  return cards.hasCard() && cards.scanner.wasm.isTwentyWide() ? WIDEST_VALUES : WIDE_VALUES;
}

function readValues(cards: Cards, shape: Header, form: RowForm, thick: boolean): Float64Array {
  const layout = valueCards(cards, shape.large);
  if (thick && form === STRAIN) {
    const [...pair] = cards.rows(2, [6], 6, layout);
    checkLastCard(cards, 6, layout);
    return Float64Array.of(...pair.slice(0, 6), 0, ...pair.slice(6), 0);
  }
  const rows = shape.planePoints * shape.layers;
  const length = form.leading + shape.histories + shape.tensors;
  if (rows === 0) cards.fail("NPLANE or NTHICK is 0, so it is open how many cards follow", "Give both counts");
  if (rows * length + shape.thermalGroups * shape.thermalSize > LIMITS.recordValues) {
    cards.fail(`this record has more than ${grouped(LIMITS.recordValues)} values`, "Check its counts");
  }
  const values = cards.rows(rows, runsOf(shape, form), length, layout);
  if (shape.thermalGroups * shape.thermalSize === 0) {
    checkLastCard(cards, shape.tensors ? 6 : shape.histories || form.leading, layout, shape.outerPair);
    return values;
  }
  const all = joined(values.slice(), cards.rows(shape.thermalGroups, [shape.thermalSize], shape.thermalSize, layout));
  checkLastCard(cards, shape.thermalSize, layout);
  return all;
}

/** The record, or none if `keeps` says so; then only its counts must be right. Its values are lent. */
export function readRecord(cards: Cards, idOffset: number, keeps: (id: number) => boolean): RecordBatch {
  const kind = kindOf(cards.keyword);
  const { form, thick, isSet } = kind;
  const { usual, narrow } = headerCards(kind);
  const given = cards.numbers(cards.mode === Width.standard && cards.scanner.wasm.isNarrowHeader() ? narrow : usual);
  const header = {
    large: false,
    planePoints: 0,
    layers: 0,
    histories: 0,
    tensors: 0,
    thermalGroups: 0,
    thermalSize: 0,
    outerPair: 0,
  };
  if (form === STRESS) checkStressHeader(cards, given, thick, header);
  else checkStrainHeader(cards, given, thick, isSet, header);
  const [id, at] = [cards.id(given[0], "EID", idOffset), cards.place];
  if (!keeps(id)) {
    cards.heedless(() => readValues(cards, header, form, thick));
    return NO_RECORD;
  }
  if (form === STRAIN && !thick && given[7] !== 0)
    cards.fail("ILOCAL asks for strains in the element frame", "Write them in the global frame");
  const values = readValues(cards, header, form, thick);
  const { large, ...counts } = header;
  const records = new Int32Array(RecordSlot.count);
  for (const [name, count] of Object.entries(counts)) records[RecordSlot[name as keyof Counts]] = count;
  const problem = orderRows(form, records, values);
  if (!problem) return { ids: Int32Array.of(id), lines: Int32Array.of(at.line ?? 0), records, values };
  const subject = `the ${form.name} record of ${isSet ? "set" : "element"} ${id - idOffset}`;
  throw new InputError(at, `${subject} ${problem}`, "Check that its header's counts and LARGE match its cards");
}
