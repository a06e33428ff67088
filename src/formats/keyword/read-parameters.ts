import { describePlace, InputError } from "../../base/input-error.ts";
import { quoted } from "../../base/wording.ts";
import type { Block } from "./block.ts";
import { card, Width } from "./card-layout.ts";

const PAIRS = card("PRMR1 VAL1 | PRMR2 VAL2 PRMR3 VAL3 PRMR4 VAL4");
const DUPLICATION = card("DFLAG");

/** Most parameters serve cards that are not read, so a fault in one is kept until a field names it. */
function define(block: Block, typedName: string, text: string, evaluate: (name: string) => number): void {
  const { cards, findings } = block;
  const [, letter, name] = /^([RIC])\s*([A-Z_]\w*)$/i.exec(typedName.trim()) ?? [];
  if (!name) {
    const problem = `${quoted(typedName)} is no parameter name`;
    loseCard(block, new InputError(cards.place, problem, "Start it with its type: R (real), I (integer) or C (text)"));
    return;
  }
  const type = letter.toUpperCase();
  const value = cards.attempt(() => {
    if (type === "C") return cards.parameters.substitute(text.trim(), cards.place);
    return type === "I" ? Math.trunc(evaluate(name)) : evaluate(name);
  });
  const parameter = { value, isInteger: type === "I", mutable: type !== "C" && cards.keyword.includes("_MUTABLE") };
  cards.parameters.define(name, parameter, cards.keyword.includes("_LOCAL"), cards.place, findings);
}

/** It may have been meant to change a parameter that has a value already, so this is never passed in silence. */
function loseCard({ cards, findings }: Block, error: InputError): void {
  findings.warnOfKind("unread parameter", () => `${error.problem}, so it is skipped. ${error.remedy}`, error);
  cards.parameters.noteUnread(`the faulty card at ${describePlace(error)}`);
}

export function readParameters(block: Block): void {
  const { cards } = block;
  while (cards.nextContent()) {
    const fields = cards.attempt(() => cards.fields(PAIRS));
    if (fields instanceof InputError) {
      loseCard(block, fields);
      continue;
    }
    // The third field of *PARAMETER_TYPE says what the parameter is an id of.
    for (let at = 0; at < (cards.keyword.includes("_TYPE") ? 2 : 8); at += 2) {
      if (fields[at] !== "") define(block, fields[at], fields[at + 1], (name) => cards.valueIn(fields[at + 1], name));
    }
  }
}

export function readParameterExpressions(block: Block): void {
  const { cards } = block;
  const nameWidth = cards.mode === Width.long ? 20 : 10;
  const continues = new RegExp(`^( {${nameWidth}}|\\t)`);
  const withoutRemark = (line: string): string => line.replace(/\$.*/, "");
  while (cards.nextContent()) {
    const line = withoutRemark(cards.text());
    const named = /^\s*[RIC]\s*\w+\s*[,\t]/i.exec(line)?.[0];
    let expression = line.slice(named?.length ?? nameWidth);
    while (cards.hasCard() && continues.test(cards.peekText())) {
      expression += withoutRemark(cards.text()).trim();
    }
    cards.doubtLastLine();
    const typedName = named?.slice(0, -1) ?? line.slice(0, nameWidth);
    define(block, typedName, expression, () => cards.parameters.evaluate(expression, cards.place));
  }
}

export function readParameterDuplication({ cards, findings }: Block): void {
  const flag = cards.hasCard() ? cards.count(cards.numbers(DUPLICATION)[0], "DFLAG", 5) : 0;
  cards.parameters.setDuplication(flag || 1, cards.place, findings);
}
