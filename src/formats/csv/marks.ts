// Which of point and comma marks the decimals in a table, and whether the other marks thousands.
import type { Findings } from "../../base/findings.ts";
import { InputError, type Place } from "../../base/input-error.ts";
import { mayBeThousands, plainNumber } from "../../base/typed-text.ts";
import { quoted } from "../../base/wording.ts";
import { looksNumeric, tidied } from "./cells.ts";

export type Mark = "." | ",";

export interface Cell {
  readonly text: string;
  readonly column: number;
  readonly at: Place;
}

/** At most this many cells that could be read both ways are looked at, in search of one that cannot. */
const MOST_DOUBTS = 10_000;
/** By decimal mark. */
const GROUPED = { ".": /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ",": /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
export const NO_THOUSANDS = "Save the table without thousands marks, and with one decimal mark throughout";

export const bothWays = (text: string): string =>
  `its ${text.includes(",") ? "comma" : "point"} may mark decimals or thousands`;

export class Marks {
  /** Absent until a number with a mark has been met. */
  decimal: Mark | undefined;
  /** Whether a number such as 1.200,5 or 1.000.000 has shown that thousands are marked. */
  #hasGroups = false;

  constructor(
    private readonly separator: string,
    private readonly findings: Findings,
  ) {}

  /** Decides by the first of `cells` that can be read in one way only. `afterWholes`: rows without marks came before. */
  settle(cells: Iterable<Cell>, afterWholes: boolean): void {
    const doubts: Cell[] = [];
    const withWholes = new Set<number>();
    for (const cell of cells) {
      const text = tidied(cell.text);
      const mark = /[.,]/.exec(text)?.[0] as Mark | undefined;
      if (!looksNumeric(text)) continue;
      if (!mark) withWholes.add(cell.column);
      else if (mayBeThousands(text) && !(mark === "." && ", ".includes(this.separator))) {
        if (doubts.push({ ...cell, text }) === MOST_DOUBTS) break;
      } else {
        const grouped = mayBeThousands(text)
          ? undefined
          : ([".", ","] as const).find((each) => GROUPED[each].test(text));
        this.#hasGroups = grouped !== undefined;
        this.decimal = grouped ?? mark;
        return;
      }
    }
    if (doubts.length === 0) return;
    // 600 above 1.200 is how thousands look; 20.000 above 170.250 is how three decimals do.
    const mixed = doubts.find(({ column }) => afterWholes || withWholes.has(column));
    const { text, at } = mixed ?? doubts[0];
    this.decimal = text.includes(",") ? "," : ".";
    const isUsual = this.decimal === "." && this.separator !== ";";
    if (mixed && !isUsual) {
      const remedy = "Save the table without thousands marks; if these are decimals, write one number with a fourth";
      throw new InputError(at, `${quoted(text)} is ambiguous: ${bothWays(text)}`, remedy);
    }
    if (mixed || !isUsual)
      this.findings.warn(`${quoted(text)} is read as ${this.read(text)}, but ${bothWays(text)}`, at);
  }

  /** NaN if the cell is no number with these marks. */
  read(cell: string): number {
    const isComma = this.decimal === ",";
    if (!cell.includes(isComma ? "." : ",")) {
      const value = plainNumber(isComma ? cell.replace(",", ".") : cell);
      if (!Number.isNaN(value)) return value;
    }
    const text = tidied(cell);
    if (text !== cell) return this.read(text);
    if (!GROUPED[this.decimal ?? "."].test(text) || (mayBeThousands(text) && !this.#hasGroups)) return Number.NaN;
    this.#hasGroups = true;
    return this.read(text.replaceAll(isComma ? "." : ",", ""));
  }
}
