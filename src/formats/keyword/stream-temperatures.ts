// From a deck's temperature cards to the curve and the start value of each node.
import type { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { SetMembers } from "../../model/set-members.ts";
import { type Curve, type Period, resample, type TemperatureSink } from "../../model/temperatures.ts";
import type { Deck } from "./deck.ts";
import { type ResolvedCurve, resolveCurve } from "./deck-curves.ts";
import { type DeckTemperatures, type Entries, Owner } from "./deck-temperatures.ts";

const ALWAYS: Period = { birth: -Infinity, death: Infinity };

/** Which entries hold for the nodes of a list. */
interface Assignment {
  /** For each node its last entry, or -1. */
  readonly last: Int32Array;
  /** All entries of the nodes that have several, each for a period of its own. */
  readonly several: ReadonlyMap<number, readonly number[]>;
}

const periodOf = ({ oddities }: Entries, entry: number): Period => oddities.get(entry)?.period ?? ALWAYS;

function assignEntries(deck: Deck, entries: Entries, nodeIds: Int32Array, findings: Findings): Assignment {
  const index = new IdIndex(nodeIds);
  const sets = new SetMembers(deck.sets.NODE, { ids: nodeIds, find: (id) => index.find(id) });
  const [last, several] = [new Int32Array(nodeIds.length).fill(-1), new Map<number, number[]>()];
  const differ = (a: number, b: number): boolean =>
    [entries.curves, entries.bases, entries.factors].some(({ data }) => data[a] !== data[b]);
  for (let entry = 0; entry < entries.owners.length; entry++) {
    const [owner, kind, odd] = [entries.owners.data[entry], entries.kinds.data[entry], entries.oddities.get(entry)];
    const at = entries.origins.placeOf(entry);
    const { birth, death } = periodOf(entries, entry);
    const isApart = (other: number): boolean =>
      periodOf(entries, other).death <= birth || periodOf(entries, other).birth >= death;
    for (const node of kind === Owner.node ? [index.find(owner)] : owner === 0 ? sets.all(at) : sets.of(owner, at)) {
      if (node < 0 || (kind === Owner.exempt && last[node] !== entry - 1)) continue;
      if (odd?.fault) throw odd.fault;
      const doubt = odd?.isOfSurface
        ? "a temperature of a shell's lower or upper surface (LOC) is left out"
        : odd?.doubt;
      if (doubt) findings.warnOfKind(doubt, () => doubt, at);
      if (odd?.isOfSurface) continue;
      if (last[node] >= 0 && kind !== Owner.exempt && entries === deck.temperatures.prescribed) {
        const earlier = several.get(node) ?? [last[node]];
        several.set(node, [...earlier.filter(isApart), entry]);
        const describe = (): string => `node ${nodeIds[node]} is given a second temperature; the later one counts`;
        if (earlier.some((other) => !isApart(other) && differ(other, entry)))
          findings.warnOfKind("second temperature", describe, at);
      }
      last[node] = entry;
    }
  }
  return { last, several };
}

/** Makes the curves of a deck's prescribed entries. */
class Prescriptions {
  readonly #entries: Entries;
  /** The one used last, since the nodes of a set come in a row. */
  #latest: { id: number; curve: ResolvedCurve } | undefined;
  #span: Float64Array | undefined;

  constructor(
    private readonly deck: DeckTemperatures,
    private readonly findings: Findings,
  ) {
    this.#entries = deck.prescribed;
  }

  #curveOf(entry: number): ResolvedCurve {
    const id = this.#entries.curves.data[entry];
    if (this.#latest?.id !== id)
      this.#latest = { id, curve: resolveCurve(this.deck, id, this.#entries.origins.placeOf(entry)) };
    return this.#latest.curve;
  }

  /** The times of a constant: it lasts as long as the deck's sound curves do, or else as its cards' periods. */
  #findSpan(): Float64Array {
    const ends: number[] = [];
    this.#entries.curves.view().forEach((id, entry) => {
      try {
        const times = id === 0 ? undefined : this.#curveOf(entry).times;
        if (times) ends.push(times[0], times[times.length - 1]);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    if (ends.length === 0)
      for (const { period } of this.#entries.oddities.values()) if (period) ends.push(0, period.birth, period.death);
    const sorted = Float64Array.from(ends.filter(Number.isFinite)).sort();
    return sorted.length === 0 ? Float64Array.of(0) : Float64Array.of(sorted[0], sorted[sorted.length - 1]);
  }

  #warn(text: string, entry: number): void {
    this.findings.warnOfKind(text, () => text, this.#entries.origins.placeOf(entry));
  }

  wholeCurve(entry: number): Curve {
    const { curves, bases, factors } = this.#entries;
    const [base, factor] = [bases.data[entry], factors.data[entry]];
    if (curves.data[entry] === 0) {
      this.#span ??= this.#findSpan();
      return { times: this.#span, values: this.#span.map(() => base) };
    }
    const curve = this.#curveOf(entry);
    if (curve.doubt) this.#warn(curve.doubt, entry);
    if (curve.conversion !== this.deck.conversions.find(({ start, end }) => entry >= start && entry < end))
      this.#warn("FCTTIM or FCTTEM of an include applies to this card or to its curve, but not to both", entry);
    return base === 0 && factor === 1
      ? curve
      : { times: curve.times, values: curve.values.map((value) => base + factor * value) };
  }

  /** The stretches that the entries prescribe, joined. Undefined if no curve reaches into its period. */
  joinedCurve(entries: readonly number[]): (Curve & { period: Period }) | undefined {
    const pieces = entries
      .map((entry) => ({ entry, ...this.wholeCurve(entry), ...periodOf(this.#entries, entry) }))
      .sort((a, b) => a.birth - b.birth);
    const [times, values]: number[][] = [[], []];
    for (const [position, piece] of pieces.entries()) {
      const { entry, birth, death } = piece;
      const [first, last] = [piece.times[0], piece.times[piece.times.length - 1]];
      const [start, end] = [Math.max(birth, first), Math.min(death, last)];
      const isFreeBefore = position === 0 ? start > first : start > (times.at(-1) ?? start);
      if (isFreeBefore || start > end || (position === pieces.length - 1 && end < last))
        this.#warn("TBIRTH or TDEATH leaves a node free for a time, for which the deck tells no temperature", entry);
      if (start > end) continue;
      const [atStart, atEnd] = resample(piece, Float64Array.of(start, end));
      const keep = (time: number, value: number): void => {
        times.push(time);
        values.push(value);
      };
      if (!piece.times.includes(start)) keep(start, atStart);
      for (const [point, time] of piece.times.entries())
        if (time >= start && time <= end) keep(time, piece.values[point]);
      if (end > start && !piece.times.includes(end)) keep(end, atEnd);
    }
    const period = { birth: pieces[0].birth, death: pieces[pieces.length - 1].death };
    return times.length === 0
      ? undefined
      : { times: Float64Array.from(times), values: Float64Array.from(values), period };
  }
}

function streamPrescribed(deck: Deck, nodeIds: Int32Array, sink: TemperatureSink, findings: Findings): number {
  const { prescribed } = deck.temperatures;
  const { last, several } = assignEntries(deck, prescribed, nodeIds, findings);
  const prescriptions = new Prescriptions(deck.temperatures, findings);
  const kinds = new Set<number>();
  let count = 0;
  last.forEach((entry, node) => {
    if (entry < 0) return;
    const curve: (Curve & { period?: Period }) | undefined = prescribed.oddities.get(entry)?.period
      ? prescriptions.joinedCurve(several.get(node) ?? [entry])
      : prescriptions.wholeCurve(entry);
    if (!curve) return;
    sink.curve(nodeIds[node], curve.times, curve.values, prescribed.origins.placeOf(entry), curve.period);
    kinds.add(prescribed.areLoads.data[entry]);
    count++;
  });
  const both = "both *BOUNDARY_TEMPERATURE and *LOAD_THERMAL give temperatures here, but a solver's run heeds only one";
  if (kinds.size > 1) findings.warn(both, { file: deck.path });
  return count;
}

/** Where no temperature is prescribed at all, the initial ones pass as curves of one instant. */
export function streamDeckTemperatures(
  deck: Deck,
  nodeIds: Int32Array,
  sink: TemperatureSink,
  findings: Findings,
): void {
  const { initial, conversions } = deck.temperatures;
  if (conversions.length > 0) sink.converted = true;
  const hasCurves = streamPrescribed(deck, nodeIds, sink, findings) > 0;
  if (hasCurves && !sink.takesInitial) return;
  const instant = Float64Array.of(0);
  assignEntries(deck, initial, nodeIds, findings).last.forEach((entry, node) => {
    if (entry < 0) return;
    const [value, at] = [initial.bases.data[entry], initial.origins.placeOf(entry)];
    if (hasCurves) sink.initial?.(nodeIds[node], value, at);
    else sink.curve(nodeIds[node], instant, Float64Array.of(value), at);
  });
}
