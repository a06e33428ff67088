// From a deck's temperature cards to the curve of each node.
import type { Findings } from "../../base/findings.ts";
import { InputError, type Place } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { SetMembers } from "../../model/set-members.ts";
import type { TemperatureSink } from "../../model/temperatures.ts";
import type { Deck } from "./deck.ts";
import type { DeckTemperatures, Entries } from "./deck-temperatures.ts";

function curveOf({ curves }: DeckTemperatures, id: number, at: Place): { start: number; end: number } {
  const curve = curves.get(id);
  if (!curve || curve.start === curve.end)
    throw new InputError(
      at,
      `curve ${id} is no *DEFINE_CURVE with points`,
      "Define it, or include the file that holds it",
    );
  if (curve.repeated) throw new InputError(curve.at, `curve ${id} is defined twice`, "Renumber one");
  return curve;
}

/** For each node of `nodeIds` the entry that holds for it, or -1. */
function entriesOfNodes(deck: Deck, entries: Entries, nodeIds: Int32Array, findings: Findings): Int32Array {
  const index = new IdIndex(nodeIds);
  const sets = new SetMembers(deck.sets.NODE, { ids: nodeIds, find: (id) => index.find(id) });
  const entryOf = new Int32Array(nodeIds.length).fill(-1);
  for (let entry = 0; entry < entries.owners.length; entry++) {
    const owner = entries.owners.data[entry];
    const at = entries.origins.placeOf(entry);
    const nodes = !entries.ownerIsSet.data[entry]
      ? [index.find(owner)]
      : owner === 0
        ? sets.all(at)
        : sets.of(owner, at);
    for (const node of nodes) {
      if (node < 0) continue;
      const earlier = entryOf[node];
      if (
        earlier >= 0 &&
        entries === deck.temperatures.prescribed &&
        [entries.curves, entries.bases, entries.factors].some(({ data }) => data[earlier] !== data[entry])
      ) {
        findings.warnOfKind(
          "second temperature",
          () => `node ${nodeIds[node]} is given a second temperature; the later one counts`,
          at,
        );
      }
      entryOf[node] = entry;
    }
  }
  return entryOf;
}

/**
 * Passes the curves of some nodes to `sink`. A prescribed constant lasts as long as the deck's curves do.
 * Initial temperatures are no history, so they count only in a deck that has no curve.
 */
export function streamDeckTemperatures(
  deck: Deck,
  nodeIds: Int32Array,
  sink: TemperatureSink,
  findings: Findings,
): void {
  const { prescribed, initial, times, values } = deck.temperatures;
  let [first, last] = [LIMITS.coordinate as number, -LIMITS.coordinate];
  prescribed.curves.view().forEach((id, entry) => {
    if (id === 0) return;
    const { start, end } = curveOf(deck.temperatures, id, prescribed.origins.placeOf(entry));
    [first, last] = [Math.min(first, times.data[start]), Math.max(last, times.data[end - 1])];
  });
  const span = first > last ? Float64Array.of(0) : Float64Array.of(first, last);
  const fromPrescribed = entriesOfNodes(deck, prescribed, nodeIds, findings);
  const fromInitial = first > last ? entriesOfNodes(deck, initial, nodeIds, findings) : undefined;
  nodeIds.forEach((nodeId, node) => {
    const [entries, entry] =
      fromPrescribed[node] >= 0 ? [prescribed, fromPrescribed[node]] : [initial, fromInitial?.[node] ?? -1];
    if (entry < 0) return;
    const [id, base, factor] = [entries.curves.data[entry], entries.bases.data[entry], entries.factors.data[entry]];
    const at = entries.origins.placeOf(entry);
    if (id === 0)
      sink.curve(
        nodeId,
        span,
        span.map(() => base),
        at,
      );
    else {
      const { start, end } = curveOf(deck.temperatures, id, at);
      sink.curve(
        nodeId,
        times.data.subarray(start, end),
        values.data.subarray(start, end).map((value) => base + factor * value),
        at,
      );
    }
  });
}
