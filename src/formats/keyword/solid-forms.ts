// The forms of *ELEMENT_SOLID.
import { SolidOption } from "#kernel-layouts";

export { SolidOption };

/** By their number in `SolidOption`. Without `nodes`, a form lists up to ten. The manual's text gives no wedge's corners. */
export const SOLID_FORMS: readonly { word: string; nodes?: number; corners?: number }[] = [
  { word: "" },
  { word: "_TET4TOTET10" },
  { word: "_H8TOH20" },
  { word: "_H8TOH27" },
  { word: "_H8TOH64" },
  { word: "_H20", nodes: 20, corners: 8 },
  { word: "_H27", nodes: 27, corners: 8 },
  { word: "_H64", nodes: 64, corners: 8 },
  { word: "_T15", nodes: 15, corners: 4 },
  { word: "_T20", nodes: 20, corners: 4 },
  { word: "_P21", nodes: 21 },
  { word: "_P40", nodes: 40 },
];

export const solidFormOf = (options: number) => SOLID_FORMS[Math.floor(options / SolidOption.form)];

/** The options in the keyword, and what is left of its name after them. */
export function solidOptionsOf(keyword: string): { options: number; unknown: string } {
  const rest = keyword.replace(/^ELEMENT_SOLID|_ORTHO|_DOF/g, "");
  const form = SOLID_FORMS.findIndex(({ word }) => word === rest);
  const cards = (keyword.includes("_ORTHO") ? SolidOption.ortho : 0) | (keyword.includes("_DOF") ? SolidOption.dof : 0);
  return { options: cards + SolidOption.form * Math.max(0, form), unknown: form < 0 ? rest : "" };
}
