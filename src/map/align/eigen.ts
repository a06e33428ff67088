export interface Eigenpair {
  readonly value: number;
  readonly vector: number[];
}

/** The eigenpairs of a small symmetric matrix, the greatest first, by Jacobi rotations. */
export function eigenpairs(matrix: readonly number[]): Eigenpair[] {
  const size = Math.sqrt(matrix.length);
  const rows = Array.from({ length: size }, (_, row) => matrix.slice(size * row, size * (row + 1)));
  const vectors = rows.map((_, row) => rows.map((_, column) => Number(row === column)));
  const negligible = 1e-17 * Math.hypot(...matrix);
  for (let sweep = 0, settled = false; sweep < 50 && !settled; sweep++) {
    settled = true;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        if (Math.abs(rows[p][q]) <= negligible) continue;
        settled = false;
        const angle = Math.atan((2 * rows[p][q]) / (rows[p][p] - rows[q][q])) / 2;
        const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
        const turned = (a: number, b: number): number[] => [cosine * a + sine * b, cosine * b - sine * a];
        for (const row of rows) [row[p], row[q]] = turned(row[p], row[q]);
        for (const table of [rows, vectors]) {
          for (let k = 0; k < size; k++) [table[p][k], table[q][k]] = turned(table[p][k], table[q][k]);
        }
        rows[p][q] = rows[q][p] = 0;
      }
    }
  }
  return vectors.map((vector, at) => ({ value: rows[at][at], vector })).sort((a, b) => b.value - a.value);
}
