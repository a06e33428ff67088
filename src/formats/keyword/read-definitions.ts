// Reads blocks of records that have an id each, so that a faulty one stops only the jobs that need it.
import { describePlace, InputError, type Place } from "../../base/input-error.ts";
import { labelOf } from "../../model/mesh.ts";
import type { Block } from "./block.ts";
import type { Definitions, OrUnknown } from "./unknown.ts";

/** The same definition twice is harmless; of two different ones, neither counts. */
function define<T extends { at: Place }>({ deck, cards }: Block, table: Definitions<T>, id: number, entry: T): void {
  const content = (value: T): string =>
    JSON.stringify(value, (key, field) =>
      ["at", "title", "material", "unknown", "isMoved"].includes(key) ? undefined : field,
    );
  const earlier = table.get(id);
  if (!earlier) table.set(id, entry);
  else if (content(earlier) !== content(entry)) {
    const problem = `${table.noun} ${labelOf(deck.labels.names, id)} is defined again, differently from ${describePlace(earlier.at)}`;
    table.lose(cards.putOff(new InputError(entry.at, problem, "Remove or renumber one of them")), id);
  }
}

/**
 * Reads the records of a block into `table`. `read` tells `name` a record's id as soon as it has it. After a fault it is
 * open where the next record starts, so the rest of the block is lost with it.
 */
export function readDefinitions<T extends { at: Place }>(
  block: Block,
  table: Definitions<T>,
  read: (name: (id: OrUnknown<number>) => void) => T,
): void {
  const { cards } = block;
  while (cards.hasContent()) {
    let id: OrUnknown<number> | undefined;
    const entry = cards.deferring(() =>
      read((given) => {
        id = given;
      }),
    );
    if (entry instanceof InputError) {
      if (typeof id === "number") table.lose(entry, id);
      if (typeof id !== "number" || cards.hasContent()) table.lose(entry);
      return;
    }
    if (typeof id === "number") define(block, table, id, entry);
    else if (id) table.lose(cards.putOff(id));
  }
}
