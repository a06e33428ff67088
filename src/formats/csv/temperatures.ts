// Temperature curves from CSV.

import { integerColumn, realColumn } from "../../base/column.ts";
import type { Findings } from "../../base/findings.ts";
import { InputError, type Place } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { mayBeThousands, namesTime } from "../../base/typed-text.ts";
import { listed, quoted } from "../../base/wording.ts";
import type { Inputs } from "../../io/inputs.ts";
import { orderById } from "../../kernels/id-index.ts";
import type { TextSource } from "../../kernels/text-window.ts";
import type { HeadingUnits, SinkFor, StepCount, TemperatureSink } from "../../model/temperatures.ts";
import type { CsvLayout } from "../contents.ts";
import { looksNumeric } from "./cells.ts";
import { Clock, looksLikeClock, looksLikeDate } from "./clock.ts";
import type { HeadingLine } from "./heading.ts";
import {
  type ColumnPerNode,
  hasOnlyPlaces,
  isRowOf,
  type Layout,
  namesSteps,
  nodeIdIn,
  placedLayoutOf,
  type RowPerNode,
  type RowPerSample,
  timeTextIn,
  layoutOf as usualLayoutOf,
} from "./layouts.ts";
import { bothWays, NO_THOUSANDS } from "./marks.ts";
import { type CellReaders, Rows } from "./rows.ts";
import { unitsOf } from "./units.ts";

const LAYOUT_HINT =
  'Start the table with "time,1,2,..." (node ids), "node,0,10,..." (times) or "node,time,temperature"';

/** A table whose header has been understood. */
interface Table<Kind extends Layout = Layout> {
  readonly rows: Rows;
  readonly header: HeadingLine;
  readonly layout: Kind;
  /** Present if the times are clock times. */
  readonly clock: Clock | undefined;
  readonly findings: Findings;
}

function checkedId(value: number, text: string, at: Place): number {
  if (Number.isInteger(value) && value >= 1 && value <= LIMITS.id) return value;
  throw new InputError(at, `${quoted(text)} is no node id`, LAYOUT_HINT);
}

/** Gives the rows their node ids: their own, or else numbers from 1 for their places. */
class RowIds {
  readonly xyz = realColumn();
  readonly #known: Map<string, number> | undefined;

  constructor(
    private readonly rows: Rows,
    private readonly layout: RowPerNode | RowPerSample,
  ) {
    if ("time" in layout && layout.time >= 0) this.#known = new Map();
  }

  of(row: Float64Array): number {
    const { node, place } = this.layout;
    if (!place) return checkedId(row[node], String(row[node]), this.rows.place);
    const point = place.map((column) => row[column]);
    const known = this.#known?.get(point.join());
    if (known) return known;
    if (point.some((value) => Math.abs(value) > LIMITS.coordinate))
      this.rows.fail(`a coordinate is beyond ${LIMITS.coordinate}`, "Correct it");
    for (const value of point) this.xyz.push(value);
    this.#known?.set(point.join(), this.xyz.length / 3);
    return this.xyz.length / 3;
  }
}

function isUsed(layout: Layout, column: number): boolean {
  if ("place" in layout && layout.place?.includes(column)) return true;
  if (layout.name === "a row per sample") return [layout.node, layout.time, layout.temperature].includes(column);
  return column >= layout.from || column === (layout.name === "a row per node" ? layout.node : layout.time);
}

/** Where the first row is all numbers there is no reader, and rows take the fast way. */
function readersOf({ rows, header, layout, clock }: Table): CellReaders {
  const readers = new Map<number, (cells: readonly string[]) => number>();
  const end = "from" in layout ? layout.from : header.cells.length;
  for (let column = 0; column < end; column++)
    if (!isUsed(layout, column) && !/^[+-]?\d+(\.\d+)?$/.test(rows.first[column] ?? "")) readers.set(column, () => 0);
  if (clock && "time" in layout) {
    const { time, date } = layout;
    const hasDate = date >= 0 && date !== time && !looksLikeDate(rows.first[time]);
    readers.set(time, (cells) => clock.secondsAt(hasDate ? `${cells[date]} ${cells[time]}` : cells[time]));
  }
  if ("node" in layout && !layout.place && /^\p{L}/u.test(rows.first[layout.node] ?? "")) {
    const { node } = layout;
    readers.set(node, (cells) => nodeIdIn(cells[node]));
  }
  return readers;
}

function readColumnPerNode(table: Table<ColumnPerNode>, sink: TemperatureSink): Promise<void> {
  const { rows, header } = table;
  const { time, from } = table.layout;
  const ids = Int32Array.from(header.cells.slice(from), (cell) => checkedId(nodeIdIn(cell), cell, header.at));
  sink.columns(ids, header.at);
  return rows.each(
    header.cells.length,
    (row) => sink.step(row[time], row.subarray(from), rows.place),
    readersOf(table),
  );
}

async function readRowPerNode(table: Table<RowPerNode>, sink: TemperatureSink): Promise<void> {
  const { rows, header, clock } = table;
  const { from, place } = table.layout;
  const cells = header.cells.slice(from);
  const times = Float64Array.from(
    clock ? cells.map((cell) => clock.secondsAt(cell)) : rows.numbersAbove(cells.map(timeTextIn), header.at),
  );
  const wrong = times.findIndex(Number.isNaN);
  if (wrong >= 0 && mayBeThousands(cells[wrong]))
    throw new InputError(header.at, `${quoted(cells[wrong])} is ambiguous: ${bothWays(cells[wrong])}`, NO_THOUSANDS);
  if (wrong >= 0) throw new InputError(header.at, `${quoted(cells[wrong])} is no time`, LAYOUT_HINT);
  // A column such as "Flux 1" in front of the times must not pass for one of them.
  const wordsOf = (cell: string): string => cell.replace(/[\d.,].*/, "").trim();
  const stray = cells.find(
    (cell) => /^\p{L}/u.test(cell) && !namesTime(cell) && wordsOf(cell) !== wordsOf(cells[cells.length - 1]),
  );
  if (stray && !clock)
    throw new InputError(
      header.at,
      `${quoted(stray)} is not named like the times after it`,
      "Remove that column, or name all times alike",
    );
  const ids = new RowIds(rows, table.layout);
  const use = (row: Float64Array): void => sink.curve(ids.of(row), times, row.subarray(from), rows.place);
  await rows.each(header.cells.length, use, readersOf(table));
  if (place) sink.places?.(ids.xyz.view());
}

/** Samples may come in any order of nodes, so this layout alone is held whole. */
async function readRowPerSample(table: Table<RowPerSample>, sink: TemperatureSink): Promise<void> {
  const { rows, header, findings } = table;
  const { time, temperature, place } = table.layout;
  const rowIds = new RowIds(rows, table.layout);
  const [ids, lines, times, values] = [integerColumn(), integerColumn(), realColumn(), realColumn()];
  const keep = (row: Float64Array): void => {
    ids.push(rowIds.of(row));
    lines.push(rows.line);
    times.push(row[time] ?? 0);
    values.push(row[temperature]);
  };
  await rows.each(header.cells.length, keep, readersOf(table));
  const order = orderById(ids.view());
  const latest = times.view().reduce((a, b) => Math.max(a, b));
  if (place && rowIds.xyz.length === 3 * ids.length && times.view().some((each) => each !== latest))
    throw new InputError(
      header.at,
      "its times differ, but no two rows have the same place",
      "Give each point the same coordinates at all times, or a node id",
    );
  for (let first = 0, end = 0; first < order.length; first = end) {
    const id = ids.data[order[first]];
    while (end < order.length && ids.data[order[end]] === id) end++;
    const samples = order.subarray(first, end);
    const gather = (column: ArrayLike<number>): Float64Array => Float64Array.from(samples, (sample) => column[sample]);
    sink.curve(id, gather(times.data), gather(values.data), { ...rows.place, line: lines.data[samples[0]] });
    const last = order[end - 1];
    if (times.data[last] === latest) continue;
    const describe = (): string =>
      `the curve of node ${id} ends at ${times.data[last]}, and others at ${latest}: the file may be cut off`;
    findings.warnOfKind(`short curves in ${header.at.file}`, describe, { ...rows.place, line: lines.data[last] });
  }
  if (place) sink.places?.(rowIds.xyz.view());
}

function clockOf(rows: Rows, header: HeadingLine, layout: Layout): Clock | undefined {
  const inHeader = layout.name === "a row per node";
  const first = (inHeader ? header.cells[layout.from] : rows.first[layout.time]) ?? "";
  if (!looksLikeClock(first) && !looksLikeDate(first)) return undefined;
  const above = rows.heading.map(({ cells }) => cells[inHeader ? layout.node : layout.time]).join(" ");
  return new Clock(above, (problem, remedy) => {
    throw new InputError(inHeader ? header.at : rows.place, problem, remedy);
  });
}

/** The numbers that stand for times, if their names say that they count steps. */
function stepsOf({ rows, header: { cells, at }, layout }: Table): StepCount | undefined {
  if (layout.name !== "a row per node") {
    if (!namesSteps(cells[layout.time] ?? "")) return undefined;
    // Some programs head real times "Time step".
    const areTimes =
      /time|zeit/i.test(cells[layout.time]) &&
      rows.cellsAhead(layout.time).some((cell) => /[.,]\d*[1-9]|:|e-/i.test(cell));
    return areTimes ? undefined : { what: `the numbers under ${quoted(cells[layout.time])}`, at };
  }
  const names = cells.slice(layout.from);
  const numbers = names.map((cell) => Number(/^\D*(\d+)$/.exec(cell)?.[1]));
  const areNamed = [names[0].replace(/\d+$/, ""), cells[layout.node].replace(/^.*[\\/]\s*/, "")].some(namesSteps);
  const riseByOne =
    /^\p{L}[^=]*\d$/u.test(names[0]) && names.length > 1 && numbers.every((each, step) => each === numbers[0] + step);
  return (areNamed || riseByOne) && numbers.every(Number.isInteger)
    ? { what: listed(names.map(quoted), 3), at }
    : undefined;
}

function unitsOfTable(table: Table): HeadingUnits {
  const { rows, header, layout, clock, findings } = table;
  const holdsTime = (column: number): boolean =>
    !clock && ("time" in layout ? column === layout.time : isUsed(layout, column) && !layout.place?.includes(column));
  const holdsTemperature = (column: number): boolean =>
    "temperature" in layout
      ? column === layout.temperature
      : column >= layout.from || ("node" in layout && !layout.place && column === layout.node);
  const units = unitsOf(rows.heading, header, { holdsTime, holdsTemperature }, findings);
  if (clock) return { ...units, time: { unit: "s", at: header.at } };
  const steps = stepsOf(table);
  return steps ? { temperature: units.temperature, steps } : units;
}

function tellOfUnused({ rows, header, layout, findings }: Table): void {
  for (const { cells, isComment, at } of rows.heading.slice(rows.heading.indexOf(header) + 1))
    if (!isComment && cells.length === header.cells.length && cells.slice(1, 100).every(looksNumeric))
      findings.warn(`this row of numbers starts with ${quoted(cells[0])}, so it is passed over`, at);
  const unused = header.cells
    .slice(0, 16)
    .filter((cell, column) => cell !== "" && !isUsed(layout, column) && !("date" in layout && column === layout.date));
  if (unused.length > 0) findings.note(`${header.at.file}: the columns ${listed(unused.map(quoted))} are not used`);
}

/** A comment such as "% Nodes,4" above such a table looks like a header too. */
function refusePlaces(
  lines: readonly HeadingLine[],
  header: HeadingLine | undefined,
  layout: Layout | undefined,
): void {
  const placed = lines.slice(header ? lines.indexOf(header) : 0).find(({ cells }) => hasOnlyPlaces(cells));
  const namesNodes =
    layout?.name === "a column per node" && header?.cells.slice(layout.from).every((cell) => nodeIdIn(cell) > 0);
  if (!placed || (placed === header ? namesNodes : header && !header.isComment)) return;
  const remedy = 'Add a column "node", or head its columns x, y, z and then the times, or time and temperature';
  throw new InputError(placed.at, "this table has coordinates, but no column of node ids", remedy);
}

/** `sinkFor` learns the heading's units before any curve comes; the values are passed on as they stand. */
export function readTemperatureCsv(
  source: TextSource,
  sinkFor: SinkFor,
  findings: Findings,
  { inputs, byPlace }: { readonly inputs?: Inputs; readonly byPlace?: boolean } = {},
): Promise<CsvLayout> {
  const layoutOf = byPlace ? placedLayoutOf : usualLayoutOf;
  // Numbers count only under a header: a title may be a date.
  let layout: Layout | undefined;
  let seen = 0;
  const startsNumbers = (cells: string[], above: readonly HeadingLine[]): boolean => {
    for (; seen < above.length; seen++) layout = layoutOf(above[seen].cells) ?? layout;
    return layout !== undefined && isRowOf(layout, cells) && !layoutOf(cells);
  };
  return Rows.read(source, { findings, startsNumbers, inputs }, async (rows) => {
    const header = rows.heading.findLast(({ cells }) => layoutOf(cells));
    const layout = header && layoutOf(header.cells);
    const places = layout && "place" in layout && layout.place && header?.at;
    if (!places) refusePlaces(rows.heading, header, layout);
    if (!layout) {
      const numbers = rows.heading.findIndex(
        ({ cells }) => cells.length > 1 && looksNumeric(cells[0]) && looksNumeric(cells[1]),
      );
      const at = rows.heading[Math.max(0, numbers - 1)]?.at ?? { file: source.path };
      const problem =
        rows.heading.length > 0
          ? "no header says which numbers are times and which are node ids"
          : "there is no row of numbers";
      throw new InputError(at, problem, LAYOUT_HINT);
    }
    if (rows.first.length === 0)
      throw new InputError(header.at, "there is no row of numbers under this header", LAYOUT_HINT);
    const table = { rows, header, layout, clock: clockOf(rows, header, layout), findings };
    tellOfUnused(table);
    const sink = sinkFor({ ...unitsOfTable(table), places: places || undefined });
    if (layout.name === "a column per node") await readColumnPerNode({ ...table, layout }, sink);
    else if (layout.name === "a row per node") await readRowPerNode({ ...table, layout }, sink);
    else await readRowPerSample({ ...table, layout }, sink);
    if (table.clock)
      findings.note(
        `${source.path}: clock times count in seconds from the first${table.clock.passedMidnight ? ", and pass midnight" : ""}`,
      );
    return layout.name;
  });
}
