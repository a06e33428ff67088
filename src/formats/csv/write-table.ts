export interface CsvTable {
  readonly names: readonly string[];
  readonly rowCount: number;
  row(index: number): (number | string)[];
}

/** NaN leaves the cell empty. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
function cellOf(value: number | string): string {
  if (typeof value === "number") return Number.isNaN(value) ? "" : String(value);
  const text = /^\s*[=+\-@]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function* csvLines(table: CsvTable): Iterable<string> {
  yield `${table.names.map(cellOf).join()}\n`;
  for (let index = 0; index < table.rowCount; index++) yield `${table.row(index).map(cellOf).join()}\n`;
}
