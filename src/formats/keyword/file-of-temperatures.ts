// A keyword file that is named for its temperatures alone, such as the new_temp_ic.inc beside a dynain.
import { InputError } from "../../base/input-error.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import type { CurveRequest } from "../format.ts";
import { joinedIds } from "../stored-numbers.ts";
import type { Deck } from "./deck.ts";
import { Owner } from "./deck-temperatures.ts";
import { readDeck } from "./read-deck.ts";
import { streamDeckTemperatures } from "./stream-temperatures.ts";

/** Those that it defines, or names on a temperature card or in the list of a set. */
function nodesNamedIn({ nodes, sets, temperatures: { prescribed, initial }, path }: Deck): Int32Array {
  const onCards = [prescribed, initial].map(({ owners, kinds }) =>
    owners.view().filter((_, entry) => kinds.data[entry] === Owner.node),
  );
  const inSets = sets.NODE.ids
    .flatMap((id) => sets.NODE.definitionsOf(id, { file: path }, "Define it"))
    .flatMap(({ steps }) => steps.flatMap((step) => (step.kind === "ids" ? [step.ids] : [])));
  const all = joinedIds([nodes.ids.view(), ...onCards, ...inSets]).sort();
  return all.filter((id, at) => id > 0 && id !== all[at - 1]);
}

export async function streamKeywordTemperatures(
  inputs: Inputs,
  file: NamedFile,
  { sinkFor, findings, nodeIds }: CurveRequest,
): Promise<void> {
  const deck = await readDeck(file, inputs, findings, { temperatures: true });
  for (const { at, text, concerns } of deck.caveats)
    if (concerns === "temperature") findings.warnOfKind(`${file.path} ${text}`, () => text, at);
  const { prescribed, initial, size } = deck.temperatures;
  if (size === 0) {
    const remedy = "Name a file with *INITIAL_TEMPERATURE, *BOUNDARY_TEMPERATURE or *LOAD_THERMAL, or a table";
    throw new InputError(file.at, `${file.path} is a keyword file without temperatures of nodes`, remedy);
  }
  const known = new Set(deck.sets.NODE.ids);
  for (const { owners, kinds, origins } of [prescribed, initial]) {
    const entry = owners
      .view()
      .findIndex((set, each) => kinds.data[each] !== Owner.node && set !== 0 && !known.has(set));
    if (entry < 0) continue;
    const remedy = "Add the set to it, or put this file under *INCLUDE in the source and remove TemperatureFile";
    throw new InputError(origins.placeOf(entry), `node set ${owners.data[entry]} is not in this file`, remedy);
  }
  streamDeckTemperatures(deck, nodeIds ?? nodesNamedIn(deck), sinkFor({}), findings);
}
