import type { Contents } from "../formats/contents.ts";
import { selectShells, type Use } from "../formats/model-file.ts";
import { openModel } from "../formats/open.ts";
import { inspectFile as inspect } from "../inspect/inspect.ts";
import type { ReadDeck } from "./deck.ts";
import { deckOf } from "./from-model.ts";
import type { FileOptions } from "./options.ts";
import { workOn } from "./start.ts";

/** The shells and thick shells of a keyword deck, includes followed, with the nodes that they use. */
export async function readDeck(path: string, options: FileOptions = {}): Promise<ReadDeck> {
  return workOn(path, options, async (run, file) => {
    const opened = await openModel(run, file, "states", { stress: true, strain: true });
    const model = selectShells(opened, { at: file.at, isLast: true }, run.findings);
    const uses: Use[] = ["every job", "thickness", "target"];
    if (model.stress.records.length > 0) uses.push("stress");
    opened.checkUses?.(model, uses, run.findings);
    return deckOf(model, run.findings.warnings);
  });
}

/** What a deck, CSV, LSDA or HDF5 file holds: the fields of `meshferry inspect --json`. */
export async function inspectFile(path: string, options: FileOptions = {}): Promise<Contents> {
  return workOn(path, options, (run, file) => inspect(file.path, run.inputs.files, () => run.advance(0)));
}
