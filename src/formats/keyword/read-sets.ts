import { integerColumn } from "../../base/column.ts";
import { InputError } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import type { SetStep } from "../../model/id-sets.ts";
import type { Block, IdOffsets } from "./block.ts";
import { card, numbered } from "./card-layout.ts";
import type { Deck } from "./deck.ts";
import {
  elementsInBoxes,
  elementsInParts,
  type Finder,
  nodesInBoxes,
  nodesInBranches,
  nodesInOtherSets,
  nodesInParts,
  nodesInSets,
} from "./set-searches.ts";

const HEADER = card("SID?");
const IDS = card("ID1? | ID2? ID3? ID4? ID5? ID6? ID7? ID8?");
const FIRST_COLUMN = card("ID?");
const RANGES = card("BEG1 END1 | BEG2 END2 BEG3 END3 BEG4 END4");
const STEPPED_RANGE = card("BEG END INCR");
const SET_IDS = card(numbered("SID", 8));
const TYPED_SET_IDS = card("SID1 TYPE1 | SID2 TYPE2 SID3 TYPE3 SID4 TYPE4");
const GENERAL = card(`OPTION ${numbered("E", 7)}`);

type Kind = keyof Deck["sets"];
const OFFSET_OF = { PART: "part", SHELL: "element", TSHELL: "element", NODE: "node" } as const;
/** The option of a _GENERAL set that lists members by id. */
const MEMBER_OPTION = { PART: "PART", SHELL: "ELEM", TSHELL: "ELEM", NODE: "NODE" } as const;

function readList({ cards }: Block, offset: number, layout = IDS): Int32Array {
  const ids = integerColumn();
  while (cards.nextContent()) {
    for (const id of cards.numbers(layout).subarray(0, layout.names.length)) {
      if (id !== 0) ids.push(cards.idOrLabel(id, "ID", offset));
    }
  }
  return ids.view();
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

/** What an option of a _GENERAL set names, and how the members follow from that. */
type Searches = Readonly<Record<string, readonly [named: keyof IdOffsets, Finder]>>;

const elementSearches = (kind: "SHELL" | "TSHELL"): Searches => ({
  PART: ["part", elementsInParts(kind)],
  BOX: ["define", elementsInBoxes(kind)],
});
const SEARCHES: Readonly<Record<Kind, Searches>> = {
  PART: {},
  SHELL: elementSearches("SHELL"),
  TSHELL: elementSearches("TSHELL"),
  NODE: {
    PART: ["part", nodesInParts],
    BOX: ["define", nodesInBoxes],
    BRANCH: ["set", nodesInBranches],
    SET_SHELL: ["set", nodesInSets("SHELL")],
    SET_TSHELL: ["set", nodesInSets("TSHELL")],
    SET_SOLID: ["set", nodesInSets("SOLID")],
    SET_BEAM: ["set", nodesInOtherSets],
    SET_DISCRE: ["set", nodesInOtherSets],
    SET_DISCRETE: ["set", nodesInOtherSets],
  },
};
/** Going through the elements once costs about as much as a sixteenth as many members. */
const SEARCH_WORK = 1 / 16;

/** `ids` may still grow, until the deck is read. */
function searchStep({ deck, cards }: Block, finder: Finder, ids: readonly number[], remove = false): SetStep {
  const search = { deck, ids, at: cards.place };
  let found: Int32Array | undefined;
  deck.hasSetSearches = true;
  return {
    kind: "search",
    remove,
    find: () => {
      found ??= finder(search);
      return found;
    },
    work: () => SEARCH_WORK * (deck.elements.ids.length + deck.nodes.ids.length),
  };
}

function unknownOption({ cards, deck }: Block, kind: Kind, option: string): SetStep {
  const problem = `meshferry does not know the set option ${option}`;
  return { kind: "fault", error: new InputError(cards.place, problem, `List the ${deck.sets[kind].noun}s by id`) };
}

const setSteps = (ids: readonly number[], remove = false): SetStep[] =>
  ids.map((id) => ({ kind: "sets", first: id, last: id, step: 1, remove }));

function readGeneral(block: Block, kind: Kind): SetStep[] {
  const { cards, offsets } = block;
  const steps: SetStep[] = [];
  /** Cards in a row with one option make one search. */
  let run = { word: "", ids: [] as number[] };
  while (cards.nextContent()) {
    const [given, ...fields] = cards.fields(GENERAL);
    const word = given.toUpperCase();
    const option = word.replace(/^D/, "");
    const remove = option.length < word.length;
    const ids = (offset: number): number[] =>
      fields
        .map((field) => cards.valueIn(field, "E", true))
        .filter((id) => id !== 0)
        .map((id) => cards.idOrLabel(id, "E", offset));
    const isNewRun = word !== run.word;
    if (isNewRun) run = { word, ids: [] };
    if (option === "ALL") steps.push({ kind: "range", first: -LIMITS.id, last: LIMITS.id, step: 1, remove });
    else if (option === MEMBER_OPTION[kind])
      steps.push({ kind: "ids", ids: Int32Array.from(ids(offsets[OFFSET_OF[kind]])), remove });
    else if (option === "SET" || option === `SET_${kind}`) steps.push(...setSteps(ids(offsets.set), remove));
    else if (Object.hasOwn(SEARCHES[kind], option)) {
      const [named, finder] = SEARCHES[kind][option];
      run.ids.push(...ids(offsets[named]));
      if (isNewRun) steps.push(searchStep(block, finder, run.ids, remove));
    } else steps.push(unknownOption(block, kind, given));
  }
  return steps;
}

/** The TYPE of a set in *SET_NODE_ADD_ADVANCED, where it is one of elements whose nodes are known. */
const ADVANCED_TYPES: Readonly<Record<number, Finder>> = {
  2: nodesInSets("SHELL"),
  4: nodesInSets("SOLID"),
  7: nodesInSets("TSHELL"),
};
const SEGMENT_TYPE = 5;

function readAdvanced(block: Block): SetStep[] {
  const { cards, offsets } = block;
  const steps: SetStep[] = [];
  while (cards.nextContent()) {
    const values = cards.numbers(TYPED_SET_IDS);
    for (let at = 0; at < 8; at += 2) {
      if (values[at] === 0) continue;
      const [ids, type] = [[cards.id(values[at], "SID", offsets.set)], values[at + 1]];
      if (type === 1) steps.push(...setSteps(ids));
      else if (type < 1 || type > 7 || type === SEGMENT_TYPE)
        steps.push(unknownOption(block, "NODE", `TYPE = ${type}`));
      else steps.push(searchStep(block, ADVANCED_TYPES[type] ?? nodesInOtherSets, ids));
    }
  }
  return steps;
}

/** A branch of *SET_PART_TREE lists branches and, with a minus, parts. */
function readBranch({ cards, offsets }: Block): SetStep[] {
  const [branches, parts]: number[][] = [[], []];
  cards.text();
  while (cards.nextContent()) {
    for (const entry of cards.numbers(SET_IDS).subarray(0, 8)) {
      if (entry > 0) branches.push(cards.id(entry, "COMP", offsets.set));
      if (entry < 0) parts.push(cards.id(-entry, "COMP", offsets.part));
    }
  }
  return [...setSteps(branches), { kind: "ids", ids: Int32Array.from(parts) }];
}

function readSteps(block: Block, kind: Kind, form: string): SetStep[] {
  const offset = block.offsets[OFFSET_OF[kind]];
  if (form === "" || form === "SMOOTH") return [{ kind: "ids", ids: readList(block, offset) }];
  if (form === "COLUMN") return [{ kind: "ids", ids: readList(block, offset, FIRST_COLUMN) }];
  if (form === "GENERATE" || form === "GENERATE_INCREMENT") return readRanges(block, offset, form !== "GENERATE");
  if (form === "ADD") return readSetIds(block);
  if (form === "INTERSECT") return [{ kind: "common", ids: readList(block, block.offsets.set) }];
  if (form === "ADD_ADVANCED" && kind === "NODE") return readAdvanced(block);
  if (form === "TREE" && kind === "PART") return readBranch(block);
  return form === "GENERAL" ? readGeneral(block, kind) : [unknownOption(block, kind, `_${form}`)];
}

/** A fault in a set stops only the jobs that use it. */
export function readSet(block: Block): void {
  const { cards, deck, options } = block;
  const [, named, ...words] = cards.keyword.split("_") as [string, Kind | "SOLID", ...string[]];
  if (deck.family === "solids" ? named.endsWith("SHELL") : named === "SOLID") return;
  const kind = named === "SOLID" ? "SHELL" : named;
  if (!cards.hasContent() || (kind === "NODE" && !options.temperatures && !options.nodeSets)) return;
  const form = words.filter((word) => !["LIST", "TITLE", "COLLECT"].includes(word)).join("_");
  const sets = kind === "PART" && form === "TREE" ? deck.branches : deck.sets[kind];
  const number = cards.deferring(() => {
    if (words.includes("TITLE")) cards.text();
    return cards.idCard(HEADER)[0];
  });
  if (number instanceof InputError) {
    sets.unnamed ??= number;
    return;
  }
  const at = cards.place;
  const read = cards.deferring(() => readSteps(block, kind, form));
  const steps: SetStep[] = read instanceof InputError ? [{ kind: "fault", error: read }] : read;
  sets.add(number < 0 ? number : number + block.offsets.set, { at, collects: words.includes("COLLECT"), steps });
}
