// From a deck and the command file's choice of parts to a model.
import { InputError } from "../base/input-error.ts";
import { counted, listed } from "../base/wording.ts";
import type { NamedFile } from "../io/inputs.ts";
import type { Run } from "../io/run.ts";
import type { PartChoice } from "../map/job/job.ts";
import { labelOf } from "../model/mesh.ts";
import type { Model } from "../model/model.ts";
import { partsInSet } from "../model/set-members.ts";
import type { Caveat, Deck } from "./keyword/deck.ts";
import { readDeck } from "./keyword/read-deck.ts";
import { partIdsOf, selectModel } from "./keyword/select-model.ts";

type Parts = ReadonlySet<number> | undefined;
export const SET_REMEDY =
  "Correct the id, or define the set in the deck or in a file named by Add_SRCPartSetFile or Add_TARPartSetFile";

export const namesParts = ({ parts, sets }: PartChoice): boolean => parts.length + sets.length > 0;

export function chosenParts(deck: Deck, choice: PartChoice): Parts {
  if (!namesParts(choice)) return undefined;
  const existing = partIdsOf(deck);
  const parts = choice.parts.map(({ value, at }) => {
    const id = typeof value === "string" ? deck.labels.find(value) : value;
    if (id !== undefined && existing.includes(id)) return id;
    const known = listed(
      existing.map((part) => labelOf(deck.labels.names, part)),
      10,
    );
    throw new InputError(
      at,
      `part ${value} does not exist in ${deck.path}`,
      `Choose among ${known || "the parts of another file"}`,
    );
  });
  return new Set([
    ...parts,
    ...choice.sets.flatMap(({ value, at }) => partsInSet(deck.sets.PART, existing, { id: value, at }, SET_REMEDY)),
  ]);
}

export async function addSets(run: Run, deck: Deck, choices: readonly PartChoice[]): Promise<void> {
  for (const { setFile } of choices) {
    if (!setFile) continue;
    const added = await readDeck(setFile, run.inputs, run.findings, { labels: deck.labels });
    const replaced = deck.sets.PART.adopt(added.sets.PART);
    if (replaced.length > 0)
      run.findings.note(`part set ${listed(replaced)} of ${setFile.path} replaces the one defined before`);
  }
}

export function tellCaveats(run: Run, deck: Deck, model: Model, concerns: readonly Caveat["concerns"][]): void {
  for (const { at, text, parts, concerns: concern } of deck.caveats) {
    if (!concerns.includes(concern)) continue;
    if (
      parts &&
      !(parts.isSet ? partsInSet(deck.sets.PART, partIdsOf(deck), { id: parts.id, at }) : [parts.id]).some((part) =>
        model.parts.has(part),
      )
    )
      continue;
    if (concern === "stress")
      throw new InputError(
        at,
        `${text}, and meshferry maps global ones`,
        "Remove LISPSID, with stresses in the global frame",
      );
    if (concern === "history tensors")
      throw new InputError(
        at,
        `${text}, so HISV_Tensor names no global tensor`,
        "Make the included file the source, and turn it with RotateSRC or MirrorSRC",
      );
    run.findings.warnOfKind(`${deck.path} ${text}`, () => text, at);
  }
}

/** `last` says that this job selects nothing more from the deck. */
export function select(run: Run, deck: Deck, file: NamedFile, parts: Parts, last = false): Model {
  const model = selectModel(deck, parts, run.findings, last && !run.decks);
  if (model.mesh.elementIds.length === 0) {
    const problem = parts ? `the chosen parts of ${deck.path} have no shells` : `${deck.path} has no shells`;
    throw new InputError(file.at, problem, `Run "meshferry inspect" on it to see what it holds`);
  }
  if (!parts && deck.solidCount > 0) run.findings.note(`${deck.path}: ${counted(deck.solidCount, "solid")} left out`);
  return model;
}
