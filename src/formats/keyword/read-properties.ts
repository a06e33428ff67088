// Parts, sections and integration rules.
import { LIMITS } from "../../base/limits.ts";
import { equalLayerMiddles } from "../../model/thickness-rules.ts";
import type { Block } from "./block.ts";
import { card } from "./card-layout.ts";
import type { Cards } from "./cards.ts";
import type { Section } from "./deck.ts";
import { readDefinitions } from "./read-definitions.ts";
import { known, type OrUnknown } from "./unknown.ts";

const PART = card("PID? SECID? | MID?");
const INERTIA = card("XC YC ZC TM IRCS");
const COMPOSITE_PART = card("PID? ELFORM | SHRF NLOC");
const OPTCARD = card("OPTCARD? IRPL");
const TWO_LAYERS = card("MID1? THICK1 B1 | TMID1? MID2? THICK2 B2 TMID2?");
const SECTION = card("SECID? ELFORM SHRF NIP PROPT QR/IRID ICOMP");
const THICKNESS = card("T1 | T2 T3 T4 NLOC");
const MISC = card("THKSCL");
const USER_ELEMENT = card("NIPP NXDOF IUNF IHGF ITAJ LMC");
const RULE = card("IRID NIP ESOP");
const RULE_POINT = card("S | WF");

function idIfKnown(cards: Cards, value: OrUnknown<number>, name: string, offset: number): OrUnknown<number> {
  return typeof value === "number" ? cards.idOrLabel(value, name, offset) : value;
}

/** Gives 0 for a value that is not known, and notes in `unknown` what of the section that leaves open. */
function takerInto(cards: Cards, unknown: Section["unknown"]) {
  return (value: OrUnknown<number>, ...open: (keyof Section["unknown"])[]): number => {
    if (typeof value === "number") return value;
    if (open.some((name) => !unknown[name])) cards.putOff(value);
    for (const name of open) unknown[name] ??= value;
    return 0;
  };
}

function has(cards: Cards, option: string): boolean {
  return cards.keyword.includes(`_${option}`);
}

function materialId({ offsets }: Block, value: OrUnknown<number>): number {
  return typeof value !== "number" ? 0 : value > 0 ? value + offsets.material : value;
}

export function readParts(block: Block): void {
  const { cards, offsets } = block;
  readDefinitions(block, block.deck.parts, (name) => {
    const title = cards.text().trim();
    cards.nextContent();
    const [id, sectionId, material] = cards.numbersIfKnown(PART);
    const at = cards.place;
    name(idIfKnown(cards, id, "PID", offsets.part));
    const section = sectionId && idIfKnown(cards, sectionId, "SECID", offsets.other);
    if (has(cards, "INERTIA")) cards.skip(known(cards.numbersIfKnown(INERTIA)[4]) === 1 ? 3 : 2);
    for (const option of ["REPOSITION", "CONTACT", "PRINT", "ATTACHMENT_NODES", "FIELD"]) {
      if (has(cards, option) && cards.hasCard()) cards.skip(1);
    }
    const part = { at, title, material: materialId(block, material) };
    return typeof section === "number" ? { ...part, section } : { ...part, section: 0, unknown: cards.putOff(section) };
  });
}

export function readCompositePart(block: Block): void {
  const { cards } = block;
  readDefinitions(block, block.deck.parts, (name) => {
    const unknown = {};
    const take = takerInto(cards, unknown);
    const title = cards.text().trim();
    const hasOptions = cards.hasCard() && /^\s*OPTCARD/i.test(cards.peekText());
    const threePointsPerLayer = hasOptions && take(cards.numbersIfKnown(OPTCARD)[1], "points") === 103;
    cards.nextContent();
    const [id, form, , level] = cards.numbersIfKnown(COMPOSITE_PART);
    const at = cards.place;
    name(idIfKnown(cards, id, "PID", block.offsets.part));
    if (has(cards, "CONTACT")) cards.skip(1);
    const thickness: number[] = [];
    let material = 0;
    while (cards.nextContent()) {
      const values = cards.numbersIfKnown(TWO_LAYERS);
      for (const first of has(cards, "LONG") ? [0] : [0, 4]) {
        const layer = take(values[first + 1], "points", "thickness");
        // A ply that this part lacks keeps its integration point.
        const isMissing = layer === 0 && (values[first] === -1 || (has(cards, "LONG") && values[4] !== 0));
        if (layer > 0 || isMissing) thickness.push(layer);
        if (layer > 0) material ||= materialId(block, values[first]);
      }
    }
    const section = {
      at,
      thickShell: has(cards, "TSHELL"),
      formulation: take(form, "points"),
      points: cards.count(thickness.length, "THICK (the number of layers)", LIMITS.layers),
      rule: 0,
      nodeLevel: take(level, "thickness"),
      thickness,
      composite: { threePointsPerLayer },
      unknown,
    };
    return { at, title, section, material };
  });
}

/** Reads the cards after the angles, and returns THKSCL. */
function readSectionExtras(cards: Cards, formulation: number): OrUnknown<number> {
  if (["EFG", "THERMAL", "XFEM"].some((option) => has(cards, option))) cards.skip(1);
  const factor = has(cards, "MISC") ? cards.numbersIfKnown(MISC)[0] : 0;
  if (formulation >= 101 && formulation <= 105) {
    const [points, , , , , constants] = cards.numbers(USER_ELEMENT);
    cards.skip(points + Math.ceil(constants / 8));
  }
  return factor;
}

export function readSections(block: Block): void {
  const { cards, deck, offsets } = block;
  const thickShell = has(cards, "TSHELL");
  readDefinitions(block, deck.sections, (name) => {
    const unknown = {};
    const take = takerInto(cards, unknown);
    if (has(cards, "TITLE")) cards.text();
    cards.nextContent();
    const [id, form, , pointCount, , ruleId, hasAngles] = cards.numbersIfKnown(SECTION);
    const at = cards.place;
    name(idIfKnown(cards, id, "SECID", offsets.other));
    const [formulation, count, rule] = [form, pointCount, ruleId].map((value) => take(value, "points"));
    const points = cards.count(count, "NIP", LIMITS.layers) || 2;
    const second = thickShell ? [] : cards.numbersIfKnown(THICKNESS).map((value) => take(value, "thickness"));
    const thickness = second.slice(0, 4).map((value) => value || second[0]);
    const nodeLevel = second[4] ?? 0;
    if (known(hasAngles) === 1) {
      const userPoints = deck.rules.get(offsets.other - rule)?.positions.length;
      cards.skip(Math.ceil((known(pointCount) || userPoints || points) / 8));
    }
    const factor = thickShell ? 0 : take(readSectionExtras(cards, formulation), "thickness");
    if (factor !== 0 && factor !== 1)
      deck.caveats.push({ at: cards.place, text: "the thickness factor THKSCL is not applied", concerns: "thickness" });
    return {
      at,
      thickShell,
      formulation,
      points,
      rule: rule < 0 ? rule - offsets.other : rule,
      thickness,
      nodeLevel,
      unknown,
    };
  });
}

function readRulePoint(cards: Cards): number[] {
  const [position, weight] = cards.numbers(RULE_POINT);
  if (Math.abs(position) > 1.0001) cards.fail(`the position S is ${position}, outside -1 to 1`, "Correct it");
  return [position, weight];
}

export function readIntegrationRules(block: Block): void {
  const { cards } = block;
  readDefinitions(block, block.deck.rules, (name) => {
    const [number, pointCount, spacing] = cards.idCard(RULE);
    const at = cards.place;
    name(cards.id(number, "IRID", block.offsets.other));
    const count = cards.count(pointCount, "NIP", LIMITS.layers);
    const equalLayers = spacing === 1;
    const points = equalLayers
      ? equalLayerMiddles(count).map((position) => [position, 1])
      : Array.from({ length: count }, () => readRulePoint(cards)).sort(([a], [b]) => a - b);
    return { at, positions: points.map(([s]) => s), shares: points.map(([, share]) => share) };
  });
}
