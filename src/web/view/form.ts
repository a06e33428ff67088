// The form, made from the table of keys: the common ones first, all others folded away in their groups.
import { counted, folded } from "../../base/wording.ts";
import { KEY_GROUPS, KEYS, type KeyName } from "../../map/job/keys.ts";
import { html } from "../../viewer/dom.ts";
import { MOVES } from "../command/edits.ts";
import { entriesOf, type Kind } from "../command/entries.ts";
import type { Project } from "../project.ts";
import { Field, helpOf } from "./field.ts";
import { pairButton } from "./pair-dialog.ts";
import { partLists } from "./part-list.ts";

const COMMON: readonly KeyName[] = [
  "ENVYO",
  "SourceFile",
  "TemperatureFile",
  "TargetFile",
  "MappingResult",
  "MapStress",
  "MapStrain",
  "MapThickness",
  "MapMainDir",
  "MapTemperature",
  "ALGORITHM",
  "ThroughThickness",
  "JMAK_Parameter",
  "Y_POS",
];
/** Where a group's name does not tell what is left in it. */
const TITLES: Readonly<Record<string, string>> = {
  Files: "File formats and part sets",
  Parts: "Parts and part pairs",
  "Automatic fit": "Automatic fit and morph",
  "What is mapped": "Thickness, planes and flags",
  Directions: "Directions and tensors",
  Hardening: "Initial hardening degree",
  Histories: "Equations and histories",
};
/** These come last. */
const RARE = ["Files", "What is mapped", "Hardening"];

/** Shows only the fields whose keys or help hold a folded word; an empty one shows all. False if none is left. */
type Filter = (word: string) => boolean;

interface Section {
  readonly root: HTMLElement;
  readonly filter: Filter;
}

const mentions = (kinds: readonly Kind[], word: string): boolean => folded(kinds.join() + helpOf(kinds)).includes(word);

function fieldSection(project: Project, kinds: readonly Kind[]): Section {
  const { root } = new Field(project, kinds);
  const filter: Filter = (word) => {
    root.hidden = !mentions(kinds, word);
    return !root.hidden;
  };
  return { root, filter };
}

/** The kinds of each field. Counts have none: the edits keep them right. */
function fieldsOf(group: string, names: readonly KeyName[]): (readonly Kind[])[] {
  const own = names
    .filter((name) => !COMMON.includes(name) && !KEYS[name].counts && !MOVES.includes(name))
    .map((name) => [name]);
  if (names.includes(MOVES[0])) return [MOVES, ...own];
  if (names.includes("NodalPair")) return [["NodalPair"], ...own.filter(([name]) => name !== "NodalPair")];
  return group === "Histories" ? [["equation"], ...own] : own;
}

function foldedGroup(project: Project, group: string, names: readonly KeyName[]): Section {
  const fields = fieldsOf(group, names);
  const badge = html("span", { class: "badge" });
  const root = html("details", { class: "group" }, html("summary", {}, TITLES[group] ?? group, badge));
  let sections: Section[] | undefined;
  const filled = (): Section[] => {
    if (sections) return sections;
    if (group === "Parts") root.append(partLists(project, root));
    if (names.includes("NodalPair")) root.append(pairButton(project));
    sections = fields.map((kinds) => fieldSection(project, kinds));
    root.append(...sections.map((section) => section.root));
    return sections;
  };
  root.addEventListener("toggle", filled, { once: true });
  project.watch(() => {
    const lines = entriesOf(project.text, ...fields.flat()).map(({ line }) => line);
    const isWrong = project.problems.some(({ kind, line = 0 }) => kind === "error" && lines.includes(line));
    badge.textContent = lines.length === 0 ? "" : counted(lines.length, "line") + (isWrong ? ", with an error" : "");
    badge.classList.toggle("error", isWrong);
  });
  const filter: Filter = (word) => {
    root.hidden = !fields.some((kinds) => mentions(kinds, word));
    root.open = word !== "" && !root.hidden;
    for (const section of root.open ? filled() : (sections ?? [])) section.filter(word);
    return !root.hidden;
  };
  return { root, filter };
}

function keySearch(sections: readonly Section[]): HTMLElement[] {
  const input = html("input", { type: "search", placeholder: "Find a setting", "aria-label": "Find a setting" });
  const status = html("p", { class: "note", role: "status" });
  input.addEventListener("input", () => {
    const found = sections.filter(({ filter }) => filter(folded(input.value)));
    status.textContent = found.length === 0 ? "No setting has that in its name or description." : "";
  });
  return [html("header", {}, html("h2", {}, "Settings"), input), status];
}

export function settingsForm(project: Project): HTMLElement {
  const common = COMMON.map((name) => fieldSection(project, [name]));
  const groups = Object.entries(KEY_GROUPS)
    .filter(([, keys]) => Object.keys(keys).some((name) => !COMMON.includes(name as KeyName)))
    .sort(([a], [b]) => Number(RARE.includes(a)) - Number(RARE.includes(b)))
    .map(([group, keys]) => foldedGroup(project, group, Object.keys(keys) as KeyName[]));
  return html(
    "section",
    { class: "card settings", "aria-label": "Settings" },
    ...keySearch([...common, ...groups]),
    ...common.map(({ root }) => root),
    html("div", {}, ...groups.map(({ root }) => root)),
  );
}
