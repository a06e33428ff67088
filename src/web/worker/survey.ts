// What the added files are, by their content.

import { InputError } from "../../base/input-error.ts";
import type { FileRole, Format } from "../../formats/format.ts";
import { openModel } from "../../formats/open.ts";
import { binaryFormatOf, textFormatsFor } from "../../formats/table.ts";
import { namedFile } from "../../io/inputs.ts";
import { Run } from "../../io/run.ts";
import { decodeText, readShortText, withText } from "../../io/text.ts";
import { entriesOf, isSetting } from "../command/entries.ts";
import { PageFiles } from "./page-files.ts";

export interface FileFacts {
  readonly path: string;
  /** Absent for a file that no job reads. */
  readonly format?: string;
  /** What a job may name a file of this format for. */
  readonly roles?: readonly FileRole[];
  /** Of a command file. */
  readonly text?: string;
  /**
   * Only a survey tells these.
   * An unreadable file counts as a mesh unless it may hold temperatures, so that a run will say what is wrong.
   */
  readonly hasMesh?: boolean;
  readonly stresses?: boolean;
  readonly strains?: boolean;
  readonly includes?: readonly string[];
}

export interface AddedFiles {
  readonly files: ReadonlyMap<string, Blob>;
  readonly paths: readonly string[];
}

const withoutCommandFile = (files: AddedFiles["files"]): PageFiles => new PageFiles({ files, path: "\0", text: "" });

function otherwise<T>(value: T): (error: unknown) => T {
  return (error) => {
    if (error instanceof InputError) return value;
    throw error;
  };
}

const COMMAND_FILE = { name: "Command file", roles: [] } as const;

/** Stricter than a job is, since users drop whole folders with notes and logs in them. */
function textFormatOf(start: string): Format | typeof COMMAND_FILE | undefined {
  // A log lists the settings, and may end in a keyword.
  if (/^meshferry \d|^\s*</.test(start)) return undefined;
  const mesh = textFormatsFor("source").find((format) => format.matchesText?.(start));
  if (mesh) return mesh;
  const lines = start.split(/\r\n?|\n/).filter(isSetting);
  const known = entriesOf(lines.join("\n")).length;
  if (known > 0 && 2 * known >= lines.length) return COMMAND_FILE;
  const rows = lines.filter((line) => /\d"?[\s,;]+"?[+-]?\.?\d/.test(line)).length;
  return rows > 0 && 2 * rows >= lines.length ? textFormatsFor("temperatures")[0] : undefined;
}

async function recogniseOne({ inputs }: Run, path: string): Promise<FileFacts> {
  const format =
    (await binaryFormatOf(inputs, namedFile(path))) ??
    (await withText(inputs, namedFile(path), async ({ read }) => {
      const bytes = new Uint8Array(1 << 16);
      return textFormatOf(decodeText(bytes.subarray(0, await read(bytes))));
    }));
  const text = format === COMMAND_FILE ? await readShortText(inputs, namedFile(path)) : undefined;
  return { path, format: format?.name, roles: format?.roles, text };
}

/** Reads only the start of each file, but a command file whole. */
export async function recognise({ files, paths }: AddedFiles): Promise<FileFacts[]> {
  const run = new Run({ files: withoutCommandFile(files).access });
  const facts: FileFacts[] = [];
  for (const path of paths) facts.push(await recogniseOne(run, path).catch(otherwise({ path })));
  return facts;
}

async function surveyOne(files: PageFiles, facts: FileFacts): Promise<FileFacts> {
  const { shellParts, holds, includes } = await openModel(
    new Run({ files: files.access }),
    namedFile(facts.path),
    "source",
  );
  return {
    ...facts,
    hasMesh: shellParts.length > 0,
    stresses: holds.stress,
    strains: holds.strain,
    includes: includes.flatMap((path) => files.finder.find(path).file ?? []),
  };
}

/** Also reads the meshes, but for those that an earlier one includes. */
export async function survey(wanted: AddedFiles): Promise<FileFacts[]> {
  const facts = await recognise(wanted);
  const size = (index: number): number => wanted.files.get(facts[index].path)?.size ?? 0;
  const included = new Set<string>();
  // A main deck is mostly small, so this order seldom reads a large file twice.
  for (const index of [...facts.keys()].sort((a, b) => size(a) - size(b))) {
    const { path, roles } = facts[index];
    if (!roles?.includes("source") || included.has(path)) continue;
    const unread = { ...facts[index], hasMesh: !roles.includes("temperatures") };
    facts[index] = await surveyOne(withoutCommandFile(wanted.files), facts[index]).catch(otherwise(unread));
    for (const include of facts[index].includes ?? []) included.add(include);
  }
  return facts;
}
