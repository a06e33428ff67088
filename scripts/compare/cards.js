// Writes cards in every width and spelling that a deck may have.
import { range } from "../../test/support/numbers.js";

const SPELLINGS = {
  scientific: (value, digits) =>
    value
      .toExponential(digits - 1)
      .toUpperCase()
      .replace(/([+-])(\d)$/, "$10$2"),
  shortest: (value, digits) =>
    Math.abs(value) > 1e8 ? value.toExponential(digits - 1) : String(Number(value.toPrecision(digits))),
  fortran: (value, digits) => value.toExponential(digits - 1).replace("e", "D"),
  withoutLetter: (value, digits) => value.toExponential(Math.max(1, digits - 1)).replace("e", ""),
};
const SWITCHES = { standard: " -", i10: " %", long: " +", commas: " -" };
const HEADERS = { standard: "", i10: " I10=Y", long: " LONG=Y", commas: "" };

/** A number that is spelled as a real one, even if it is whole. */
export const real = (value) => ({ real: value });

export class CardWriter {
  lines = [];
  #dice;
  #style;
  #fileStyle;
  #isMixed;
  #spelling;
  #digits;
  #remarks;

  /** Ids of more than eight digits need `isWide`. */
  constructor(dice, isWide) {
    this.#dice = dice;
    this.styles = isWide ? ["i10", "long", "commas"] : ["standard", "standard", "standard", "i10", "long", "commas"];
    this.#fileStyle = dice.pick(...this.styles);
    this.#isMixed = dice.chance(0.2);
    this.#remarks = dice.pick(0, 0, 0, 0.02, 0.3);
    this.lines.push(`*KEYWORD${HEADERS[this.#fileStyle]}`);
  }

  keyword(name) {
    const dice = this.#dice;
    this.#style = this.#isMixed ? dice.pick(...this.styles) : this.#fileStyle;
    this.#spelling = dice.pick("scientific", "scientific", "scientific", "shortest", ...Object.keys(SPELLINGS));
    this.#digits = dice.pick(4, 7, 10, 10, 10, 17);
    this.lines.push(`*${name}${this.#isMixed ? SWITCHES[this.#style] : ""}`);
  }

  #spell(value, width) {
    if (typeof value !== "object") return String(value);
    for (let digits = this.#digits; ; digits--) {
      const text = SPELLINGS[this.#spelling](value.real, digits);
      if (text.length <= width) return text;
    }
  }

  /** `widths` is the standard width of all fields, or of each. */
  card(widths, ...values) {
    const style = this.#style;
    const fields = values.map((value, index) => {
      const standard = widths[index] ?? widths;
      const width = style === "long" ? 20 : style === "i10" ? Math.max(standard, 10) : standard;
      return style === "commas" ? this.#spell(value, width) : this.#spell(value, width).padStart(width);
    });
    if (this.#remarks && this.#dice.chance(this.#remarks)) this.lines.push("$ a remark, 1 2 3");
    this.lines.push(fields.join(style === "commas" ? "," : ""));
  }

  /** As many cards as the values need. */
  run(width, values) {
    const most = 80 / width;
    for (const card of range(Math.ceil(values.length / most)))
      this.card(width, ...values.slice(most * card, most * (card + 1)));
  }

  text() {
    const end = this.#dice.chance(0.1) ? "\r\n" : "\n";
    return [...this.lines, "*END", ""].join(end);
  }
}
