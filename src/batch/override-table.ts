// A CSV table whose header names keys of the command file, with a row for each job.
import { InputError, type Place } from "../base/input-error.ts";
import { type Line, linesOf } from "../base/typed-text.ts";
import { counted, quoted } from "../base/wording.ts";
import { isFault, namedSeparator } from "../formats/csv/cells.ts";
import { isKey } from "../map/job/command-file.ts";

export interface TableRow {
  readonly at: Place;
  /** Lines of the form KEY=VALUE. */
  readonly overrides: string[];
}

function cellsOf(line: string, separator: string, at: Place): string[] {
  const cell = new RegExp(` *(?:"([^"]*(?:""[^"]*){0,99})" *|((?![ "])[^${separator}]*|))([${separator}]|$)`, "y");
  const cells: string[] = [];
  for (let more = true; more; ) {
    const match = cell.exec(line);
    if (!match) {
      const remedy = "Put the whole cell in quotes, on one line, and double the quotes inside it";
      throw new InputError(at, `the quotes of cell ${cells.length + 1} do not match`, remedy);
    }
    cells.push((match[1]?.replaceAll('""', '"') ?? match[2]).trim());
    more = match[3] !== "";
  }
  return cells;
}

const namesKey = ({ text }: Line): boolean =>
  !/^\s*[$#]/.test(text) && text.split(/[,;\t|]/).some((cell) => isKey(cell.replaceAll('"', "")));

export function parseOverrideTable(text: string, file: string): TableRow[] {
  const all = linesOf(text, file);
  const named = all.length > 0 ? namedSeparator(all[0].text) : undefined;
  const filled = all
    .slice(named ? 1 : 0)
    .filter((line) => /[^\s,;|"]/.test(line.text) && !/^\s*[$#]+(\s|$)/.test(line.text));
  // Lines above the first that names a key are titles.
  const [header, ...lines] = filled.slice(Math.max(0, filled.findIndex(namesKey)));
  if (lines.length === 0)
    throw new InputError({ file }, "this table has no rows", "Write keys in its first line, then a line for each job");
  // No key holds a separator, so the header shows which it is. Under a single key, a comma is part of the value.
  const separator = named ?? /[,;|]/.exec(header.text)?.[0] ?? "\t";
  const keys = cellsOf(header.text, separator, header.at);
  const needed = keys.findLastIndex(Boolean) + 1;
  const withValue = keys.find((key) => key.includes("="));
  if (withValue) throw new InputError(header.at, `${quoted(withValue)} is no key`, "Write only keys in the first line");
  return lines.map(({ text: line, at }) => {
    const cells = cellsOf(line, separator, at);
    if (cells.length < needed || cells.slice(keys.length).some(Boolean)) {
      const problem = `this row has ${counted(cells.length, "cell")}, and the header has ${keys.length}`;
      throw new InputError(at, problem, `Give each key a cell, and put one that holds "${separator}" in quotes`);
    }
    const stray = cells.findIndex((cell, column) => cell !== "" && keys[column] === "");
    if (stray >= 0) throw new InputError(at, `column ${stray + 1} has no key`, "Name one in the first line");
    const fault = cells.find((cell) => cell.startsWith("#") && isFault(cell));
    if (fault)
      throw new InputError(
        at,
        `${quoted(fault)} is a spreadsheet's error, and no value`,
        "Mend the formula that gave it",
      );
    return { at, overrides: cells.flatMap((cell, column) => (cell === "" ? [] : [`${keys[column]}=${cell}`])) };
  });
}
