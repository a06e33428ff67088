import { packWidths } from "../../kernels/card-scanner.ts";

/** How wide a block's fields are. */
export const Width = { standard: 0, i10: 1, long: 2 } as const;
export type WidthMode = (typeof Width)[keyof typeof Width];

export interface CardLayout {
  readonly names: readonly string[];
  /** Whether a field may hold a text label in place of a number. */
  readonly takesLabel: readonly boolean[];
  /** Whether a field holds an id, a count or a switch. */
  readonly isWhole: readonly boolean[];
  /** Field widths by `WidthMode`, and the same packed for the kernels. */
  readonly columns: readonly (readonly number[])[];
  readonly widths: readonly number[];
  /** How many fields a card has that nobody would take for cut off. */
  readonly needed: number;
}

/**
 * A layout from a list such as "EID:8 PID?:8 | T": fields are 10 wide unless told, `?` allows a label, and those
 * after `|` are often left out.
 */
export function card(fields: string): CardLayout {
  const words = fields.split(" ");
  const parts = words.filter((word) => word !== "|").map((field) => field.split(":"));
  const standard = parts.map(([, width = "10"]) => Number(width));
  const columns = [standard, standard.map((width) => Math.max(width, 10)), standard.map(() => 20)];
  return {
    names: parts.map(([name]) => name.replace("?", "")),
    takesLabel: parts.map(([name]) => name.endsWith("?")),
    isWhole: parts.map(([name]) => /ID\d?\??$|^(ELFORM|NIP|ESOP|ESORT|THEORY|INTGRD|INN|ICOMP|IRCS)$/.test(name)),
    columns,
    widths: columns.map(packWidths),
    needed: words.includes("|") ? words.indexOf("|") : parts.length,
  };
}

/** "N1:8 N2:8 ..." */
export function numbered(name: string, count: number, suffix = ""): string {
  return Array.from({ length: count }, (_, index) => `${name}${index + 1}${suffix}`).join(" ");
}
