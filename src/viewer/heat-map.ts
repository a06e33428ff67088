// A matrix of bins in colour.
import type { BinnedAxis, HeatMap } from "../model/report.ts";
import { card } from "./cards.ts";
import { cssColour, numberScale } from "./colours.ts";
import { html, svg } from "./dom.ts";
import { numberText, Span } from "./numbers.ts";
import { colourKey, LEFT, Plot, RIGHT, TOP } from "./plot.ts";

const BOTTOM = 270;
/** The space that a digit and a line of text take. */
const [DIGIT_WIDTH, LINE_HEIGHT] = [6.5, 12];
/** Up to this share the colours are too dark for dark text. */
const DARK = 0.5;

function binText({ title, low, high }: BinnedAxis, bin: number, count: number): string {
  const edges = [bin, bin + 1].map((edge) => numberText((low * (count - edge) + high * edge) / count, 4));
  return `${title} ${[...new Set(edges)].join(" to ")}`;
}

/** Counts of whole and half cycles keep every digit. */
function cellText(value: number, digits: number): string {
  if (Number.isSafeInteger(2 * value)) return String(value);
  return value < 0.01 ? value.toExponential(digits - 1) : numberText(value, digits);
}

export function heatMapCard({ title, x, y, cells, quantity }: HeatMap): HTMLElement {
  const span = Span.over(cells, true);
  if (!span) return card(title, html("p", { class: "note" }, "All its bins are 0."));
  const scale = numberScale(span);
  const plot = new Plot(title, new Span(x.low, x.high), new Span(y.low, y.high), BOTTOM, { x: x.title, y: y.title });
  const [width, height] = [(RIGHT - LEFT) / cells[0].length, (BOTTOM - TOP) / cells.length];
  plot.root.append(svg("rect", { class: "frame", x: LEFT, y: TOP, width: RIGHT - LEFT, height: BOTTOM - TOP }));
  const labels: SVGElement[] = [];
  let labelsFit = height >= LINE_HEIGHT;
  for (const [row, values] of cells.entries()) {
    for (const [column, value] of values.entries()) {
      if (value === 0) continue;
      const [left, top, share] = [LEFT + column * width, BOTTOM - (row + 1) * height, scale.share(value)];
      const tip = `${binText(y, row, cells.length)}, ${binText(x, column, values.length)}: ${cellText(value, 4)}`;
      const fill = cssColour(scale, share);
      plot.root.append(svg("rect", { class: "bin", x: left, y: top, width, height, fill }, svg("title", {}, tip)));
      const text = cellText(value, 2);
      labelsFit &&= DIGIT_WIDTH * text.length <= width;
      const place = { x: left + width / 2, y: top + height / 2 + 4 };
      if (labelsFit) labels.push(svg("text", { class: `count ${share < DARK ? "light" : ""}`, ...place }, text));
    }
  }
  if (labelsFit) plot.root.append(...labels);
  return card(title, plot.root, colourKey(quantity, span, scale));
}
