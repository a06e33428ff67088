// Nodal temperatures in a deck: the cards that prescribe them, and their curves. A card that cannot be read keeps its
// error, which is thrown only if a job needs the card.
import { InputError } from "../../base/input-error.ts";
import type { Block } from "./block.ts";
import { card } from "./card-layout.ts";
import { type Axis, type CurveShape, type Entry, type Oddities, Owner } from "./deck-temperatures.ts";

export const TEMPERATURE_KEYWORDS =
  /^((BOUNDARY|INITIAL)_TEMPERATURE_(NODE|SET)|LOAD_THERMAL_((VARIABLE|CONSTANT)(_NODE)?|LOAD_CURVE))$/;
/** All that take an id from the range of curves, tables and functions. The others are lines in space, or name a curve. */
export const CURVE_KEYWORDS = /^DEFINE_(CURVE(?!_(TRIM|DRAWBEAD|BOX|COMPENSATION|FEEDBACK))|TABLE|FUNCTION)(_|$)/;

const PLAIN_CURVE = /^DEFINE_CURVE(_3858|_5434A)?(_TITLE)?$/;
/** A card is a whole curve, so a block may define several. */
const CURVE_IN_A_CARD = /^DEFINE_CURVE_(DUPLICATE|SMOOTH|FLC|STRESS)/;
/** The solver's default of TDEATH is 1e20. */
const NEVER = 1e19;

const CURVE_ID = card("LCID?");
const CURVE = card("LCID? SIDR SFA SFO OFFA OFFO | DATTYP");
const DUPLICATE = card("LCID? RLCID? | SFA SFO OFFA OFFO");
const POINT = card("A:20 O:20");
const OWNER = card("NID");
const INITIAL = card("NID TEMP | LOC");
const BOUNDARY = card("NID TLCID? TMULT | LOC TDEATH TBIRTH");
const CONSTANT_NODE = card("NID T");
const VARIABLE_NODE = card("NID TS TB LCID?");
const LOAD_SETS = card("NSID | NSIDEX BOXID");
const CONSTANT = card("T | TE");
const VARIABLE = card("TS TB LCID? | TSE TBE LCIDE?");

const AS_GIVEN: Axis = { factor: 1, offset: 0 };
const axis = (factor: number, offset: number): Axis =>
  (factor || 1) === 1 && offset === 0 ? AS_GIVEN : { factor: factor || 1, offset };

const curveId = ({ cards, offsets }: Block, value: number): number =>
  value && cards.idOrLabel(value, "LCID", offsets.curve);

/** The result of `read`, after which the same cards are still to be read. */
function peeked<T>({ cards }: Block, read: () => T): T | InputError {
  const { position, line } = cards.scanner;
  const result = cards.attempt(read);
  cards.scanner.rewind(position, line);
  return result;
}

function readShape(block: Block): CurveShape {
  const { cards, deck } = block;
  const isPlain = PLAIN_CURVE.test(cards.keyword);
  const [, second, sfa, sfo, offa, offo, dattyp] = cards.numbers(isPlain ? CURVE : DUPLICATE);
  const [time, value] = [axis(sfa, offa), axis(sfo, offo)];
  if (!isPlain) return { time, value, points: curveId(block, second) };
  const { times, values } = deck.temperatures;
  const start = times.length;
  while (cards.nextContent()) {
    const point = cards.numbers(POINT);
    times.push(point[0]);
    values.push(point[1]);
  }
  return { time, value, points: { start, end: times.length, sidr: second, dattyp } };
}

function readCurveId(block: Block): number {
  const { cards } = block;
  if (!cards.keyword.includes("_MATRIX")) return curveId(block, cards.numbers(CURVE_ID)[0]);
  // Its sign tells rows from columns.
  return curveId(block, cards.valueIn(cards.fields(CURVE_ID)[0].replace(/^-/, ""), "TBID", true));
}

export function readCurve(block: Block): void {
  const { cards, deck, options } = block;
  const { keyword } = cards;
  const { usedCurveIds, curves } = deck.temperatures;
  const hasShape = PLAIN_CURVE.test(keyword) || keyword.startsWith("DEFINE_CURVE_DUPLICATE");
  while (options.temperatures && cards.hasContent()) {
    if (keyword.endsWith("_TITLE")) cards.text();
    if (!cards.nextContent()) return;
    const id = peeked(block, () => readCurveId(block));
    const at = { file: cards.place.file, line: cards.scanner.line + 1 };
    const shape = hasShape ? cards.deferring(() => readShape(block)) : undefined;
    if (id instanceof InputError) {
      const text = `the id of this *${keyword} is not known, so a temperature curve may get the same`;
      deck.caveats.push({ at, text, concerns: "target" });
    } else if (id !== 0) {
      usedCurveIds.add(id);
      curves.set(id, { keyword, at, shape, isRepeated: curves.has(id), timeFactor: 1 });
    }
    if (!CURVE_IN_A_CARD.test(keyword)) return;
    if (cards.scanner.line < at.line) cards.text();
  }
}

type Owned = Pick<Entry, "owner" | "kind">;
/** The entries of one record, and what is odd about them. */
type CardRecord = readonly [entries: readonly Entry[], odd?: Oddities];

const ALL_NODES: Owned = { owner: 0, kind: Owner.set };

function ownerOf({ cards, offsets }: Block, value: number): Owned {
  if (cards.keyword.endsWith("_NODE")) return { owner: cards.id(value, "NID", offsets.node), kind: Owner.node };
  return value === 0 ? ALL_NODES : { owner: cards.id(value, "NSID", offsets.set), kind: Owner.set };
}

function readInitial(block: Block): CardRecord {
  const [owner, base, surface] = block.cards.numbers(INITIAL);
  return [[{ ...ownerOf(block, owner), base }], surface === 0 ? undefined : { isOfSurface: true }];
}

function readBoundary(block: Block): CardRecord {
  const fields = block.cards.numbers(BOUNDARY);
  const [curve, factor, surface, death, birth] = [
    curveId(block, fields[1]),
    fields[2],
    fields[3],
    fields[4],
    fields[5],
  ];
  const { owner, kind } = ownerOf(block, fields[0]);
  const entry = { owner, kind, curve, base: curve === 0 ? factor : 0, factor: curve === 0 ? 0 : factor || 1 };
  const dies = death > 0 && death < NEVER;
  const period = birth > 0 || dies ? { birth, death: dies ? death : Infinity } : undefined;
  const doubt = curve !== 0 && factor === 0 ? "TMULT is blank or 0, and is taken as 1" : undefined;
  return [[entry], period || doubt || surface !== 0 ? { period, doubt, isOfSurface: surface !== 0 } : undefined];
}

function readNodeLoad(block: Block): CardRecord {
  const isConstant = block.cards.keyword.includes("CONSTANT");
  const [owner, second, base, curve] = block.cards.numbers(isConstant ? CONSTANT_NODE : VARIABLE_NODE);
  const values = isConstant ? { base: second } : { factor: second, base, curve: curveId(block, curve) };
  return [[{ ...ownerOf(block, owner), ...values }]];
}

function readSetLoad(block: Block): CardRecord {
  const { cards, offsets } = block;
  const [set, exempt, box] = cards.numbers(LOAD_SETS);
  const at = cards.place;
  const isConstant = cards.keyword.includes("CONSTANT");
  const fields = cards.numbers(isConstant ? CONSTANT : VARIABLE).slice();
  const valuesOf = (which: number): Partial<Entry> =>
    isConstant
      ? { base: fields[which] }
      : { factor: fields[3 * which], base: fields[3 * which + 1], curve: curveId(block, fields[3 * which + 2]) };
  const entries: Entry[] = [{ ...valuesOf(0), ...ownerOf(block, set) }];
  if (exempt !== 0)
    entries.push({ ...valuesOf(1), owner: cards.id(exempt, "NSIDEX", offsets.set), kind: Owner.exempt });
  if (box === 0) return [entries];
  const problem = `meshferry does not apply the BOXID of *${cards.keyword}`;
  return [entries, { fault: new InputError(at, problem, "Give the nodes in the box as a set, and set BOXID to 0") }];
}

function readUniformLoad(block: Block): CardRecord {
  const [curve] = block.cards.numbers(CURVE_ID);
  return [[{ ...ALL_NODES, curve: block.cards.idOrLabel(curve, "LCID", block.offsets.curve), factor: 1 }]];
}

function recordReaderOf(keyword: string): (block: Block) => CardRecord {
  if (keyword.startsWith("INITIAL")) return readInitial;
  if (keyword.startsWith("BOUNDARY")) return readBoundary;
  return keyword.endsWith("_NODE") ? readNodeLoad : keyword.endsWith("_CURVE") ? readUniformLoad : readSetLoad;
}

export async function readTemperatureCards(block: Block): Promise<void> {
  const { cards, deck, options } = block;
  if (!options.temperatures) return;
  const { keyword, scanner } = cards;
  const entries = keyword.startsWith("INITIAL") ? deck.temperatures.initial : deck.temperatures.prescribed;
  const read = recordReaderOf(keyword);
  const readFaulty = (fault: InputError): CardRecord => {
    const owner = read === readUniformLoad ? ALL_NODES : peeked(block, () => ownerOf(block, cards.numbers(OWNER)[0]));
    cards.text();
    if (read === readSetLoad && cards.hasCard()) cards.text();
    return [[owner instanceof InputError ? ALL_NODES : owner], { fault }];
  };
  entries.origins.enter(cards.place.file);
  await cards.eachRecord(() => {
    const { position, line } = scanner;
    const record = cards.deferring(() => read(block));
    if (record instanceof InputError) scanner.rewind(position, line);
    const [found, odd] = record instanceof InputError ? readFaulty(record) : record;
    for (const entry of found) entries.add(entry, keyword.startsWith("LOAD"), line + 1, odd);
  });
}
