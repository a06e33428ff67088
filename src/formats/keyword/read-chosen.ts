// Reads the states of some parts only. A first pass finds their elements, so that the others' states take no memory.

import { Findings } from "../../base/findings.ts";
import { marksOf } from "../../kernels/selection.ts";
import type { ReadOptions } from "./block.ts";
import type { Deck } from "./deck.ts";
import { indexElements } from "./select-mesh.ts";

export interface ChosenStates {
  readonly stress?: boolean;
  readonly strain?: boolean;
  /** The parts whose states are wanted, found from the deck without its states. */
  partsOf(deck: Deck): ReadonlySet<number>;
}

function elementFilters(deck: Deck, parts: ReadonlySet<number>): ReadOptions["filters"] {
  const isChosen = marksOf(deck.elements.partIds.view(), parts);
  return indexElements(deck).map((index) => ({ index, isChosen }));
}

export async function readChosenStates(
  read: (states: ReadOptions, findings: Findings) => Promise<Deck>,
  { stress, strain, partsOf }: ChosenStates,
  findings: Findings,
): Promise<Deck> {
  const firstFindings = new Findings();
  let filters: ReadOptions["filters"];
  try {
    const mesh = await read({}, firstFindings);
    if (![...mesh.keywordCounts.keys()].some((keyword) => keyword.startsWith("INITIAL_STR"))) return mesh;
    filters = elementFilters(mesh, partsOf(mesh));
  } finally {
    // A second pass finds all this again, and more.
    if (!filters) findings.adopt(firstFindings);
  }
  return read({ stress, strain, filters }, findings);
}
