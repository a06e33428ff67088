// What `meshferry inspect` prints without --json.
import { alignRows } from "../base/wording.ts";
import type { Contents, VariableValues } from "../formats/contents.ts";
import { formatNamed } from "../formats/table.ts";

const LINE_WIDTH = 100;

export async function describeContents(contents: Contents): Promise<string[]> {
  return (await formatNamed(contents.format === "POINTS" ? "CSV" : contents.format).load()).describe(contents);
}

/** Numbers in columns, in the order in which they are stored; anything else a line each. */
export function describeValues({ values, times, text }: VariableValues): string[] {
  if (text !== undefined) return [text];
  if (times)
    return alignRows([["Time", "Temperature"], ...times.map((time, step) => [`${time}`, `${values[step]}`] as const)]);
  const cells = values.map((value) => (typeof value === "object" ? JSON.stringify(value) : String(value)));
  if (!values.some((value) => typeof value === "number")) return cells;
  const width = cells.reduce((most, cell) => Math.max(most, cell.length), 0);
  const columns = Math.min(10, Math.max(1, Math.floor(LINE_WIDTH / (width + 2))));
  return Array.from({ length: Math.ceil(cells.length / columns) }, (_, line) =>
    cells
      .slice(line * columns, (line + 1) * columns)
      .map((cell) => cell.padStart(width))
      .join("  "),
  );
}
