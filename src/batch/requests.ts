// From names, patterns, a list file and a table to the jobs that are asked for.
import { describePlace, InputError, type Place } from "../base/input-error.ts";
import { linesOf } from "../base/typed-text.ts";
import { barePath } from "../base/typed-values.ts";
import { counted } from "../base/wording.ts";
import { Inputs, namedFile } from "../io/inputs.ts";
import { folderOf, within, withSlashes } from "../io/paths.ts";
import { readShortText } from "../io/text.ts";
import { disk } from "../node/disk.ts";
import { glob, isPattern } from "./glob.ts";
import { parseOverrideTable } from "./override-table.ts";
import { statsOf } from "./stamps.ts";

export interface JobRequest {
  /** The command file, or the table and the line of its row. */
  readonly name: string;
  readonly file: string;
  readonly overrides: readonly string[];
}

export interface Selection {
  readonly files: readonly string[];
  readonly list?: string;
  readonly table?: string;
}

export function readText(file: string): Promise<string> {
  return readShortText(new Inputs(disk), namedFile(file));
}

function filesNamed(name: string, folder: string, at: Place): string[] {
  const path = folder === "" ? withSlashes(name) : within(folder, name);
  if (!isPattern(name) || statsOf(path)) return [path];
  // The list's own folder is no pattern, even if its name holds * or ?.
  const start = path === within("", name) ? "" : folder;
  const found = glob(path.slice(start.length), start);
  if (found.length > 0) return found;
  throw new InputError(at, `no file matches ${path}`, "Check the pattern");
}

async function filesListed(list: string): Promise<string[]> {
  const folder = folderOf(list);
  const files = linesOf(await readText(list), list).flatMap(({ text, at }) => {
    // A file with exactly this name is taken before quotes and comments are stripped.
    const typed = text.trim();
    const name = typed.startsWith("#") ? "" : statsOf(within(folder, typed)) ? typed : barePath(typed);
    return name === "" ? [] : filesNamed(name, folder, at);
  });
  if (files.length > 0) return files;
  throw new InputError({ file: list }, "this list names no command file", "Write one in each line");
}

export async function requestsOf({ files: names, list, table }: Selection): Promise<JobRequest[]> {
  const files = [
    ...names.flatMap((name) => filesNamed(name, "", { file: name })),
    ...(list === undefined ? [] : await filesListed(withSlashes(list))),
  ];
  if (table === undefined) return files.map((file) => ({ name: file, file, overrides: [] }));
  if (files.length !== 1) {
    const problem = `a table goes with one command file, and this batch has ${counted(files.length, "file")}`;
    throw new InputError({ file: table }, problem, "Name only the file whose keys the rows replace");
  }
  const rows = parseOverrideTable(await readText(table), table);
  return rows.map(({ at, overrides }) => ({ name: describePlace(at), file: files[0], overrides }));
}
