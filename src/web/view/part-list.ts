// The parts of the source and of the target, to be ticked and paired.
import { counted, grouped } from "../../base/wording.ts";
import type { PartRow, Side } from "../../map/read/preview.ts";
import { button, html, labelled } from "../../viewer/dom.ts";
import { withAdded, without } from "../command/edits.ts";
import { type Entry, entriesOf, KEY_NAMES, meaningOf } from "../command/entries.ts";
import { startTask, type Task, type TaskFailed } from "../engine.ts";
import type { Project } from "../project.ts";

const MOST_ROWS = 300;
/** A mesh is not read anew for each letter of its name. */
const QUIET_MILLISECONDS = 300;
const MESH_KEYS = KEY_NAMES.filter((name) => /^(ENVYO|SourceFile|TargetFile|HDF5_.*)$/.test(name));

class PartList {
  readonly root: HTMLElement;
  /** The same parts, to choose one for a pair. */
  readonly choice: HTMLSelectElement;
  readonly #filter: HTMLInputElement;
  readonly #list = html("div", { class: "parts" });
  readonly #status = html("p", { class: "note", role: "status" });
  readonly #boxes = new Map<PartRow, HTMLInputElement>();
  #parts: readonly PartRow[] | undefined;
  #hidden = 0;
  #readFrom: { files: Project["files"]; lines: string } | undefined;
  #task: Task<PartRow[]> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly project: Project,
    private readonly side: Side,
  ) {
    this.#filter = html("input", {
      type: "search",
      placeholder: "Id or name",
      "aria-label": `Find a ${side.toLowerCase()} part`,
    });
    this.#filter.addEventListener("input", () => this.#showRows());
    this.choice = html("select", { "aria-label": `${side} part of a new pair` });
    const legend = html("legend", {}, `${side} parts`);
    this.root = html("fieldset", {}, legend, this.#filter, this.#list, this.#status);
  }

  update(): void {
    const { files, text, folder } = this.project;
    const lines = JSON.stringify([folder, entriesOf(text, ...MESH_KEYS).map(({ before, value }) => before + value)]);
    if (this.#readFrom?.files !== files || this.#readFrom.lines !== lines) {
      clearTimeout(this.#timer);
      this.#task?.stop();
      this.#timer = setTimeout(() => this.#read(), this.#readFrom ? QUIET_MILLISECONDS : 0);
      this.#readFrom = { files, lines };
      this.#parts = undefined;
      this.#showRows();
      this.#status.textContent = "Reading the mesh…";
    }
    this.#showTicks();
  }

  async #read(): Promise<void> {
    this.#task = startTask("parts", { ...this.project.given, side: this.side });
    try {
      this.#parts = await this.#task.done;
      this.#showRows();
    } catch (error) {
      const { wasStopped, failure } = error as TaskFailed;
      if (!wasStopped) this.#status.textContent = failure.inCommandFile?.text ?? failure.message;
    }
  }

  #entryOf({ id }: PartRow): Entry | undefined {
    const names = (entry: Entry): boolean => String(meaningOf(entry)).toUpperCase() === id.toUpperCase();
    return entriesOf(this.project.text, `${this.side}PID`).find(names);
  }

  #rowOf(part: PartRow): HTMLElement {
    const { project } = this;
    const box = html("input", { type: "checkbox" });
    box.addEventListener("change", () => {
      const entry = this.#entryOf(part);
      project.change({
        text: entry ? without(project.text, entry) : withAdded(project.text, `${this.side}PID`, part.id),
      });
    });
    this.#boxes.set(part, box);
    const title = html("span", { class: "title", title: part.title }, part.title);
    return html("label", {}, box, html("b", {}, part.id), title, html("span", {}, counted(part.elements, "element")));
  }

  #showRows(): void {
    const wanted = this.#filter.value.trim().toLowerCase();
    const found = (this.#parts ?? []).filter(({ id, title }) => `${id} ${title}`.toLowerCase().includes(wanted));
    this.#hidden = Math.max(0, found.length - MOST_ROWS);
    this.#boxes.clear();
    this.#list.replaceChildren(...found.slice(0, MOST_ROWS).map((part) => this.#rowOf(part)));
    this.choice.replaceChildren(...Array.from(this.#boxes.keys(), ({ id, title }) => new Option(`${id} ${title}`, id)));
    this.#filter.hidden = (this.#parts?.length ?? 0) < 8 && wanted === "";
    this.#showTicks();
  }

  #showTicks(): void {
    if (!this.#parts) return;
    const { text } = this.project;
    const named = new Set(entriesOf(text, `${this.side}PID`).map((entry) => String(meaningOf(entry)).toUpperCase()));
    const isTicked = ({ id }: PartRow): boolean => named.has(id.toUpperCase());
    for (const [part, box] of this.#boxes) box.checked = isTicked(part);
    const sets = entriesOf(text, `${this.side}PSETID`).length > 0 ? ", besides those of the sets" : "";
    const follows = this.side === "Target" && entriesOf(text, "TargetFile").length === 0;
    const choice =
      named.size === 0 && !sets
        ? `With none ticked, ${follows ? "the source's" : "all"} are used.`
        : `${grouped(this.#parts.filter(isTicked).length)} of ${grouped(this.#parts.length)} ticked${sets}.`;
    const more = this.#hidden > 0 ? ` Search to see the other ${grouped(this.#hidden)}.` : "";
    const status = this.#parts.length === 0 ? "This mesh has no elements of the kind that ENVYO names." : choice + more;
    if (this.#status.textContent !== status) this.#status.textContent = status;
  }
}

function pairMaker(project: Project, [source, target]: readonly PartList[]): HTMLElement {
  const add = (): void => {
    const ids = [source.choice.value, target.choice.value];
    if (ids.every(Boolean)) project.change({ text: withAdded(project.text, "PartPair", ids.join(" ")) });
  };
  const controls = [labelled("Source part", source.choice), labelled("feeds target part", target.choice)];
  return html("div", { class: "pair-maker" }, ...controls, button("Add part pair", add));
}

/** The meshes are read only while `group` is open. */
export function partLists(project: Project, group: HTMLDetailsElement): HTMLElement {
  const lists = (["Source", "Target"] as const).map((side) => new PartList(project, side));
  const update = (): void => {
    if (group.open) for (const list of lists) list.update();
  };
  group.addEventListener("toggle", update);
  project.watch(update);
  return html("div", { class: "part-lists" }, ...lists.map(({ root }) => root), pairMaker(project, lists));
}
