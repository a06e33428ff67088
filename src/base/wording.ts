/** "1 node", "2,500 nodes". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}

/** Digits in groups of three. Intl would do it, but takes longer to load than a small job takes to run. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function rounded(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

/** "1, 2, 3 and 17 more". */
export function listed(items: ArrayLike<number | string>, most = 5): string {
  const shown = Array.from({ length: Math.min(items.length, most) }, (_, index) => items[index]).join(", ");
  return items.length > most ? `${shown} and ${grouped(items.length - most)} more` : shown;
}

/** A user's text for a message: short, and without control characters. */
export function quoted(text: string): string {
  const clean = text.trim().replace(/\p{Cc}/gu, " ");
  return `"${clean.length > 60 ? `${clean.slice(0, 57)}...` : clean}"`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    row = next;
  }
  return row[b.length];
}

/** Upper case without blanks or underscores: the form in which keys, option words and variables are compared. */
export function folded(word: string): string {
  return word.replace(/[\s_]/g, "").toUpperCase();
}

export function nearestWord(word: string, known: readonly string[]): string {
  const wanted = folded(word).slice(0, 60);
  const distances = known.map((candidate) => editDistance(wanted, folded(candidate)));
  return known[distances.indexOf(Math.min(...distances))];
}

/** Labels and texts as two columns. */
export function alignRows(rows: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `${label.padEnd(width)}  ${text}`);
}

export const fromTo = (min: number, max: number): string => `${rounded(min, 6)} to ${rounded(max, 6)}`;
