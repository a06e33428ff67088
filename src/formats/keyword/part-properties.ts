// From sections, lay-ups and rules to the integration points that the solver will give a part.
import { InputError } from "../../base/input-error.ts";
import type { PartProperties } from "../../model/model.ts";
import { equalLayerMiddles, gaussPositions, layerMiddles, lobattoPositions } from "../../model/thickness-rules.ts";
import type { Deck, Section } from "./deck.ts";

const SHELL_POINTS = [
  { points: 1, formulations: [1, 2, 3, 4, 5, 8, 10, 11, 17, 24, 25, 27] },
  { points: 4, formulations: [6, 7, 9, 16, -16, 18, 20, 21, 26] },
];
const THICK_SHELL_POINTS = [
  { points: 1, formulations: [1, 5, 6] },
  { points: 4, formulations: [2, 3, 7] },
];
/** Initial stresses have one or four in-plane points; these formulations have other numbers. */
const NEAREST_POINTS: Readonly<Record<number, number>> = { 23: 4, 30: 1 };
const MIDDLES = "its points are taken at the middles of equal layers, which the manual does not confirm";

function planePointsOf(deck: Deck, section: Section, cautions: string[]): number | undefined {
  const formulation = section.formulation || (section.thickShell ? 1 : deck.control.defaultFormulation);
  const table = section.thickShell ? THICK_SHELL_POINTS : SHELL_POINTS;
  const points = table.find(({ formulations }) => formulations.includes(formulation))?.points;
  if (points !== undefined) return points;
  const nearest = NEAREST_POINTS[formulation];
  cautions.push(
    nearest
      ? `ELFORM ${formulation} gets ${nearest} in-plane points, though it may have another number`
      : `the in-plane points of ELFORM ${formulation} are not known, so its stress records or NPLANE decide`,
  );
  return nearest;
}

function positionsOf(deck: Deck, section: Section, cautions: string[]): number[] {
  if (section.composite) {
    if (section.composite.threePointsPerLayer)
      cautions.push("IRPL = 103 asks for three points a layer, but only the middle one is written");
    return layerMiddles(section.thickness);
  }
  if (section.rule < 0) {
    const rule = deck.rules.get(-section.rule);
    if (!rule) {
      throw new InputError(
        section.at,
        `the section uses integration rule ${-section.rule}, which is not defined`,
        "Add its *INTEGRATION_SHELL, or include the file that holds it",
      );
    }
    if (rule.equalLayers) cautions.push(MIDDLES);
    return rule.positions.toSorted((a, b) => a - b);
  }
  const { points } = section;
  if (section.rule > 0 || points > 10) {
    cautions.push(MIDDLES);
    return equalLayerMiddles(points);
  }
  if (deck.control.lobatto && points >= 3) return lobattoPositions(points);
  const needsMiddlePoint = section.thickShell && section.formulation <= 1 && (points === 2 || points === 4);
  return gaussPositions(needsMiddlePoint ? points + 1 : points);
}

export function propertiesOf(deck: Deck, partId: number): PartProperties {
  const part = deck.parts.get(partId);
  if (!part) return { title: "", cautions: [] };
  const { title } = part;
  if (part.section === 0) return { title, cautions: [] };
  const section = typeof part.section === "number" ? deck.sections.get(part.section) : part.section;
  if (!section) return { title, cautions: ["the section on its *PART card is not in the deck"] };
  const cautions: string[] = [];
  const total = section.thickness.reduce((sum, layer) => sum + layer, 0);
  const positions = positionsOf(deck, section, cautions);
  return {
    title,
    cautions,
    planePoints: planePointsOf(deck, section, cautions),
    positions: positions.length > 0 ? positions : undefined,
    thickness: total === 0 ? undefined : section.composite ? [total, total, total, total] : section.thickness,
  };
}
