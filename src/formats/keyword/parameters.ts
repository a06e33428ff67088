import type { Findings } from "../../base/findings.ts";
import { describePlace, InputError, type Place } from "../../base/input-error.ts";
import { evaluateParameterExpression } from "./parameter-expression.ts";
import { type OrUnknown, UnknownParameter } from "./unknown.ts";

/** No path is longer, and texts that are made of each other would double without end. */
const LONGEST_TEXT = 4096;
/** Its value is what ends a name inside a longer text, a slash, and what stands there in the end. */
const DELIMITER_PARAMETER = "CPINLSDNR";

export interface Parameter {
  readonly value: OrUnknown<number | string>;
  readonly isInteger: boolean;
  readonly mutable: boolean;
}

/** What holds for all files of a deck. */
interface Shared {
  readonly global: Map<string, Parameter>;
  /** DFLAG of the first *PARAMETER_DUPLICATION. */
  duplication?: number;
  delimiter: string;
  replacement: string;
  /** The first place that may define parameters, and could not be read. */
  unread?: string;
}

/** The parameters that one file sees: its own local ones, those of the files that include it, the global ones. */
export class Parameters {
  readonly #local = new Map<string, Parameter>();
  readonly #deck: Shared;

  constructor(private readonly outer?: Parameters) {
    this.#deck = outer ? outer.#deck : { global: new Map(), delimiter: "^", replacement: "_" };
  }

  setDuplication(flag: number, at: Place, findings: Findings): void {
    this.#deck.duplication ??= flag;
    if (this.#deck.duplication !== flag) findings.warn("only the first *PARAMETER_DUPLICATION of a deck counts", at);
  }

  /** `what` is worded to go before "may define it". */
  noteUnread(what: string): void {
    this.#deck.unread ??= what;
  }

  #findLocal(key: string): Parameter | undefined {
    return this.#local.get(key) ?? (this.outer ? this.outer.#findLocal(key) : undefined);
  }

  #lookUp(name: string): Parameter | undefined {
    const key = name.toUpperCase();
    return this.#findLocal(key) ?? this.#deck.global.get(key);
  }

  find(name: string, at: Place): { value: number | string; isInteger: boolean } {
    const { value, isInteger = false } = this.#lookUp(name) ?? {};
    if (value instanceof InputError) {
      // Of parameters that are made of each other, the one at the root is named.
      const cause = /^the parameter &\w+ has no value \((.*)\)$/s.exec(value.problem)?.[1];
      const problem = `the parameter &${name} has no value (${cause ?? `${describePlace(value)}: ${value.problem}`})`;
      throw new UnknownParameter(at, problem, value.remedy);
    }
    if (value !== undefined) return { value, isInteger };
    const { unread } = this.#deck;
    const problem = `the parameter &${name} is not defined${unread ? `, though ${unread} may define it` : ""}`;
    throw new UnknownParameter(at, problem, "Define it under *PARAMETER before this line");
  }

  evaluate(expression: string, at: Place): number {
    const isPi = (name: string): boolean => /^pi$/i.test(name) && !this.#lookUp(name);
    const find = (name: string) => (isPi(name) ? { value: Math.PI, isInteger: false } : this.find(name, at));
    return evaluateParameterExpression(expression, find, at);
  }

  /** A field's text, or that of the text parameter which it names. */
  textOf(field: string): string {
    const value = field.startsWith("&") ? this.#lookUp(field.slice(1))?.value : undefined;
    return typeof value === "string" ? value : field;
  }

  /** Fills in `&name^` and `&name` in a file name. An `&` before anything else is part of the name. */
  substitute(text: string, at: Place): string {
    const { delimiter, replacement } = this.#deck;
    const end = delimiter.replace(/\W/g, "\\$&");
    let added = 0;
    return text.replace(new RegExp(`&(\\w+?)(?:(${end})|(?!\\w))`, "g"), (whole, name: string, closed?: string) => {
      if (!this.#lookUp(name)) return whole;
      const filled = `${this.find(name, at).value}${closed ? replacement : ""}`;
      added += filled.length;
      if (added <= LONGEST_TEXT) return filled;
      throw new InputError(at, `parameters add more than ${LONGEST_TEXT} characters to this text`, "Shorten them");
    });
  }

  define(name: string, parameter: Parameter, local: boolean, at: Place, findings: Findings): void {
    const key = name.toUpperCase();
    if (key === DELIMITER_PARAMETER && typeof parameter.value === "string") {
      const [delimiter, ...replacement] = parameter.value.split("/");
      Object.assign(this.#deck, { delimiter: delimiter || "^", replacement: replacement.join("/") });
      return;
    }
    // A local parameter may hide a global one, but not another local one.
    const earlier = local ? this.#findLocal(key) : this.#deck.global.get(key);
    const flag = this.#deck.duplication ?? 1;
    if (earlier && !earlier.mutable) {
      if (flag === 3) {
        throw new InputError(
          at,
          `the parameter ${name} is defined twice`,
          "Remove one, or change *PARAMETER_DUPLICATION",
        );
      }
      const replaces = flag === 2 || flag === 4;
      if (flag <= 2 && earlier.value !== parameter.value) {
        const describe = (): string =>
          `the parameter ${name} is defined again; the ${replaces ? "new" : "first"} value counts`;
        findings.warnOfKind("repeated parameter", describe, at);
      }
      if (!replaces) return;
    }
    (local ? this.#local : this.#deck.global).set(key, {
      ...parameter,
      mutable: earlier?.mutable ?? parameter.mutable,
    });
  }
}
