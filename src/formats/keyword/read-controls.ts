// What the control and output cards say of all shells.
import { InputError } from "../../base/input-error.ts";
import type { Block } from "./block.ts";
import { card } from "./card-layout.ts";
import type { Cards } from "./cards.ts";
import type { Deck } from "./deck.ts";
import { known, type OrUnknown } from "./unknown.ts";

const THEORY = card("WRPANG ESORT IRNXX ISTUPD THEORY");
const INTGRD = card("ROTASCL INTGRD");
const LISPSID = card("NLOCDT LISPSID");
const INN = card("OSU INN");
const INTOUT = card("NINTSLD | PKP_SEN SCLP HYDRO MSSCL THERM INTOUT");

/** The last field of the next card; 0 if the card is left out. */
function lastField(cards: Cards, layout: typeof INN): OrUnknown<number> {
  if (!cards.hasCard()) return 0;
  return cards.deferring(() => known(cards.numbersIfKnown(layout)[layout.names.length - 1]));
}

function skipIfThere(cards: Cards, count: number): void {
  for (let left = count; left > 0 && cards.hasCard(); left--) cards.skip(1);
}

export function readShellControls({ cards, deck, offsets }: Block): void {
  if (deck.family === "solids") return;
  if (cards.hasCard()) deck.control.defaultFormulation = lastField(cards, THEORY) || 2;
  if (cards.hasCard()) deck.control.quadrature = lastField(cards, INTGRD);
  skipIfThere(cards, 2);
  const localSet = lastField(cards, LISPSID);
  const at = cards.place;
  if (typeof localSet !== "number" || localSet > 0)
    deck.localStressSet = typeof localSet === "number" ? { id: localSet + offsets.set, at } : localSet;
  if (localSet instanceof InputError) deck.caveats.push({ at, text: "", concerns: "stress", error: localSet });
  else if (localSet > 0) {
    const text = `LISPSID puts the initial stresses of part set ${localSet} into the element frame`;
    deck.caveats.push({ at, text, concerns: "stress", parts: { id: localSet + offsets.set, isSet: true } });
  }
}

export function readAccuracy({ cards, deck }: Block): void {
  const numbering = lastField(cards, INN);
  if (numbering instanceof InputError)
    deck.caveats.push({ at: cards.place, text: "", concerns: "element frame", error: numbering });
  else if (numbering !== 0) deck.traits.frame = [2, 4].includes(Math.abs(numbering)) ? "INVARIANT" : "EDGE";
}

/** Only with INTOUT = STRAIN or ALL does the solver keep a shell's strains at all points. */
export function readOutputExtent({ cards, deck }: Block): void {
  skipIfThere(cards, 2);
  const word = cards.hasCard() ? cards.deferring(() => cards.fields(INTOUT)[6]) : "";
  const wantsAll = typeof word === "string" && /^(STRAIN|ALL)$/i.test(cards.parameters.textOf(word));
  deck.traits.strainPoints = wantsAll ? "all" : "outermost";
}

/** A card that turns elements treats all their stresses as global ones, and the result would hold them so. */
export function doubtTurnedLocalStress(deck: Deck): void {
  const { localStressSet: set, turnsStresses: at } = deck;
  if (!set || set instanceof InputError || !at) return;
  const problem = "this card turns initial stresses, but LISPSID puts some into the element frame";
  const error = new InputError(at, problem, "Remove LISPSID, with stresses in the global frame");
  deck.caveats.push({ at, text: problem, concerns: "target", parts: { id: set.id, isSet: true }, error });
}
