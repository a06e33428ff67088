// What to do with each keyword. The first pattern that matches its name counts; one that none matches is skipped.
import type { Block } from "./block.ts";
import type { Caveat, Deck } from "./deck.ts";
import { readBoxes } from "./read-boxes.ts";
import { readAccuracy, readOutputExtent, readShellControls } from "./read-controls.ts";
import { readIncludePaths, readIncludes, readTransformedInclude } from "./read-includes.ts";
import { readMaterial } from "./read-materials.ts";
import { readNodes, readShells, readSolids } from "./read-mesh.ts";
import { readFrames, readNodeThicknesses, readNodeTransforms, readPartMoves } from "./read-node-cards.ts";
import { readParameterDuplication, readParameterExpressions, readParameters } from "./read-parameters.ts";
import { readCompositePart, readIntegrationRules, readParts, readSections } from "./read-properties.ts";
import { readSet } from "./read-sets.ts";
import { readState } from "./read-state.ts";
import { CURVE_KEYWORDS, readCurve, readTemperatureCards, TEMPERATURE_KEYWORDS } from "./read-temperatures.ts";
import { readSolidControls, readSolidSections } from "./solid-properties.ts";
import { OPTION_WORD, resemblesReadKeyword } from "./spellings.ts";
import { readTransformation } from "./transformation.ts";

type Reader = (block: Block) => Promise<void> | void;

/** For a short block, which is read once all of it is in memory. */
function whole(read: (block: Block) => void): Reader {
  return async (block) => {
    await block.cards.loadBlock();
    read(block);
  };
}

function caveat(concerns: Caveat["concerns"], consequence: string): Reader {
  return ({ cards, deck }) => {
    deck.caveats.push({ at: cards.place, text: `*${cards.keyword} ${consequence}`, concerns });
  };
}

async function readTrimmedInclude(block: Block): Promise<void> {
  await caveat("every job", "is read as *INCLUDE: its part is not trimmed")(block);
  await readIncludes(block);
}

function refused(remedy: string): Reader {
  return ({ cards }) =>
    cards.fail(`meshferry cannot read *${cards.keyword}, and the model is not complete without it`, remedy);
}

type Row = readonly [RegExp, Reader];

const notCopied = caveat("target", "is not copied into the result");

/** These go before the rows for all. */
const FAMILY_READERS: Readonly<Record<Deck["family"], readonly Row[]>> = {
  shells: [[/^INITIAL_STR(ESS|AIN)_T?SHELL(_SET)?$/, readState]],
  solids: [
    [/^INITIAL_STR(ESS|AIN)_SOLID(_SET)?$/, readState],
    [/^INITIAL_STR(ESS|AIN)_T?SHELL/, notCopied],
    [/^(ELEMENT_SOLID_NURBS|INITIAL_STR(ESS|AIN)_SOLID_)/, caveat("every job", "is not read")],
  ],
};

const READERS: readonly Row[] = [
  [/^NODE(_MERGE)?$/, readNodes],
  [/^ELEMENT_SHELL_(NURBS|BEXT|SOURCE_SINK)/, caveat("every job", "is not read")],
  [/^ELEMENT_T?SHELL(_|$)/, readShells],
  [/^ELEMENT_SOLID(?!_NURBS|_REFERENCE)(_|$)/, readSolids],
  [/^PART(_(INERTIA|REPOSITION|CONTACT|PRINT|ATTACHMENT_NODES|FIELD|AVERAGED|TITLE))*$/, whole(readParts)],
  [/^PART_COMPOSITE(_(TSHELL|LONG|CONTACT|TITLE))*$/, whole(readCompositePart)],
  [/^PART_MOVE$/, whole(readPartMoves)],
  [/^NODE_TRANSFORM$/, whole(readNodeTransforms)],
  [/^NODE_THICKNESS(_SET|_GENERATE)*$/, whole(readNodeThicknesses)],
  [/^DEFINE_(COORDINATE_(SYSTEM|VECTOR|NODES)|VECTOR(_NODES)?)(_TITLE)?$/, whole(readFrames)],
  [/^SECTION_T?SHELL(_(TITLE|EFG|THERMAL|XFEM|MISC))*$/, whole(readSections)],
  [/^SECTION_SOLID(_(TITLE|EFG|SPG|PERI|MISC))*$/, whole(readSolidSections)],
  [/^CONTROL_SOLID$/, whole(readSolidControls)],
  [/^INTEGRATION_SHELL$/, whole(readIntegrationRules)],
  [/^CONTROL_SHELL$/, whole(readShellControls)],
  [/^CONTROL_ACCURACY$/, whole(readAccuracy)],
  [/^DATABASE_EXTENT_BINARY$/, whole(readOutputExtent)],
  [/^MAT_/, whole(readMaterial)],
  [/^SET_(PART|T?SHELL|SOLID|NODE)(_|$)/, whole(readSet)],
  [/^DEFINE_BOX(_(LOCAL|TITLE))*$/, whole(readBoxes)],
  [TEMPERATURE_KEYWORDS, readTemperatureCards],
  [CURVE_KEYWORDS, whole(readCurve)],
  [/^PARAMETER_DUPLICATION$/, whole(readParameterDuplication)],
  [/^PARAMETER\w*_EXPRESSION/, whole(readParameterExpressions)],
  [/^PARAMETER(_(LOCAL|MUTABLE|NOECHO|TYPE))*$/, whole(readParameters)],
  [/^DEFINE_TRANSFORMATION(_TITLE)?$/, whole(readTransformation)],
  [/^INCLUDE$/, readIncludes],
  [/^INCLUDE_TRIM$/, readTrimmedInclude],
  [/^INCLUDE_PATH(_RELATIVE)?$/, whole(readIncludePaths)],
  [/^INCLUDE_TRANSFORM$/, readTransformedInclude],

  [/^INCLUDE_(TRANSFORM_)?BINARY$/, refused("Write the dynain as text: FTYPE = 10 in *INTERFACE_SPRINGBACK_LSDYNA")],
  [/^INCLUDE_NASTRAN/, refused("Save the model as one keyword file in a preprocessor")],
  [
    /^INCLUDE_STAMPED/,
    caveat("every job", "is not carried out: the stresses and thicknesses that it would bring are missing"),
  ],
  [/^INCLUDE_/, caveat("every job", "is not followed")],
  [/^(PART_MOVE_|PERTURBATION_NODE)/, caveat("every job", "is not applied: nodes are taken where *NODE puts them")],
  [/^PERTURBATION_SHELL_THICKNESS/, caveat("thickness", "is not applied")],
  [
    /^PART_(DUPLICATE|STACKED_ELEMENTS|COMPOSITE_)/,
    caveat("every job", "is not read: the elements or layers that it makes are missing"),
  ],
  [/^(SECTION_T?SHELL|INITIAL_STR(ESS|AIN)_T?SHELL|PARAMETER)_/, caveat("every job", "is not read")],
  [/^(INITIAL_STR(ESS|AIN)_(SOLID|BEAM|SPH)|INITIAL_HISTORY|CONSTRAINED_ADAPTIVITY)/, notCopied],
  [/^(LOAD_THERMAL|(BOUNDARY|INITIAL)_TEMPERATURE)_/, caveat("temperature", "is not read as a source of temperatures")],
  [/^CASE(_|$)/, caveat("every job", "is not evaluated: the cards of all cases are read together")],
];

const warnOfSpelling = caveat("every job", "is not known, so its cards are skipped; check its spelling");

const listedReader = (keyword: string, family: Deck["family"]): Reader | undefined => {
  const matches = ([pattern]: Row): boolean => pattern.test(keyword);
  return (FAMILY_READERS[family].find(matches) ?? READERS.find(matches))?.[1];
};

export function readerOf(keyword: string, family: Deck["family"]): Reader | undefined {
  return listedReader(keyword, family) ?? (resemblesReadKeyword(keyword, family) ? warnOfSpelling : undefined);
}

/** Text after a keyword is a remark, but a single word may be an option that lacks its underscore. */
export function doubtRemark({ cards, deck, findings }: Block, rest: string): void {
  const word = /^\s+([A-Z_]+)\s*$/i.exec(rest)?.[1].toUpperCase();
  if (!word || !OPTION_WORD.test(word) || !listedReader(cards.keyword, deck.family)) return;
  const text = `${word} after *${cards.keyword} is taken for a remark; if it is an option, write *${cards.keyword}_${word}`;
  findings.warnOfKind(text, () => text, cards.place);
}
