export type Cell = string | number | boolean | null | readonly string[];

function cellText(value: Cell): string {
  if (value === null || typeof value === "number" || typeof value === "boolean") return String(value ?? "");
  const text = typeof value === "string" ? value : value.join("\n");
  // A spreadsheet takes these signs as the start of a formula, in quotes too.
  const plain = /^(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
  return /^[\w./:]*$/.test(plain) ? plain : `"${plain.replaceAll('"', '""')}"`;
}

/** A table with headings, in which users' text stays text. */
export function csvText<Column extends string>(
  columns: readonly Column[],
  rows: readonly Readonly<Record<Column, Cell>>[],
): string {
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return lines.map((cells) => `${cells.map(cellText).join(",")}\n`).join("");
}
