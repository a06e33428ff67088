import { withScratch } from "./scratch.ts";

const TENSORS_PER_CALL = 2048;

function measure(
  kernel: "measureInvariants" | "measurePrincipals",
  columnCount: number,
  tensors: Float64Array,
): Float64Array[] {
  const total = tensors.length / 6;
  const columns = Array.from({ length: columnCount }, () => new Float64Array(total));
  withScratch((scratch) => {
    const [tensorsAt, out] = [6, columnCount].map((width) => scratch.reserve(8 * width * TENSORS_PER_CALL));
    for (let first = 0; first < total; first += TENSORS_PER_CALL) {
      const count = Math.min(TENSORS_PER_CALL, total - first);
      scratch.reals.set(tensors.subarray(6 * first, 6 * (first + count)), tensorsAt / 8);
      scratch.wasm[kernel](tensorsAt, count, out, 8 * TENSORS_PER_CALL);
      for (const [index, column] of columns.entries())
        column.set(scratch.realsAt(out + 8 * index * TENSORS_PER_CALL, count), first);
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

/** Three principal values a tensor, largest first; and, if asked, their unit vectors as three right-handed rows. */
export function principalAxesOf(tensors: Float64Array, withAxes: boolean): Record<"values" | "axes", Float64Array> {
  const total = tensors.length / 6;
  const values = new Float64Array(3 * total);
  const axes = new Float64Array(withAxes ? 9 * total : 0);
  withScratch((scratch) => {
    const [own, ownValues, ownAxes] = [6, 3, 9].map((width) => scratch.array(Float64Array, width * TENSORS_PER_CALL));
    for (let first = 0; first < total; first += TENSORS_PER_CALL) {
      const count = Math.min(TENSORS_PER_CALL, total - first);
      own.set(tensors.subarray(6 * first, 6 * (first + count)));
      scratch.wasm.listPrincipals(own.subarray(0, 6 * count), ownValues);
      values.set(ownValues.subarray(0, 3 * count), 3 * first);
      if (!withAxes) continue;
      scratch.wasm.measureAxes(own.byteOffset, count, ownAxes.byteOffset);
      axes.set(ownAxes.subarray(0, 9 * count), 9 * first);
    }
  });
  return { values, axes };
}
