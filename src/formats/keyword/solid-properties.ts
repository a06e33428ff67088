// *SECTION_SOLID and *CONTROL_SOLID, and the integration points that they give a part.
import { InputError } from "../../base/input-error.ts";
import { kernels } from "../../kernels/scratch.ts";
import { CellKind, labelOf } from "../../model/mesh.ts";
import type { PartProperties } from "../../model/model.ts";
import type { Block } from "./block.ts";
import { card, numbered } from "./card-layout.ts";
import type { Deck, SolidSection } from "./deck.ts";
import { readDefinitions } from "./read-definitions.ts";
import { SolidOption } from "./solid-forms.ts";
import { known } from "./unknown.ts";

const SECTION = card("SECID? | ELFORM");
const USER_ELEMENT = card("NIP NXDOF IHGF ITAJ LMC");
const CONTROL = card("ESORT | FMATRX NIPTETS");
const PERMUTATION = card(numbered("PM", 10, ":8"));

/** Formulations for hexahedra, and their points. ESORT may give their degenerate elements other ones. */
const HEXAHEDRA: Readonly<Record<number, number>> = {
  0: 1,
  1: 1,
  9: 1,
  2: 8,
  "-1": 8,
  "-2": 8,
  "-18": 8,
  62: 8,
  18: 9,
  3: 14,
};
const OTHER_SHAPES: Readonly<Record<number, number>> = { 10: 1, 13: 1, 60: 1, 15: 2, 115: 1 };
const WITH_NIPTETS = [4, 16, 17];

/** What its elements are, if they hold no state of a body's material points. */
function foreignKind(formulation: number): string | undefined {
  if ([19, 20, 21, 22, -19, -21].includes(formulation)) return "cohesive";
  if ([5, 6, 7, 8, 11, 12, 14].includes(formulation)) return "ALE or acoustic";
  if (formulation >= 41 && formulation <= 48) return "meshfree";
  return formulation >= 98 && formulation !== 115 ? "special or user-defined" : undefined;
}

export function readSolidSections(block: Block): void {
  const { cards, deck, offsets } = block;
  if (deck.family !== "solids") return;
  readDefinitions(block, deck.solidSections, (name) => {
    if (cards.keyword.includes("_TITLE")) cards.text();
    cards.nextContent();
    const [id, form] = cards.numbersIfKnown(SECTION);
    const at = cards.place;
    name(typeof id === "number" ? cards.idOrLabel(id, "SECID", offsets.other) : id);
    const formulation = known(form);
    // The further cards of meshfree sections are optional, so no second section can be told from them.
    if (/_(EFG|SPG|PERI)/.test(cards.keyword)) while (cards.hasCard()) cards.skip(1);
    if (cards.keyword.includes("_MISC") && cards.hasCard()) cards.skip(1);
    if (formulation >= 101 && formulation <= 105) {
      const [points, , , , constants] = cards.numbers(USER_ELEMENT);
      cards.skip(points + Math.ceil(constants / 8));
    }
    return { at, formulation };
  });
}

export function readSolidControls({ cards, deck }: Block): void {
  if (deck.family !== "solids" || !cards.hasCard()) return;
  deck.solidControl = cards.deferring(() => {
    const [sorting, , tetrahedronPoints] = cards.numbersIfKnown(CONTROL);
    const order = cards.hasCard() ? cards.numbers(PERMUTATION).subarray(0, 4) : new Float64Array(0);
    const movesCorners = order.some((node, k) => node !== 0 && node !== k + 1) ? cards.place : undefined;
    return { sorting: known(sorting), tetrahedronPoints: known(tetrahedronPoints) === 5 ? 5 : 4, movesCorners };
  });
}

function pointsByKind(deck: Deck, { formulation }: SolidSection): PartProperties["solidPoints"] {
  const count = WITH_NIPTETS.includes(formulation)
    ? known(deck.solidControl).tetrahedronPoints
    : (HEXAHEDRA[formulation] ?? OTHER_SHAPES[formulation]);
  if (count === undefined) return undefined;
  const sorting = formulation in HEXAHEDRA ? known(deck.solidControl).sorting % 10 : 0;
  return {
    [CellKind.hexahedron]: count,
    [CellKind.pyramid]: count,
    [CellKind.oddSolid]: count,
    [CellKind.tetrahedron]: sorting === 0 ? count : 1,
    [CellKind.wedge]: sorting === 0 ? count : sorting % 2 === 0 && count === 1 ? 1 : 2,
  };
}

export function solidPointsOf(deck: Deck, sectionId: number): Omit<PartProperties, "title"> {
  try {
    const section = known(deck.solidSections.find(sectionId));
    if (!section) return { cautions: ["the section on its *PART card is not in the deck"] };
    const solidPoints = pointsByKind(deck, section);
    const unknown = `the points of ELFORM ${section.formulation} are not known, so its stress records or NINT decide`;
    return { solidPoints, cautions: solidPoints ? [] : [unknown] };
  } catch (error) {
    if (error instanceof InputError) return { cautions: [], unknown: { points: error } };
    throw error;
  }
}

/** Notes the parts that no job may select. */
export function refuseForeignSolids(deck: Deck): void {
  const refuse = (error: InputError, partIds?: number[]): void => {
    deck.caveats.push({ at: error, text: error.problem, concerns: "every job", partIds, error });
  };
  for (const [id, part] of deck.parts) {
    const section = typeof part.section === "number" ? deck.solidSections.get(part.section) : undefined;
    const kind = section && foreignKind(section.formulation);
    if (!kind) continue;
    const problem = `part ${labelOf(deck.labels.names, id)} has ${kind} elements (ELFORM ${section.formulation}), whose states cannot be mapped`;
    refuse(new InputError(section.at, problem, "Select other parts"), [id]);
  }
  const at = deck.solidControl instanceof InputError ? undefined : deck.solidControl.movesCorners;
  if (at && kernels().joinOptions(deck.elements.options.view()) & SolidOption.moreNodes) {
    const problem = "*CONTROL_SOLID puts other nodes than N1 to N4 at the corners of ten-node tetrahedra";
    refuse(new InputError(at, problem, "Save the mesh in LS-DYNA's own order of nodes"));
  }
}
