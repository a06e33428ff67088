// Cards whose fields the columns and commas alone do not settle: those with tabs, those with a number over a
// field's border, and a last one without a line end.
import type { CardLayout, WidthMode } from "./card-layout.ts";

/** The fields of a fixed card, each filled up to its width. */
export function cutByColumns(line: string, widths: readonly number[]): string[] {
  let end = 0;
  return widths.map((width) => {
    end += width;
    return line.slice(end - width, end).padEnd(width);
  });
}

const isFlushRight = (field: string): boolean => /^ *\S*$/.test(field);

function withTabStops(line: string, step: number): string {
  return line.split("\t").reduce((text, cell) => text + " ".repeat(step - (text.length % step)) + cell);
}

/**
 * Tabs stand for blanks if that puts every value flush right in its field; else each parts two values. Undefined if
 * there is then an empty value, since two tabs may as well be one wide gap.
 */
export function tabbedFields(line: string, widths: readonly number[]): string[] | undefined {
  for (const step of line.includes(" ") ? [8, 1] : []) {
    const fields = cutByColumns(withTabStops(line, step), widths);
    if (fields.every(isFlushRight)) return fields.map((field) => field.trim());
  }
  const cells = line.trimEnd().split("\t", widths.length);
  if (cells.some((cell) => cell.trim() === "")) return undefined;
  return widths.map((_, field) => cells[field]?.trim() ?? "");
}

const NUMBER = /^[+-]?((\d+\.?\d*|\.\d+)([ed][+-]?\d+)?|\d*\.\d*[+-]\d+)$/i;

interface SplitNumber {
  readonly text: string;
  /** The field that it starts in, and that field's last column. */
  readonly field: number;
  readonly column: number;
  /** Otherwise it may as well be a full field and a short one, on a card whose values are all flush left. */
  readonly isSure: boolean;
}

/**
 * The first number that runs from one field into the next. Values may touch, so this is one only if it stops short of
 * that field's end: a full field is a value of its own.
 */
export function findSplitNumber(
  line: string,
  layout: CardLayout,
  mode: WidthMode,
  count: number,
): SplitNumber | undefined {
  const widths = layout.columns[mode].slice(0, count);
  const fields = cutByColumns(line, [...widths, widths[count - 1]]);
  const isFlushLeft = fields.slice(0, count).every((field) => !/^ +\S/.test(field));
  for (let field = 0, column = widths[0]; field < count; column += widths[++field]) {
    const [head, tail] = [fields[field].trimStart(), /^(\S+) /.exec(fields[field + 1])?.[1]];
    if (!head || !tail || !NUMBER.test(head + tail)) continue;
    const isRealAfterId = layout.isWhole[field] && /^-?\d+$/.test(head) && tail.includes(".");
    const isCardNumber = column === 80 && field === count - 1 && tail.length >= 8;
    if (isRealAfterId || isCardNumber || (layout.takesLabel[field + 1] && /^[a-z]/i.test(tail))) continue;
    const isSure = !isFlushLeft || !NUMBER.test(tail);
    return { text: head + tail, field, column, isSure };
  }
  return undefined;
}

/**
 * Judges a card in which its file ends without a line end. It is "cut" if it stops inside a field though its other
 * values are flush right, "short" if it stops before the end of its `needed` fields, and "open" if only its last value
 * may have been longer.
 */
export function judgeLastCard(
  line: string,
  widths: readonly number[],
  needed: number,
): "whole" | "open" | "short" | "cut" {
  if (/[$\r]/.test(line)) return "whole";
  const columns = widths.reduce((sum, width) => sum + width);
  if (/[,\t]/.test(line.slice(0, Math.max(columns, 21)))) {
    const cells = line.split(line.includes(",") ? "," : "\t");
    if (cells.length > widths.length) return "whole";
    return cells.length < needed || (cells.length === needed && cells[needed - 1].trim() === "") ? "short" : "open";
  }
  let [passed, rest] = [0, line.length];
  for (; passed < widths.length && rest >= widths[passed]; passed++) rest -= widths[passed];
  if (passed === widths.length || (rest === 0 && passed >= needed)) return "whole";
  const before = cutByColumns(line, widths.slice(0, passed));
  const stopsInValue = rest > 0 && !line.endsWith(" ");
  if (stopsInValue && before.some((field) => field.trim() !== "") && before.every(isFlushRight)) return "cut";
  return passed < needed ? "short" : "open";
}
