// File-name patterns, for shells that do not expand them and for more files than a command line holds.
import { type Dirent, readdirSync } from "node:fs";
import { InputError } from "../base/input-error.ts";
import { reasonOf } from "../io/inputs.ts";
import { statsOf } from "./stamps.ts";

export const isPattern = (text: string): boolean => /[*?]/.test(text);

function entriesOf(folder: string): Dirent[] {
  if (!statsOf(folder || ".")?.isDirectory()) return [];
  try {
    return readdirSync(folder || ".", { withFileTypes: true });
  } catch (error) {
    throw new InputError({ file: folder }, `this folder cannot be listed: ${reasonOf(error)}`, "Check its permissions");
  }
}

function toRegExp(name: string): RegExp {
  const body = name
    .replace(/[\\^$.+()[\]{}|]/g, "\\$&")
    .replaceAll("?", ".")
    .replace(/\*+/g, ".*");
  return new RegExp(`^${name.startsWith(".") ? "" : "(?!\\.)"}${body}$`, "su");
}

function walk(folder: string, [name, ...rest]: readonly string[]): string[] {
  if (name === "**" && rest.length > 0) {
    // Links to folders are not entered: they may lead in a circle.
    const below = entriesOf(folder).filter((entry) => entry.isDirectory() && !entry.name.startsWith("."));
    return [...walk(folder, rest), ...below.flatMap((entry) => walk(`${folder}${entry.name}/`, [name, ...rest]))];
  }
  const pattern = isPattern(name) && toRegExp(name);
  const names = pattern ? entriesOf(folder).flatMap((entry) => (pattern.test(entry.name) ? [entry.name] : [])) : [name];
  const paths = names.map((each) => folder + each);
  return rest.length > 0
    ? paths.flatMap((path) => walk(`${path}/`, rest))
    : paths.filter((path) => statsOf(path)?.isFile());
}

/** The files that match, sorted. `*` and `?` stand within a name, `**` for any folders; none matches a leading dot. */
export function glob(pattern: string, folder = ""): string[] {
  return [...new Set(walk(folder, pattern.split("/")))].sort();
}
