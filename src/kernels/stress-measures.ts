import { withScratch } from "./scratch.ts";

const TENSORS_PER_CALL = 2048;

function measure(
  kernel: "measureInvariants" | "measurePrincipals",
  columnCount: number,
  tensors: Float64Array,
): Float64Array[] {
  const total = tensors.length / 6;
  const columns = Array.from({ length: columnCount }, () => new Float64Array(total));
  withScratch((space) => {
    const [tensorsAt, out] = [6, columnCount].map((width) => space.reserve(8 * width * TENSORS_PER_CALL));
    for (let first = 0; first < total; first += TENSORS_PER_CALL) {
      const count = Math.min(TENSORS_PER_CALL, total - first);
      space.reals.set(tensors.subarray(6 * first, 6 * (first + count)), tensorsAt / 8);
      space.wasm[kernel](tensorsAt, count, out, 8 * TENSORS_PER_CALL);
      for (const [index, column] of columns.entries())
        column.set(space.realsAt(out + 8 * index * TENSORS_PER_CALL, count), first);
    }
  });
  return columns;
}

/** Of finite tensors (xx yy zz xy yz zx). Triaxiality and the Lode parameter are NaN where there is no shear. */
export function invariantsOf(
  tensors: Float64Array,
): Record<"mises" | "pressure" | "triaxiality" | "lode", Float64Array> {
  const [mises, pressure, triaxiality, lode] = measure("measureInvariants", 4, tensors);
  return { mises, pressure, triaxiality, lode };
}

/** The largest, the middle and the smallest principal value of each tensor. */
export function principalsOf(tensors: Float64Array): Float64Array[] {
  return measure("measurePrincipals", 3, tensors);
}

function columnsToRows(columns: Float64Array, rows: Float64Array): void {
  for (let at = 0, row = 0; at < rows.length; at += 3, row++) {
    rows[at] = columns[row];
    rows[at + 1] = columns[TENSORS_PER_CALL + row];
    rows[at + 2] = columns[2 * TENSORS_PER_CALL + row];
  }
}

/** Three principal values a tensor, largest first; and, if asked, their unit vectors as three right-handed rows. */
export function principalAxesOf(tensors: Float64Array, withAxes: boolean): Record<"values" | "axes", Float64Array> {
  const total = tensors.length / 6;
  const values = new Float64Array(3 * total);
  const axes = new Float64Array(withAxes ? 9 * total : 0);
  withScratch((space) => {
    const [tensorsAt, valuesAt, axesAt] = [6, 3, 9].map((width) => space.reserve(8 * width * TENSORS_PER_CALL));
    for (let first = 0; first < total; first += TENSORS_PER_CALL) {
      const count = Math.min(TENSORS_PER_CALL, total - first);
      space.reals.set(tensors.subarray(6 * first, 6 * (first + count)), tensorsAt / 8);
      space.wasm.measurePrincipals(tensorsAt, count, valuesAt, 8 * TENSORS_PER_CALL);
      columnsToRows(space.realsAt(valuesAt, 3 * TENSORS_PER_CALL), values.subarray(3 * first, 3 * (first + count)));
      if (!withAxes) continue;
      space.wasm.measureAxes(tensorsAt, count, axesAt);
      axes.set(space.realsAt(axesAt, 9 * count), 9 * first);
    }
  });
  return { values, axes };
}
