// The form, made from the table of keys: the common ones first, all others folded away in their groups.
import { counted } from "../../base/wording.ts";
import { KEY_GROUPS, KEYS, type KeyName } from "../../map/job/keys.ts";
import { card } from "../../viewer/cards.ts";
import { html } from "../../viewer/dom.ts";
import { MOVES } from "../command/edits.ts";
import { entriesOf, type Kind } from "../command/entries.ts";
import type { Project } from "../project.ts";
import { Field } from "./field.ts";
import { pairButton } from "./pair-dialog.ts";
import { partLists } from "./part-list.ts";

const COMMON: readonly KeyName[] = [
  "SourceFile",
  "TemperatureFile",
  "TargetFile",
  "MappingResult",
  "MapStress",
  "MapStrain",
  "MapThickness",
  "MapTemperature",
  "JMAK_Parameter",
  "Y_POS",
];
/** The groups that have some of their keys among the common ones. */
const TITLES: Readonly<Record<string, string>> = {
  Files: "File formats and part sets",
  "What is mapped": "Tensors and layers",
  Hardening: "Initial hardening degree",
  Histories: "Equations and histories",
};

/** The kinds of each field. Counts have none: the edits keep them right. */
function fieldsOf(group: string, names: readonly KeyName[]): (readonly Kind[])[] {
  const own = names
    .filter((name) => !COMMON.includes(name) && !KEYS[name].counts && !MOVES.includes(name))
    .map((name) => [name]);
  if (names.includes(MOVES[0])) return [MOVES, ...own];
  if (names.includes("NodalPair")) return [["NodalPair"], ...own.filter(([name]) => name !== "NodalPair")];
  return group === "Histories" ? [["equation"], ...own] : own;
}

function foldedGroup(project: Project, group: string, names: readonly KeyName[]): HTMLElement {
  const fields = fieldsOf(group, names);
  const badge = html("span", { class: "badge" });
  const root = html("details", { class: "group" }, html("summary", {}, TITLES[group] ?? group, badge));
  const fill = (): void => {
    if (group === "Parts") root.append(partLists(project, root));
    if (names.includes("NodalPair")) root.append(pairButton(project));
    root.append(...fields.map((kinds) => new Field(project, kinds).root));
  };
  root.addEventListener("toggle", fill, { once: true });
  project.watch(() => {
    const lines = entriesOf(project.text, ...fields.flat()).map(({ line }) => line);
    const isWrong = project.problems.some(({ kind, line = 0 }) => kind === "error" && lines.includes(line));
    badge.textContent = lines.length === 0 ? "" : counted(lines.length, "line") + (isWrong ? ", with an error" : "");
    badge.classList.toggle("error", isWrong);
  });
  return root;
}

export function settingsForm(project: Project): HTMLElement {
  const groups = Object.entries(KEY_GROUPS).map(([group, keys]) => [group, Object.keys(keys) as KeyName[]] as const);
  const isRare = (group: string): number => Number(group === "Mode" || (group in TITLES && group !== "Histories"));
  const folded = groups.sort(([a], [b]) => isRare(a) - isRare(b)).map((group) => foldedGroup(project, ...group));
  return card("Settings", ...COMMON.map((name) => new Field(project, [name]).root), html("div", {}, ...folded));
}
