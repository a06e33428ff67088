import { readDeck as readKeywords } from "../formats/keyword/read-deck.ts";
import { select, tellCaveats } from "../formats/select-parts.ts";
import { type Contents, inspectFile as inspect } from "../inspect/inspect.ts";
import type { ReadDeck } from "./deck.ts";
import { deckOf } from "./from-model.ts";
import type { FileOptions } from "./options.ts";
import { workOn } from "./start.ts";

/** The shells and thick shells of a keyword deck, includes followed, with the nodes that they use. */
export async function readDeck(path: string, options: FileOptions = {}): Promise<ReadDeck> {
  return workOn(path, options, async (run, file) => {
    const deck = await readKeywords(file, run.inputs, run.findings, { stress: true, strain: true });
    const model = select(run, deck, file, undefined, true);
    tellCaveats(run, deck, model, [
      "every job",
      "thickness",
      "target",
      ...(deck.stress.ownerIds.length > 0 ? ["stress" as const] : []),
    ]);
    return deckOf(model, run.findings.warnings);
  });
}

/** What a deck, CSV, LSDA or HDF5 file holds: the fields of `meshferry inspect --json`. */
export async function inspectFile(path: string, options: FileOptions = {}): Promise<Contents> {
  return workOn(path, options, (run, file) => inspect(file.path, run.inputs.files, () => run.advance(0)));
}
