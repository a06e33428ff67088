// OUTPUT_OPTION = WHOLE_DECK: a copy of the target's files with the results in it.
import { InputError } from "../../base/input-error.ts";
import { copyDeck, type DeckCopy } from "../../formats/keyword/copy/copy-deck.ts";
import { RESULT_FORMAT, recognise } from "../../formats/table.ts";
import { Inputs, type NamedFile } from "../../io/inputs.ts";
import type { Outputs, Write } from "../../io/outputs.ts";
import { folderOf, nameOf } from "../../io/paths.ts";
import type { Run } from "../../io/run.ts";
import { spoolInMemory } from "../../io/spool.ts";

export interface WholeDeck extends Omit<DeckCopy, "resultInputs"> {
  /** Whether the folder may hold an earlier copy. */
  readonly replaces: boolean;
}

async function openFolder(
  run: Run,
  { target, folder, replaces }: Omit<WholeDeck, "results">,
  outputs: Outputs,
): Promise<void> {
  const { name } = await recognise(run.inputs, target);
  if (name !== RESULT_FORMAT)
    throw new InputError(
      target.at,
      `${target.path} is ${name}, and only a keyword deck can be copied`,
      "Remove OUTPUT_OPTION",
    );
  if (!replaces && (await run.inputs.files.list(folder.path)).length > 0) {
    const problem = `the folder ${folder.path} holds files, and no log beside it shows that meshferry wrote them`;
    throw new InputError(folder.at, problem, "Name a new folder, or remove this one");
  }
  await outputs.createFolder(folder);
}

/** Puts results that are files of their own, each with its mesh, into one copy of their target. */
export async function writeWholeDeck(run: Run, request: WholeDeck, outputs: Outputs): Promise<void> {
  await openFolder(run, request, outputs);
  if (!outputs.dryRun) await copyDeck(run, request, outputs);
}

/** The same for a job's result, which `produce` writes and which is not kept. */
export async function writeIntoDeck<T>(
  run: Run,
  { log, ...request }: Pick<DeckCopy, "target" | "folder" | "family"> & { readonly log: NamedFile },
  outputs: Outputs,
  produce: (write: Write) => Promise<T>,
): Promise<T> {
  const [{ files }, { folder }] = [run.inputs, request];
  const replaces = (await files.list(folderOf(log.path))).includes(nameOf(log.path));
  await openFolder(run, { ...request, replaces }, outputs);
  if (outputs.dryRun) return produce(async () => {});
  const spool = (await files.createSpool?.(folder.path).catch(outputs.failureOf(folder))) ?? spoolInMemory();
  try {
    const produced = await produce((bytes) => spool.write(bytes).catch(outputs.failureOf(folder)));
    const resultInputs = new Inputs({ ...files, open: async () => spool.open() }, run.inputs.onRead);
    await copyDeck(run, { ...request, results: [folder], resultInputs }, outputs);
    return produced;
  } finally {
    await spool.discard();
  }
}
