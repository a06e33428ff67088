// Keywords that are not read, but look like one that is. Skipping them in silence could lose a part of the model.
import type { Family } from "../../model/mesh.ts";

/** Those that are read, without their options. */
const STEMS = [
  "NODE",
  "PART",
  "ELEMENT_SHELL",
  "ELEMENT_TSHELL",
  "SECTION_SHELL",
  "SECTION_TSHELL",
  "INTEGRATION_SHELL",
  "CONTROL_SHELL",
  "CONTROL_ACCURACY",
  "DATABASE_EXTENT_BINARY",
  "INITIAL_STRESS_SHELL",
  "INITIAL_STRESS_TSHELL",
  "INITIAL_STRAIN_SHELL",
  "INITIAL_STRAIN_TSHELL",
  "SET_PART",
  "SET_SHELL",
  "SET_TSHELL",
  "SET_NODE",
  "PARAMETER",
  "INCLUDE",
  "DEFINE_TRANSFORMATION",
];

const SOLID_STEMS = [
  "ELEMENT_SOLID",
  "SECTION_SOLID",
  "CONTROL_SOLID",
  "INITIAL_STRESS_SOLID",
  "INITIAL_STRAIN_SOLID",
  "SET_SOLID",
];

/** Keywords of the manual that look like one of those, and bear on no result. */
const OTHERS =
  /^(NODE_(MERGE_(SET|TOLERANCE)|RIGID_SURFACE|SCALAR|TO_TARGET|REFERENCE)|PART_(ADAPTIVE_FAILURE|ANNEAL|MODES|SENSOR)|SET_MODE|ELEMENT_SOLID_REFERENCE|DATABASE_EXTENT_BINARY_COMP)/;

/** The options that change a keyword's cards. */
export const OPTION_WORD =
  /^(TITLE|THICKNESS|BETA|MCID|OFFSET|COMPOSITE|CONTACT|INERTIA|SET|GENERATE|GENERAL|ADD|COLUMN|EXPRESSION|LOCAL|TRANSFORM|PATH|MOVE)(_|$)/;

/** Equal, or equal but for one letter that is added, dropped, changed, or swapped with the next. */
function isSlipOf(word: string, right: string): boolean {
  let same = 0;
  while (same < word.length && word[same] === right[same]) same++;
  const [a, b] = [word.slice(same), right.slice(same)];
  return a.slice(1) === b || a === b.slice(1) || a.slice(1) === b.slice(1) || `${a[1]}${a[0]}${a.slice(2)}` === b;
}

export function resemblesReadKeyword(keyword: string, family: Family): boolean {
  if (OTHERS.test(keyword)) return false;
  const name = keyword.replaceAll("-", "_");
  return [...STEMS, ...(family === "solids" ? SOLID_STEMS : [])].some((stem) => {
    // A blank in place of an underscore ends the name early.
    if (stem.startsWith(`${name}_`) || stem === `${name}ATION`) return true;
    const ends = [stem.length - 1, stem.length, stem.length + 1].filter((end) => (name[end] ?? "_") === "_");
    return ends.some((end) => isSlipOf(name.slice(0, end), stem));
  });
}
