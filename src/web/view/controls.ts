// The input, list of options or check box that fits a key.
import { KEYS } from "../../map/job/keys.ts";
import { html } from "../../viewer/dom.ts";
import { type Kind, meaningOf } from "../command/entries.ts";
import { INPUT_KEYS } from "../files/roles.ts";

export interface Control {
  readonly element: HTMLInputElement | HTMLSelectElement;
  /** As it stands in the command file; empty for no line. */
  value: string;
}

/** The id of the list of added files that path inputs offer. */
export const FILE_CHOICES = "file-choices";
export const isSwitch = (kind: Kind): boolean =>
  /^(Map(Stress|Strain|Thickness|MainDir|Temperature)|Morph)$/.test(kind);

function checkBox(kind: Kind): Control {
  const element = html("input", { type: "checkbox" });
  return {
    element,
    get value() {
      return element.checked ? "YES" : "NO";
    },
    set value(value) {
      element.checked = meaningOf({ kind, value }) === true;
    },
  };
}

function optionList(kind: Kind, words: readonly string[]): Control {
  const element = html("select", {}, new Option("not set", ""), ...words.map((word) => new Option(word)));
  const wrong = new Option();
  return {
    element,
    get value() {
      return element.value;
    },
    set value(value) {
      const meaning = meaningOf({ kind, value });
      const word = words.find((candidate) => meaningOf({ kind, value: candidate }) === meaning);
      wrong.remove();
      if (!word && value) element.add(Object.assign(wrong, { text: value, value }));
      element.value = word ?? value;
    },
  };
}

function textBox(kind: Kind, placeholder: string): Control {
  const element = html("input", { type: "text", placeholder, spellcheck: "false", autocomplete: "off" });
  if (INPUT_KEYS.includes(kind)) element.setAttribute("list", FILE_CHOICES);
  return {
    element,
    get value() {
      return element.value;
    },
    set value(value) {
      if (element.value !== value) element.value = value;
    },
  };
}

export function controlFor(kind: Kind): Control {
  if (kind === "equation") return textBox(kind, "&HISV#4 = 2 * &EPS");
  if (isSwitch(kind)) return checkBox(kind);
  const { shown, isName } = KEYS[kind].type;
  const words = shown.split(" / ");
  // The words that the reference page shows are the options, if the key takes each as it stands.
  const takes = (value: string): boolean => meaningOf({ kind, value }) !== undefined;
  const isChoice = !isName && words.every((word) => !word.includes(" ") && takes(word)) && !takes("other");
  return isChoice ? optionList(kind, words) : textBox(kind, shown);
}
