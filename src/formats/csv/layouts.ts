// What a header says of a table of temperatures: one of the three layouts that docs/text-files.md shows.
import { namesTime, plainSigns } from "../../base/typed-text.ts";
import { isFault, looksNumeric, tidied } from "./cells.ts";
import { looksLikeClock, looksLikeDate } from "./clock.ts";

// Fields are columns, from 0. Temperatures stand in the columns `from` on; `date` is -1 if there is none.
export type ColumnPerNode = Readonly<{ name: "a column per node"; time: number; date: number; from: number }>;
export type RowPerNode = Readonly<{ name: "a row per node"; node: number; from: number }>;
export type RowPerSample = Readonly<{
  name: "a row per sample";
  node: number;
  time: number;
  date: number;
  temperature: number;
}>;
export type Layout = ColumnPerNode | RowPerNode | RowPerSample;

const DATE = /^(date|datum)/i;
const NODE = /^(node|nid|id|knoten|grid|point|noeud|nœud|nodo)/i;
const TEMPERATURE = /^(nodal[ _]?)?(temp(?![so]\b)|t(?![a-z]))/i;
/** Columns that spreadsheets and data frames put in front. */
const COUNTER = /^(|#|index|row|id|no\.?|nr\.?|step|inc(rement)?|state|unnamed: ?0)$/i;
const OF_NODE = /^([xyz]|pid|part)(?![a-z])\D*$/i;
const MOST_LEADING = 4;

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

function sampleLayout(cells: string[]): Layout | undefined {
  if (cells.length > 16 || cells.some((cell) => hasDigit(cell) && !COUNTER.test(cell))) return undefined;
  const only = (test: (cell: string, column: number) => boolean): number =>
    cells.findIndex(test) === cells.findLastIndex(test) ? cells.findIndex(test) : -1;
  const date = only((cell) => DATE.test(cell));
  const node = only((cell) => NODE.test(cell));
  const named = only((cell) => namesTime(cell) && !/^T(?![a-zA-Z])/.test(cell));
  const time = named < 0 ? date : named;
  const temperature = only((cell, column) => column !== time && TEMPERATURE.test(cell));
  return Math.min(node, time, temperature) < 0
    ? undefined
    : { name: "a row per sample", node, time, date, temperature };
}

export function layoutOf(cells: string[]): Layout | undefined {
  if (!cells.some((cell, column) => column > 0 && hasDigit(cell))) return sampleLayout(cells);
  const leading = cells.slice(0, MOST_LEADING).findIndex((cell) => !COUNTER.test(cell));
  // "id" is a counter only in front of another name.
  const key = leading > 0 && hasDigit(cells[leading]) ? leading - 1 : Math.max(0, leading);
  if (DATE.test(cells[key])) {
    const time = namesTime(cells[key + 1] ?? "") && !hasDigit(cells[key + 1]) ? key + 1 : key;
    return { name: "a column per node", time, date: key, from: time + 1 };
  }
  // "time\node" and the like name the rows first.
  if (namesTime(cells[key])) return { name: "a column per node", time: key, date: -1, from: key + 1 };
  const node = NODE.test(cells[key]) ? key : NODE.test(cells[0]) ? 0 : -1;
  // "Node 7" starts a row.
  if (node < 0 || /^\D+\d+$/.test(cells[node])) return undefined;
  const from = cells.findIndex((cell, column) => column > node && !OF_NODE.test(cell));
  return { name: "a row per node", node, from };
}

/** Whether a line under the header is a row of the table, sound or not, rather than more text. */
export function isRowOf(layout: Layout, cells: string[]): boolean {
  const key = cells[layout.name === "a column per node" ? layout.time : layout.node] ?? "";
  if (key === "" || isFault(key)) return cells.slice(0, 100).some(looksNumeric);
  if (layout.name !== "a column per node") return hasDigit(key);
  return /^[^\p{L}[(]?\d/u.test(key) || looksNumeric(key) || looksLikeClock(key) || looksLikeDate(key);
}
