// The scalars that follow from a field of tensors or vectors. They are worked out when needed, and never stored.
import { principalsOf } from "../kernels/stress-measures.ts";
import type { MeshField } from "./field-mesh.ts";
import { Basis, type Formula, OF_STRAIN, OF_STRESS } from "./tensor-formulas.ts";

const TENSORS_PER_ROUND = 1 << 14;

/** A scalar of each row of a field's columns; NaN where the row is missing. */
export interface Measure {
  readonly name: string;
  readonly title: string;
  readonly of: (columns: readonly Float64Array[]) => Float64Array;
}

type TensorMeasure = Omit<Measure, "of"> & { readonly of: Formula };

function principals(noun: string): TensorMeasure[] {
  return ["Largest", "Middle", "Smallest"].map((rank, index) => ({
    name: `principal_${index + 1}`,
    title: `${rank} principal ${noun}`,
    of: ({ tensors }) => principalsOf(tensors)[index],
  }));
}

const MEASURES: Partial<Record<MeshField["kind"], readonly TensorMeasure[]>> = {
  stress: [
    { name: "von_mises", title: "Von Mises stress", of: OF_STRESS.mises },
    ...principals("stress"),
    { name: "tresca", title: "Tresca stress", of: OF_STRESS.tresca },
    { name: "pressure", title: "Pressure", of: OF_STRESS.pressure },
    { name: "triaxiality", title: "Triaxiality", of: OF_STRESS.triaxiality },
    { name: "lode", title: "Lode parameter", of: OF_STRESS.lodeXi },
    { name: "lode_angle", title: "Normalised Lode angle", of: OF_STRESS.lodeAngle },
    { name: "lode_mu", title: "Lode's μ", of: OF_STRESS.lodeMu },
    ...(["I1", "I2", "I3", "J2", "J3"] as const).map((name) => ({
      name: name.toLowerCase(),
      title: `Stress invariant ${name}`,
      of: OF_STRESS[name],
    })),
  ],
  strain: [
    { name: "equivalent", title: "Equivalent strain", of: OF_STRAIN.equivalent },
    ...principals("strain"),
    { name: "volumetric", title: "Volumetric strain", of: OF_STRAIN.volumetric },
    { name: "i2", title: "Strain invariant I2", of: OF_STRAIN.I2 },
    { name: "i3", title: "Strain invariant I3", of: OF_STRAIN.I3 },
    { name: "volume_ratio_log", title: "Volume ratio, if logarithmic strain", of: OF_STRAIN.Jlog },
    { name: "volume_ratio_green", title: "Volume ratio, if Green strain", of: OF_STRAIN.Jgreen },
  ],
};

function measured(measure: TensorMeasure, columns: readonly Float64Array[]): Float64Array {
  const values = new Float64Array(columns[0].length);
  const tensors = new Float64Array(6 * Math.min(values.length, TENSORS_PER_ROUND));
  for (let first = 0; first < values.length; first += TENSORS_PER_ROUND) {
    const count = Math.min(TENSORS_PER_ROUND, values.length - first);
    const missing: number[] = [];
    for (let k = 0; k < 6; k++) {
      const column = columns[k];
      for (let row = 0; row < count; row++) {
        const isThere = Number.isFinite(column[first + row]);
        tensors[6 * row + k] = isThere ? column[first + row] : 0;
        if (!isThere) missing.push(first + row);
      }
    }
    values.set(measure.of(new Basis(tensors.subarray(0, 6 * count), false)), first);
    for (const row of missing) values[row] = Number.NaN;
  }
  return values;
}

const lengthsOf: Measure["of"] = ([x, y, z]) => x.map((value, row) => Math.hypot(value, y[row], z[row]));

export function measuresOf({ kind, title }: Pick<MeshField, "kind" | "title">): readonly Measure[] {
  if (kind === "vector") return [{ name: "length", title, of: lengthsOf }];
  return (MEASURES[kind] ?? []).map((measure) => ({ ...measure, of: (columns) => measured(measure, columns) }));
}

/** The names of the columns of a field that has several. */
export function componentsOf({ columns }: MeshField<unknown>): string[] {
  return columns.length === 3 ? ["x", "y", "z"] : ["xx", "yy", "zz", "xy", "yz", "zx"];
}
