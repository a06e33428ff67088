// Reads the states of some parts only. A first pass finds their elements, so that the others' states take no memory.
import { Findings } from "../../base/findings.ts";
import type { ReadOptions } from "./block.ts";
import type { Deck } from "./deck.ts";
import { indexElements } from "./select-mesh.ts";

export interface ChosenStates {
  readonly stress?: boolean;
  readonly strain?: boolean;
  /** The parts whose states are wanted, found from the deck without its states. */
  partsOf(deck: Deck): ReadonlySet<number>;
}

/** Passes the elements of the parts, and ids of no element, so that their records are warned of. */
function elementFilter(deck: Deck, parts: ReadonlySet<number>): ReadOptions["keepsElement"] {
  const indexes = indexElements(deck);
  const partIds = deck.elements.partIds.data;
  return (id, thick) => {
    const element = indexes[Number(thick)].find(id);
    return element < 0 || parts.has(partIds[element]);
  };
}

export async function readChosenStates(
  read: (states: ReadOptions, findings: Findings) => Promise<Deck>,
  { stress, strain, partsOf }: ChosenStates,
  findings: Findings,
): Promise<Deck> {
  const firstFindings = new Findings();
  let keepsElement: ReadOptions["keepsElement"];
  try {
    const mesh = await read({}, firstFindings);
    if (![...mesh.keywordCounts.keys()].some((keyword) => keyword.startsWith("INITIAL_STR"))) return mesh;
    keepsElement = elementFilter(mesh, partsOf(mesh));
  } finally {
    // A second pass finds all this again, and more.
    if (!keepsElement) findings.adopt(firstFindings);
  }
  return read({ stress, strain, keepsElement }, findings);
}
