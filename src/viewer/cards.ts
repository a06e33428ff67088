// The parts of the report that are only read: messages, charts, tables and listings.
import type { Chart, Listing, Table } from "../model/report.ts";
import { INKS } from "./colours.ts";
import { button, type Child, html, svg, table } from "./dom.ts";
import { numberText, Span } from "./numbers.ts";
import { keyEntry, Plot } from "./plot.ts";
import { makeSortable } from "./sorting.ts";

/** A series with at most this many points gets a mark at each. */
const FEW_POINTS = 24;

export function card(title: string, ...content: Child[]): HTMLElement {
  return html("section", { class: "card", "aria-label": title }, html("h2", {}, title), ...content);
}

export function messageBox(kind: "warnings" | "omissions", title: string, lines: readonly string[]): Child {
  if (lines.length === 0) return undefined;
  const list = html("ul", {}, ...lines.map((line) => html("li", {}, line)));
  return html("details", { class: `box ${kind}`, open: "" }, html("summary", {}, title), list);
}

function withMargin(span: Span): Span {
  const margin = (span.high - span.low) / 20;
  const factor = (span.high / span.low) ** (1 / 20);
  return span.logarithmic
    ? new Span(span.low / factor, span.high * factor, true)
    : new Span(span.low - margin, span.high + margin);
}

export function chartCard({ title, x, y, series, note }: Chart): HTMLElement {
  const [across, up] = (["x", "y"] as const).map((axis) =>
    Span.over(
      series.map((one) => one[axis]),
      { x, y }[axis].logarithmic,
    ),
  );
  if (!across || !up) return card(title, html("p", { class: "note" }, "It has no points."));
  const plot = new Plot(title, across, withMargin(up), 210, { x: x.title, y: y.title });
  const key = series.map((one, index) => {
    const stroke = INKS[index % INKS.length];
    const places = one.x.map((value, at) => [plot.xOf(value), plot.yOf(one.y[at])]);
    const canDraw = places.map((place) => place.every(Number.isFinite));
    // A point that has no place on the axes breaks the line.
    const d = places.map((place, at) => (canDraw[at] ? `${canDraw[at - 1] ? "L" : "M"}${place}` : "")).join("");
    if (one.style !== "dots") plot.root.append(svg("path", { class: "curve", d, stroke }));
    const isMarked = one.style ? one.style === "dots" : places.length <= FEW_POINTS;
    for (const [cx, cy] of isMarked ? places.filter((_, at) => canDraw[at]) : [])
      plot.root.append(svg("circle", { cx, cy, r: one.style ? 3.5 : 2.5, fill: stroke }));
    return keyEntry(stroke, one.title);
  });
  return card(title, plot.root, html("p", {}, ...key), note && html("p", { class: "note" }, note));
}

function cellText(cell: Table["rows"][number][number]): string {
  // Whole numbers may be ids or counts, and keep every digit.
  return typeof cell === "number" && !Number.isSafeInteger(cell) ? numberText(cell) : String(cell ?? "");
}

/** Where the rows of tables lead. */
export interface Places {
  showElement(element: number): void;
  showPart(part: number): void;
}

export function tableCard(
  { title, columns, rows, elements, parts, note }: Table,
  places: Places | undefined,
): HTMLElement {
  const texts = rows.map((row, at): Child[] => {
    const [head, ...cells] = row.map(cellText);
    const show = (): void => (elements ? places?.showElement(elements[at]) : parts && places?.showPart(parts[at]));
    return [elements || parts ? button(head, show, { class: "link", title: "Show where" }) : head, ...cells];
  });
  const element = card(title, table(title, columns, texts), note && html("p", { class: "note" }, note));
  element.classList.toggle("wide", columns.length > 6);
  element.classList.toggle("sortable", parts !== undefined);
  if (parts) makeSortable(element, rows);
  return element;
}

export function listingCard({ title, lines }: Listing): Child {
  return lines.length > 0 && card(title, html("pre", {}, lines.join("\n")));
}
