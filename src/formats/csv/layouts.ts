// What a header says of a table of temperatures: one of the three layouts that docs/text-files.md shows.
import { namesTime, plainSigns } from "../../base/typed-text.ts";
import { isFault, looksNumeric, tidied } from "./cells.ts";
import { looksLikeClock, looksLikeDate } from "./clock.ts";
import { placeColumns } from "./place-columns.ts";

// Fields are columns, from 0. Temperatures stand in the columns `from` on; `date` is -1 if there is none.
export type ColumnPerNode = Readonly<{ name: "a column per node"; time: number; date: number; from: number }>;
/** With `place`, the columns of x, y and z stand for the node, and a table of samples may have no time. */
export type RowPerNode = Readonly<{ name: "a row per node"; node: number; from: number; place?: number[] }>;
export type RowPerSample = Readonly<{
  name: "a row per sample";
  node: number;
  time: number;
  date: number;
  temperature: number;
  place?: number[];
}>;
export type Layout = ColumnPerNode | RowPerNode | RowPerSample;

const DATE = /^(date|datum)/i;
const NODE = /^(node|nid|id|knoten|grid|point|noeud|nœud|nodo)/i;
const TEMPERATURE = /^(nodal[ _]?)?(temp(?![so]\b)|t(?![a-z]))|^nt(11)?$/i;
/** Columns that spreadsheets and data frames put in front. */
const COUNTER = /^(|#|index|row|id|no\.?|nr\.?|step|inc(rement)?|state|unnamed: ?0)$/i;
/** As in "x [mm]", "X1" and "Points:0". */
const COORDINATE = /^([xyz]|(points|coord\w*?|positions?)[ :._-]*(?=[0-3xyz]))[0-3xyz]?(?![a-z])\D*$/i;
const OF_PART = /^(pid|part)(?![a-z])\D*$/i;
/** What heads the column of one node, or of one time. */
const OF_ONE = /^\P{L}*\d|^(t|n|temp\p{L}*|time|zeit|node|nid|knoten|grid)\P{L}*\d/iu;
const STEP =
  "(time|load|out(put)?|zeit)?[ _-]?(steps?|schritte?)|substep|states?|inc(rement)?s?|inkrement|frames?|cycles?|zyklus|iter(ation)?|output|set";
const NAMES_STEPS = new RegExp(`^(${STEP})[ _.-]*(no|nr|number|id|index)?[\\s.#:=_-]*$`, "i");
const MOST_LEADING = 4;
const MOST_SAMPLE_COLUMNS = 100;

/** Whether this heads, or starts, a number that counts steps. With a unit it does not. */
export const namesSteps = (cell: string): boolean => NAMES_STEPS.test(cell);

/** A header with coordinates in place of a node's id. */
export const hasOnlyPlaces = (cells: readonly string[]): boolean =>
  cells.slice(0, 12).filter((cell) => COORDINATE.test(cell)).length >= 2 &&
  !cells.slice(0, MOST_SAMPLE_COLUMNS).some((cell) => NODE.test(cell) && !COORDINATE.test(cell));

const hasDigit = (cell: string): boolean => /\d/.test(cell);

/** "Node 12", "T12 [C]" and "12.0" all name node 12. */
export function nodeIdIn(typed: string): number {
  if (/^\d+((\.\d+)?e\+?\d+)?$/i.test(typed)) return Number(typed);
  const cell = tidied(typed);
  if (isFault(cell)) return Number.NaN;
  const bare = /^\D*?(\d+)([.,]0*)?\D*$/.exec(cell) ?? /^\D*?(\d+)\D*$/.exec(cell.replace(/[[(].*/, ""));
  return bare && !/^-/.test(cell) ? Number(bare[1]) : Number.NaN;
}

/** The number in "600", "t=600 s" or "T (K) @ t=600". */
export function timeTextIn(cell: string): string {
  return isFault(cell) ? "" : plainSigns(cell).replace(/^[^\d+\-.,]*|(?<=[\d.])[^\d.]*$/g, "");
}

function sampleLayout(cells: string[], place?: number[]): Layout | undefined {
  if (cells.length > MOST_SAMPLE_COLUMNS || cells.some((cell) => OF_ONE.test(cell))) return undefined;
  const only = (test: (cell: string, column: number) => boolean): number => {
    const found = cells.flatMap((cell, column) =>
      (!hasDigit(cell) || /^nt11$/i.test(cell)) && test(cell, column) ? column : [],
    );
    return found.length === 1 ? found[0] : -1;
  };
  const date = only((cell) => DATE.test(cell));
  const node = place?.[0] ?? only((cell) => NODE.test(cell));
  const named = only((cell) => namesTime(cell) && !namesSteps(cell) && !/^T(?![a-zA-Z])/.test(cell));
  const time = [named, date, only(namesSteps)].find((column) => column >= 0) ?? -1;
  const temperature = only((cell, column) => column !== time && !namesSteps(cell) && TEMPERATURE.test(cell));
  return Math.min(node, place ? 0 : time, temperature) < 0
    ? undefined
    : { name: "a row per sample", node, time, date, temperature, place };
}

/** The layout of a table whose rows are told apart by their coordinates, whether it has node ids or not. */
export function placedLayoutOf(cells: string[]): Layout | undefined {
  const place = placeColumns(cells.slice(0, MOST_SAMPLE_COLUMNS));
  if (!place) return undefined;
  const isTime = (cell: string): boolean =>
    hasDigit(cell) &&
    (looksNumeric(cell) ||
      looksLikeClock(cell) ||
      /\b(t|time|zeit) ?=/i.test(cell) ||
      /^(time|zeit) /i.test(cell) ||
      namesSteps(cell.replace(/\d+$/, "")));
  const from = cells.findLastIndex((cell) => !isTime(cell)) + 1;
  return from < cells.length ? { name: "a row per node", node: place[0], from, place } : sampleLayout(cells, place);
}

export const layoutOf = (cells: string[]): Layout | undefined =>
  (hasOnlyPlaces(cells) && placedLayoutOf(cells)) || layoutByIds(cells);

function layoutByIds(cells: string[]): Layout | undefined {
  const ofSamples = sampleLayout(cells);
  if (ofSamples || !cells.some((cell, column) => column > 0 && hasDigit(cell))) return ofSamples;
  const isCounter = (cell: string, column: number): boolean =>
    COUNTER.test(cell) || (namesSteps(cell) && namesTime(cells[column + 1] ?? ""));
  const leading = cells
    .slice(0, cells.findIndex(Boolean) + MOST_LEADING)
    .findIndex((cell, column) => !isCounter(cell, column));
  // "id" is a counter only in front of another name.
  const key = leading > 0 && hasDigit(cells[leading]) ? leading - 1 : Math.max(0, leading);
  if (DATE.test(cells[key])) {
    const time = namesTime(cells[key + 1] ?? "") && !hasDigit(cells[key + 1]) ? key + 1 : key;
    return { name: "a column per node", time, date: key, from: time + 1 };
  }
  // "time\node" and the like name the rows first.
  if (namesTime(cells[key]) || namesSteps(cells[key]))
    return { name: "a column per node", time: key, date: -1, from: key + 1 };
  const node = NODE.test(cells[key]) ? key : NODE.test(cells[0]) ? 0 : -1;
  // "Node 7" starts a row.
  if (node < 0 || /^\D+\d+$/.test(cells[node])) return undefined;
  const from = cells.findIndex((cell, column) => column > node && !COORDINATE.test(cell) && !OF_PART.test(cell));
  return from < 0 ? undefined : { name: "a row per node", node, from };
}

/** Whether a line under the header is a row of the table, sound or not, rather than more text. */
export function isRowOf(layout: Layout, cells: string[]): boolean {
  const key = cells[layout.name === "a column per node" ? layout.time : layout.node] ?? "";
  if (key === "" || isFault(key)) return cells.slice(0, 100).some(looksNumeric);
  if (layout.name !== "a column per node") return hasDigit(key);
  return /^[^\p{L}[(]?\d/u.test(key) || looksNumeric(key) || looksLikeClock(key) || looksLikeDate(key);
}
