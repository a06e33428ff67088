// What the added files are, by their content.
import { InputError } from "../../base/input-error.ts";
import { binaryFormatOf } from "../../io/binary-format.ts";
import { namedFile } from "../../io/inputs.ts";
import { Run } from "../../io/run.ts";
import { decodeText, readShortText, withText } from "../../io/text.ts";
import { readMeshOnly } from "../../map/read/preview.ts";
import { entriesOf, isSetting } from "../command/entries.ts";
import { PageFiles } from "./page-files.ts";

export interface FileFacts {
  readonly path: string;
  /** Absent for a file that no job reads. */
  readonly format?: "Command file" | "LS-DYNA" | "CSV" | "LSDA" | "HDF5";
  /** Of a command file. */
  readonly text?: string;
  /** Only a survey tells these. A deck that cannot be read counts as a mesh, so that a run will say what is wrong. */
  readonly hasMesh?: boolean;
  readonly stresses?: boolean;
  readonly strains?: boolean;
  readonly includes?: readonly string[];
}

export interface Wanted {
  readonly files: ReadonlyMap<string, Blob>;
  readonly paths: readonly string[];
}

const withoutCommandFile = (files: Wanted["files"]): PageFiles => new PageFiles({ files, path: "\0", text: "" });

function otherwise<T>(value: T): (error: unknown) => T {
  return (error) => {
    if (error instanceof InputError) return value;
    throw error;
  };
}

function textFormatOf(start: string): FileFacts["format"] {
  // A log lists the settings, and may end in a keyword.
  if (/^meshferry \d|^\s*</.test(start)) return undefined;
  if (/^[ \t]*\*[a-z]/im.test(start)) return "LS-DYNA";
  const lines = start.split(/\r\n?|\n/).filter(isSetting);
  const known = entriesOf(lines.join("\n")).length;
  if (known > 0 && 2 * known >= lines.length) return "Command file";
  const rows = lines.filter((line) => /\d"?[\s,;]+"?[+-]?\.?\d/.test(line)).length;
  return rows > 0 && 2 * rows >= lines.length ? "CSV" : undefined;
}

async function recogniseOne({ inputs }: Run, path: string): Promise<FileFacts> {
  const format =
    (await binaryFormatOf(inputs, namedFile(path))) ??
    (await withText(inputs, namedFile(path), async ({ read }) => {
      const bytes = new Uint8Array(1 << 16);
      return textFormatOf(decodeText(bytes.subarray(0, await read(bytes))));
    }));
  return { path, format, text: format === "Command file" ? await readShortText(inputs, namedFile(path)) : undefined };
}

/** Reads only the start of each file, but a command file whole. */
export async function recognise({ files, paths }: Wanted): Promise<FileFacts[]> {
  const run = new Run({ files: withoutCommandFile(files).access });
  const facts: FileFacts[] = [];
  for (const path of paths) facts.push(await recogniseOne(run, path).catch(otherwise({ path })));
  return facts;
}

async function surveyOne(files: PageFiles, facts: FileFacts): Promise<FileFacts> {
  const deck = await readMeshOnly(new Run({ files: files.access }), namedFile(facts.path));
  const has = (start: string): boolean => [...deck.keywordCounts.keys()].some((keyword) => keyword.startsWith(start));
  return {
    ...facts,
    hasMesh: deck.elements.ids.length > 0,
    stresses: has("INITIAL_STRESS_"),
    strains: has("INITIAL_STRAIN_"),
    includes: deck.files.slice(1).flatMap((path) => files.finder.find(path).file ?? []),
  };
}

/** Also reads the meshes, but for those that an earlier one includes. */
export async function survey(wanted: Wanted): Promise<FileFacts[]> {
  const facts = await recognise(wanted);
  const size = (index: number): number => wanted.files.get(facts[index].path)?.size ?? 0;
  const included = new Set<string>();
  // A main deck is mostly small, so this order seldom reads a large file twice.
  for (const index of [...facts.keys()].sort((a, b) => size(a) - size(b))) {
    const { path, format } = facts[index];
    if ((format !== "LS-DYNA" && format !== "HDF5") || included.has(path)) continue;
    const unread = { ...facts[index], hasMesh: format === "LS-DYNA" };
    facts[index] = await surveyOne(withoutCommandFile(wanted.files), facts[index]).catch(otherwise(unread));
    for (const include of facts[index].includes ?? []) included.add(include);
  }
  return facts;
}
