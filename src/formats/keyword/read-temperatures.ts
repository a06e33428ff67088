// Nodal temperatures in a deck: the cards that prescribe them, and their curves.
import type { Block } from "./block.ts";
import { card } from "./card-layout.ts";

const CURVE_ID = card("LCID?");
const CURVE = card("LCID? SIDR SFA SFO OFFA OFFO");
const POINT = card("A:20 O:20");
const BOUNDARY = card("NID TLCID? TMULT | LOC TDEATH TBIRTH");
const VARIABLE = card("NID TS TB LCID?");
const CONSTANT = card("NID T | LOC");

export function readCurve({ cards, deck, offsets, options }: Block): void {
  if (!options.temperatures || !cards.hasContent()) return;
  const { usedCurveIds, curves, times, values } = deck.temperatures;
  if (cards.keyword.endsWith("_TITLE")) cards.text();
  const isPlain = /^DEFINE_CURVE(_TITLE)?$/.test(cards.keyword);
  const [number, , timeFactor, valueFactor, timeOffset, valueOffset] = cards.idCard(isPlain ? CURVE : CURVE_ID);
  const id = number < 0 ? number : number + offsets.curve;
  const [at, start] = [cards.place, times.length];
  usedCurveIds.add(id);
  while (isPlain && cards.nextContent()) {
    const point = cards.numbers(POINT);
    times.push((timeFactor || 1) * (point[0] + timeOffset));
    values.push((valueFactor || 1) * (point[1] + valueOffset));
  }
  if (isPlain) curves.set(id, { start, end: times.length, at, repeated: curves.has(id) });
}

export async function readTemperatureCards({ cards, deck, offsets, options, findings }: Block): Promise<void> {
  if (!options.temperatures) return;
  const { keyword } = cards;
  const entries = keyword.startsWith("INITIAL") ? deck.temperatures.initial : deck.temperatures.prescribed;
  const isSet = keyword.endsWith("_SET");
  const layout = keyword.startsWith("BOUNDARY") ? BOUNDARY : keyword.includes("VARIABLE") ? VARIABLE : CONSTANT;
  const warn = (text: string): void => findings.warnOfKind(text, () => text, cards.place);
  entries.origins.enter(cards.place.file);
  await cards.eachRecord(() => {
    const [owner, second, third, fourth, death, birth] = cards.numbers(layout);
    const curve = layout === BOUNDARY ? second : layout === VARIABLE ? fourth : 0;
    if ((layout === BOUNDARY ? fourth : layout === CONSTANT ? third : 0) !== 0) {
      warn("a temperature of a shell's lower or upper surface (LOC) is left out");
      return;
    }
    if (layout === BOUNDARY && (birth > 0 || (death > 0 && death < 1e19)))
      warn("TBIRTH and TDEATH are not applied: the whole curve counts");
    if (layout === BOUNDARY && curve !== 0 && third === 0) warn("TMULT is blank or 0, and is taken as 1");
    entries.owners.push(isSet && owner === 0 ? 0 : cards.id(owner, "NID", isSet ? offsets.set : offsets.node));
    entries.ownerIsSet.push(Number(isSet));
    entries.curves.push(curve && cards.idOrLabel(curve, "LCID", offsets.curve));
    entries.bases.push(layout === CONSTANT ? second : layout === VARIABLE || curve === 0 ? third : 0);
    entries.factors.push(layout === VARIABLE ? second : third || 1);
    entries.origins.add(cards.scanner.line);
  });
}
