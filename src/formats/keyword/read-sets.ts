import { integerColumn } from "../../base/column.ts";
import { LIMITS } from "../../base/limits.ts";
import type { SetStep } from "../../model/id-sets.ts";
import type { Block } from "./block.ts";
import { card, numbered } from "./card-layout.ts";
import type { Deck } from "./deck.ts";

const HEADER = card("SID?");
const IDS = card("ID1? | ID2? ID3? ID4? ID5? ID6? ID7? ID8?");
const FIRST_COLUMN = card("ID?");
const RANGES = card("BEG1 END1 | BEG2 END2 BEG3 END3 BEG4 END4");
const STEPPED_RANGE = card("BEG END INCR");
const SET_IDS = card(numbered("SID", 8));
const GENERAL = card(`OPTION ${numbered("E", 7)}`);

type Kind = keyof Deck["sets"];
const OFFSET_OF = { PART: "part", SHELL: "element", TSHELL: "element", NODE: "node" } as const;
/** The option of a _GENERAL set that lists members by id. */
const MEMBER_OPTION = { PART: "PART", SHELL: "ELEM", TSHELL: "ELEM", NODE: "NODE" } as const;

function readList({ cards }: Block, offset: number, layout = IDS): SetStep[] {
  const ids = integerColumn();
  while (cards.nextContent()) {
    for (const id of cards.numbers(layout).subarray(0, layout.names.length)) {
      if (id !== 0) ids.push(cards.idOrLabel(id, "ID", offset));
    }
  }
  return [{ kind: "ids", ids: ids.view() }];
}

function readRanges({ cards }: Block, offset: number, stepped: boolean): SetStep[] {
  const steps: SetStep[] = [];
  while (cards.nextContent()) {
    const values = cards.numbers(stepped ? STEPPED_RANGE : RANGES);
    const step = stepped ? cards.count(values[2], "INCR", LIMITS.id) || 1 : 1;
    for (let at = 0; at < (stepped ? 2 : 8); at += 2) {
      if (values[at] === 0 && values[at + 1] === 0) continue;
      const first = cards.count(values[at], "BEG", LIMITS.id) + offset;
      steps.push({ kind: "range", first, last: (values[at + 1] || values[at]) + offset, step });
    }
  }
  return steps;
}

function readSetIds({ cards, offsets }: Block): SetStep[] {
  const steps: SetStep[] = [];
  let first = 0;
  while (cards.nextContent()) {
    for (const entry of cards.numbers(SET_IDS).subarray(0, 8)) {
      if (entry === 0) continue;
      // A negative entry closes a range that the entry before opened.
      const last = cards.id(first > 0 ? Math.abs(entry) : entry, "SID", offsets.set);
      if (entry > 0) first = last;
      steps.push({ kind: "sets", first, last, step: 1 });
    }
  }
  return steps;
}

function readGeneral({ cards, offsets }: Block, kind: Kind): SetStep[] {
  const steps: SetStep[] = [];
  while (cards.nextContent()) {
    const [word, ...fields] = cards.fields(GENERAL);
    const option = word.toUpperCase().replace(/^D/, "");
    const remove = option.length < word.length;
    const ids = (offset: number): number[] =>
      fields
        .map((field) => cards.valueIn(field, "E", true))
        .filter((id) => id !== 0)
        .map((id) => cards.idOrLabel(id, "E", offset));
    if (option === "ALL") steps.push({ kind: "range", first: -LIMITS.id, last: LIMITS.id, step: 1, remove });
    else if (option === MEMBER_OPTION[kind])
      steps.push({ kind: "ids", ids: Int32Array.from(ids(offsets[OFFSET_OF[kind]])), remove });
    else if (option === "SET")
      for (const id of ids(offsets.set)) steps.push({ kind: "sets", first: id, last: id, step: 1, remove });
    else steps.push({ kind: "unknown", option: word });
  }
  return steps;
}

function readSteps(block: Block, kind: Kind, form: string): SetStep[] {
  const offset = block.offsets[OFFSET_OF[kind]];
  if (form === "") return readList(block, offset);
  if (form === "COLUMN") return readList(block, offset, FIRST_COLUMN);
  if (form === "GENERATE" || form === "GENERATE_INCREMENT") return readRanges(block, offset, form !== "GENERATE");
  if (form === "ADD") return readSetIds(block);
  return form === "GENERAL" ? readGeneral(block, kind) : [{ kind: "unknown", option: `_${form}` }];
}

export function readSet(block: Block): void {
  const { cards } = block;
  const [, kind, ...words] = cards.keyword.split("_") as [string, Kind, ...string[]];
  if (!cards.hasContent() || (kind === "NODE" && !block.options.temperatures && !block.options.nodeSets)) return;
  if (words.includes("TITLE")) cards.text();
  const [number] = cards.idCard(HEADER);
  const id = number < 0 ? number : number + block.offsets.set;
  const at = cards.place;
  const form = words.filter((word) => !["LIST", "TITLE", "COLLECT"].includes(word)).join("_");
  block.deck.sets[kind].add(id, { at, collects: words.includes("COLLECT"), steps: readSteps(block, kind, form) });
}
