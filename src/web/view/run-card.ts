// The button that runs and cancels the job, its progress, and what stopped it.
import { counted } from "../../base/wording.ts";
import { nameOf } from "../../io/paths.ts";
import type { Progress, Stage } from "../../io/run.ts";
import { messageBox } from "../../viewer/cards.ts";
import { button, type Child, html } from "../../viewer/dom.ts";
import { settingsIn } from "../command/entries.ts";
import { startTask, type Task, type TaskFailed } from "../engine.ts";
import type { Project } from "../project.ts";
import type { Failure } from "../worker/failure.ts";
import type { JobFiles } from "../worker/page-files.ts";
import type { ResultCard } from "./result-card.ts";

const STAGES: Readonly<Record<Stage, string>> = {
  read: "Reading",
  align: "Aligning",
  harden: "Reading temperatures",
  pair: "Finding partners",
  write: "Writing the result",
  report: "Writing the report",
};
const CHANGED = "The job has changed since it was run.";

function excerptOf({ excerpt }: Failure): Child {
  if (!excerpt?.lines.length) return undefined;
  const width = String(excerpt.lines.at(-1)?.[0]).length;
  const lines = excerpt.lines.map(([line, text]) =>
    html(line === excerpt.line ? "mark" : "span", {}, `${String(line).padStart(width)} │ ${text}`),
  );
  return html("pre", { class: "excerpt", tabindex: 0, role: "group", "aria-label": "The lines in question" }, ...lines);
}

export class RunCard {
  readonly root: HTMLElement;
  readonly #button = button("Run", () => (this.#isRunning ? this.#task?.stop() : this.run()), { class: "primary" });
  readonly #status = html("p", { role: "status" });
  readonly #bar = html("progress", { "aria-label": "Progress", hidden: "" });
  readonly #failure = html("div", { class: "failure", role: "alert" });
  /** It goes on after the result, to make the view and the report. */
  #task: Task<void> | undefined;
  #isRunning = false;
  /** Of the last run, if it gave a result. */
  #done: { readonly given: JobFiles; readonly status: string } | undefined;

  constructor(
    private readonly project: Project,
    private readonly result: ResultCard,
  ) {
    const row = html("div", { class: "run" }, this.#button, this.#status, this.#bar);
    this.root = html("section", { class: "card runner", "aria-label": "Run" }, row, this.#failure);
    this.#setRunning(false, "Ctrl+Enter runs the job too.");
    project.watch(() => {
      const status = this.#done && (project.isStill(this.#done.given) ? this.#done.status : CHANGED);
      if (status && status !== this.#status.textContent) this.#status.textContent = status;
    });
  }

  #setRunning(isRunning: boolean, status: string): void {
    this.#isRunning = isRunning;
    this.#done = undefined;
    this.#button.textContent = isRunning ? "Cancel" : "Run";
    this.#button.classList.toggle("primary", !isRunning);
    this.#bar.hidden = !isRunning;
    this.#bar.value = 0;
    this.#status.textContent = status;
  }

  #showProgress({ stage, file, fraction }: Progress): void {
    const text = `${STAGES[stage]}${file && stage === "read" ? ` ${nameOf(file)}` : ""}…`;
    if (this.#status.textContent !== text) this.#status.textContent = text;
    this.#bar.value = fraction;
  }

  #showFailure(failure: Failure): void {
    const { message, warnings } = failure;
    const box = messageBox("warnings", `${counted(warnings.length, "warning")} before that`, warnings);
    this.#failure.replaceChildren(
      html("div", {}, html("p", { class: "problem error" }, message), excerptOf(failure), box),
    );
  }

  async run(): Promise<void> {
    const { project, result } = this;
    if (this.#isRunning) return;
    this.#failure.replaceChildren();
    if (settingsIn(project.text) === "") return this.#setRunning(false, "Add files first, or load the example.");
    this.#task?.stop();
    project.markFailure(undefined);
    const [given, start] = [project.given, performance.now()];
    const commandFile = { label: "Command file", name: project.name, pieces: [project.asFile()] };
    let isDone = false;
    this.#setRunning(true, "Starting…");
    this.#task = startTask("run", given, (news) => {
      if ("progress" in news) this.#showProgress(news.progress);
      else if ("view" in news) result.showView(news.view);
      else if ("report" in news) result.addReport(news.report);
      else {
        isDone = true;
        const { warnings } = news.result.summary;
        const caveat = warnings.length > 0 ? `, with ${counted(warnings.length, "warning")}` : "";
        const status = `Done in ${((performance.now() - start) / 1000).toFixed(1)} s${caveat}.`;
        this.#setRunning(false, status);
        this.#done = { given, status };
        result.show(given, { ...news.result, downloads: [...news.result.downloads, commandFile] });
        if (project.isStill(given)) result.reveal();
      }
    });
    try {
      await this.#task.done;
    } catch (error) {
      const { failure, wasStopped } = error as TaskFailed;
      if (isDone) return result.giveUp(wasStopped ? "A new run has taken over." : failure.message);
      this.#setRunning(false, wasStopped ? "Cancelled." : "Stopped, with no new result.");
      if (wasStopped) return;
      this.#showFailure(failure);
      if (failure.inCommandFile?.line && project.text === given.text)
        project.markFailure({ kind: "error", ...failure.inCommandFile });
    }
  }
}
