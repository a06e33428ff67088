// The command file as text, with numbered lines and its problems.
import { button, html } from "../../viewer/dom.ts";
import type { Problem } from "../command/problems.ts";
import type { Project } from "../project.ts";
import { save } from "./downloads.ts";
import { LINE_PIXELS } from "./style.ts";

const PLACEHOLDER =
  "Add files, fill in the form, or type here:\n\nSourceFile = forming.dynain\nTargetFile = crash.k\n…";
const FEWEST_ROWS = 12;
const WORDS = { error: "Error", warning: "Warning", note: "Note" };

export class Editor {
  readonly root: HTMLElement;
  readonly #area = html("textarea", {
    "aria-label": "Command file text",
    "aria-describedby": "problems",
    placeholder: PLACEHOLDER,
    spellcheck: "false",
    wrap: "off",
  });
  readonly #name = html("span", { class: "about" });
  readonly #numbers = html("pre", { class: "numbers", "aria-hidden": "true" });
  readonly #marks = html("div", { "aria-hidden": "true" });
  readonly #problems = html("ul", {
    class: "problems",
    id: "problems",
    "aria-label": "Problems",
    "aria-live": "polite",
  });
  readonly #paper = html(
    "div",
    { class: "paper" },
    html("div", { class: "sheet" }, this.#marks, this.#numbers, this.#area),
  );
  #listed = "";

  constructor(private readonly project: Project) {
    this.#area.addEventListener("input", () => project.change({ text: this.#area.value }));
    const saver = button("Save", () => save(project.name, [project.asFile()]), {
      "aria-label": "Save the command file",
    });
    this.root = html(
      "section",
      { class: "card editor", "aria-label": "Command file" },
      html("header", {}, html("h2", {}, "Command file"), this.#name, saver),
      this.#paper,
      this.#problems,
    );
    project.watch(() => this.#update());
  }

  /** Selects a line, and brings it into sight. */
  goTo(line: number): void {
    const lines = this.project.text.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    this.#area.scrollLeft = 0;
    this.#marks.querySelector(`[data-line="${line}"]`)?.scrollIntoView({ block: "nearest" });
  }

  #itemOf({ kind, line, text }: Problem): HTMLElement {
    const head = line
      ? button(`${WORDS[kind]} in line ${line}`, () => this.goTo(line), { class: "link" })
      : WORDS[kind];
    return html("li", { class: `problem ${kind}` }, head, `: ${text}`);
  }

  /** Shows a text that was made elsewhere, with the first line that differs in sight. */
  #takeOver(text: string): void {
    const old = this.#area.value.split("\n");
    const changed = text.split("\n").findIndex((line, index) => line !== old[index]);
    this.#area.value = text;
    if (changed < 0) return;
    const top = changed * LINE_PIXELS;
    const { scrollTop, clientHeight } = this.#paper;
    this.#paper.scrollTop = Math.max(top + 3 * LINE_PIXELS - clientHeight, Math.min(top, scrollTop));
  }

  #update(): void {
    const { text, problems, name } = this.project;
    const count = text.split("\n").length;
    this.#area.rows = Math.max(FEWEST_ROWS, count + 1);
    if (this.#area.value !== text) this.#takeOver(text);
    this.#area.ariaInvalid = String(problems.some(({ kind }) => kind === "error"));
    this.#numbers.textContent = Array.from({ length: count }, (_, index) => index + 1).join("\n");
    this.#name.textContent = name;
    // A screen reader announces every change to the list, so an equal one is left alone.
    if (JSON.stringify(problems) === this.#listed) return;
    this.#listed = JSON.stringify(problems);
    this.#problems.replaceChildren(...problems.map((problem) => this.#itemOf(problem)));
    const marks = problems.toReversed().flatMap(({ kind, line }) => {
      const mark = html("div", { class: `line-mark ${kind}`, "data-line": line ?? 0 });
      mark.style.setProperty("--line-index", String((line ?? 1) - 1));
      return line ? mark : [];
    });
    this.#marks.replaceChildren(...marks);
  }
}
