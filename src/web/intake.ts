// Takes new files into the project, and finds or proposes the command file for them.
import { counted, listed } from "../base/wording.ts";
import { folderOf, nameOf } from "../io/paths.ts";
import { exampleFiles } from "../map/example/files.ts";
import { startTask, type Task, TaskFailed } from "./engine.ts";
import type { Added } from "./files/dropped.ts";
import { proposedText } from "./files/roles.ts";
import { type CommandFile, NEW_NAME, type Project } from "./project.ts";
import type { FileFacts } from "./worker/survey.ts";

export interface Notice {
  readonly text: string;
  readonly isBusy?: boolean;
  /** The edited command file that a loaded one has replaced. */
  readonly replaced?: CommandFile;
}

function commonFolder(paths: readonly string[]): string {
  let folder = folderOf(paths[0] ?? "");
  for (const path of paths) while (!path.startsWith(folder)) folder = folderOf(folder.slice(0, -1));
  return folder;
}

export class Intake {
  /** The text as it was loaded or proposed, to tell whether the user has edited it. */
  #untouched = { text: "", isProposal: true };
  #example: Added[] = [];
  #survey: Task<unknown> | undefined;

  constructor(
    private readonly project: Project,
    private readonly tell: (notice: Notice) => void,
  ) {}

  get #mayPropose(): boolean {
    const { text } = this.project;
    return text.trim() === "" || (this.#untouched.isProposal && text === this.#untouched.text);
  }

  load(path: string, content: string, preface = ""): void {
    const { project } = this;
    const replaced = project.text.trim() !== "" && project.text !== this.#untouched.text ? project.command : undefined;
    const text = content.replace(/\r\n?/g, "\n");
    this.#untouched = { text, isProposal: false };
    project.change({ path, text, lineEnd: content.includes("\r\n") ? "\r\n" : "\n" });
    this.tell({ text: `${preface}Loaded the command file ${nameOf(path)}.`, replaced });
  }

  remove(paths: readonly string[]): void {
    const gone = new Set(paths);
    const files = new Map([...this.project.files].filter(([path]) => !gone.has(path)));
    const startsAnew = files.size === 0 && this.project.text === this.#untouched.text;
    this.project.change({ files, ...(startsAnew && { path: NEW_NAME, text: "" }) });
    this.tell({ text: `Removed ${listed(paths, 3)}.` });
  }

  /** In a folder of its own, so that it takes the place of none of the user's files. */
  addExample(): Promise<void> {
    this.#example = Object.entries(exampleFiles()).map(([name, text]) => [`example/${name}`, new Blob([text])]);
    return this.#take(this.#example);
  }

  /** The example makes way for the user's own files, unless its command file has been edited. */
  add(added: readonly Added[]): Promise<void> {
    const { files, command } = this.project;
    const example = this.#example.filter(([path, file]) => files.get(path) === file).map(([path]) => path);
    if (example.includes(command.path) && command.text === this.#untouched.text) {
      this.remove(example);
      this.project.change({ path: NEW_NAME, text: "" });
    }
    return this.#take(added);
  }

  async #take(added: readonly Added[]): Promise<void> {
    const { project } = this;
    const times = new Map<string, number>();
    for (const [path] of added) times.set(path, (times.get(path) ?? 0) + 1);
    const twice = [...times.keys()].filter((path) => times.get(path) !== 1);
    const taken = added.filter(([path]) => times.get(path) === 1);
    const replaced = taken.map(([path]) => path).filter((path) => project.files.has(path));
    const preface = [
      `Added ${counted(taken.length, "file")}. `,
      replaced.length > 0 ? `Replaced the earlier ${listed(replaced, 3)}. ` : "",
      twice.length > 0 ? `Left out ${listed(twice, 3)}, since several files have that name: add their folders. ` : "",
    ].join("");
    if (taken.length > 0) project.change({ files: new Map([...project.files, ...taken]) });
    this.tell({ text: `${preface}Looking into the files…`, isBusy: true });
    try {
      const unknown = [...project.files].filter(([, file]) => !project.facts.has(file));
      const commands = (await this.#learn("recognise", unknown)).filter((facts) => facts.text !== undefined);
      if (commands.length === 1) this.load(commands[0].path, commands[0].text ?? "", preface);
      else if (commands.length > 1) this.tell({ text: `${preface}Several are command files: load one of them.` });
      else this.tell({ text: preface + (await this.#propose()) });
    } catch (error) {
      if (!(error instanceof TaskFailed)) throw error;
      if (!error.wasStopped) this.tell({ text: preface + error.message });
    }
  }

  /** Gives the facts of those files that are still there. */
  async #learn(name: "recognise" | "survey", files: readonly Added[]): Promise<FileFacts[]> {
    const { project } = this;
    this.#survey?.stop();
    const task = startTask(name, { files: project.files, paths: files.map(([path]) => path) });
    this.#survey = task;
    const learnt = await task.done;
    for (const [index, [, file]] of files.entries()) project.facts.set(file, learnt[index]);
    project.change();
    return learnt.filter(({ path }, index) => project.files.get(path) === files[index][1]);
  }

  async #propose(): Promise<string> {
    const { project } = this;
    const facts = this.#mayPropose ? await this.#learn("survey", [...project.files]) : [];
    const folder = commonFolder(facts.map(({ path }) => path));
    const text = proposedText(facts, folder);
    if (!this.#mayPropose) return "The command file is as it was.";
    if (text === "") return "None of them is a mesh or a table of temperatures.";
    this.#untouched = { text, isProposal: true };
    project.change({ path: folder + NEW_NAME, text });
    return "There is no command file, so the roles below are a proposal: check them.";
  }
}
