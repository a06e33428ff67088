// The page's files as the engine sees them: from the command file's folder, as the command line would.
import type { InputError } from "../../base/input-error.ts";
import type { FileAccess } from "../../io/file-access.ts";
import type { InputFile, OutputFile } from "../../io/files.ts";
import { folderOf, nameOf } from "../../io/paths.ts";
import { engineFiles } from "../../library/files.ts";
import { MemoryFiles } from "../../library/memory-files.ts";
import { FileFinder } from "../files/finder.ts";
import { streamedInput } from "./streamed-input.ts";

export interface JobFiles {
  readonly files: ReadonlyMap<string, Blob>;
  /** The command file's place among them, and its text. */
  readonly path: string;
  readonly text: string;
}

export class PageFiles {
  /** Kept in pieces, which are transferred to the page without a copy. Making Blobs here would outlast the job. */
  readonly outputs = new Map<string, ArrayBuffer[]>();
  readonly finder: FileFinder;
  readonly commandFile: string;
  readonly access: FileAccess;
  /** For each path that could not be had, what to do about it here in the page. */
  readonly #remedies = new Map<string, string>();
  readonly #inputs = new MemoryFiles();

  constructor({ files, path, text }: JobFiles) {
    const all = new Map<string, Blob | string>([...files, [path, text]]);
    for (const [place, content] of all) this.#inputs.set(place, content);
    this.finder = new FileFinder(all.keys(), folderOf(path));
    this.commandFile = nameOf(path);
    this.access = engineFiles({
      open: (wanted) => this.#open(wanted),
      create: async (wanted) => this.#create(wanted),
      list: async (folder) => this.finder.namesIn(folder),
      identify: async (wanted) => this.finder.identify(wanted),
    });
  }

  /** The engine's remedies for a file that it cannot get speak of a disk. */
  remedyFor({ problem, remedy }: InputError): string {
    if (!/does not exist|cannot be read/.test(problem)) return remedy;
    const isNamed = (path: string): boolean => [" ", ",", ")"].some((end) => ` ${problem}`.includes(` ${path}${end}`));
    return [...this.#remedies].find(([path]) => isNamed(path))?.[1] ?? remedy;
  }

  #create(path: string): OutputFile {
    const pieces: ArrayBuffer[] = [];
    return {
      write: async (bytes) => void pieces.push(bytes.slice().buffer),
      commit: async () => void this.outputs.set(path, pieces),
      discard: async () => void pieces.splice(0),
    };
  }

  async #open(path: string): Promise<InputFile | undefined> {
    const { file, refusal } = this.finder.claim(path);
    if (file === undefined) this.#remedies.set(path, refusal?.remedy ?? this.finder.remedyFor(path));
    if (refusal) throw new Error(refusal.problem);
    if (file === undefined) return undefined;
    const opened = streamedInput(this.#inputs.get(file) as Blob, (await this.#inputs.open(file)) as InputFile);
    const explain = (error: unknown): never => {
      if (!(error instanceof DOMException && /^Not(Readable|Found)Error$/.test(error.name))) throw error;
      this.#remedies.set(path, "Add it again");
      throw new Error("it has been changed, moved or locked since it was added");
    };
    return { ...opened, read: (into, position) => opened.read(into, position).catch(explain) };
  }
}
