// Lets a table be sorted by a click on a column's heading.
import type { Table } from "../model/report.ts";
import { button } from "./dom.ts";

type Cell = Table["rows"][number][number];

/** Numbers in texts count by their value, so that part 9 comes before part 10. */
const words = new Intl.Collator("en", { numeric: true });

function compare(a: Cell, b: Cell): number {
  return typeof a === "number" && typeof b === "number" ? a - b : words.compare(String(a), String(b));
}

/** `root` holds a table that shows `rows`. A second click turns the order round; empty cells always come last. */
export function makeSortable(root: HTMLElement, rows: Table["rows"]): void {
  const [heads, lines] = [Array.from(root.querySelectorAll("thead th")), Array.from(root.querySelectorAll("tbody tr"))];
  for (const [column, head] of heads.entries()) {
    const sort = (): void => {
      const sign = head.ariaSort === "ascending" ? -1 : 1;
      for (const other of heads) other.ariaSort = other !== head ? null : sign > 0 ? "ascending" : "descending";
      const isEmpty = (row: number): number => Number((rows[row][column] ?? "") === "");
      const order = [...rows.keys()].sort(
        (a, b) => isEmpty(a) - isEmpty(b) || sign * compare(rows[a][column], rows[b][column]),
      );
      root.querySelector("tbody")?.append(...order.map((row) => lines[row]));
    };
    head.replaceChildren(button(head.textContent, sort, { class: "link", title: "Sort" }));
  }
}
