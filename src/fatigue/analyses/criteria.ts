// The three ways to judge the points of a mesh, in one form.
import type { Findings } from "../../base/findings.ts";
import type { Cycles } from "../../kernels/critical-plane.ts";
import { type HighCycleOptions, statesOf, usageSearch } from "../methods/high-cycle.ts";
import { linearLifeOf } from "../methods/linear-cycle.ts";
import { type PlasticOptions, plasticLifeSearch } from "../methods/low-cycle.ts";
import type { Material } from "../methods/material.ts";
import type { NotchMethod } from "../methods/notch.ts";
import { componentOfRows, type PointValues } from "./element-fields.ts";

export interface Criterion {
  /** The value that is highest at the worst point. */
  readonly leading: string;
  judge(cycles: Cycles): PointValues;
}

function normalFields(normals: Float64Array): PointValues {
  const [normalX, normalY, normalZ] = [0, 1, 2].map((axis) => componentOfRows(normals, 3, axis));
  return { normalX, normalY, normalZ };
}

export function highCycleCriterion(options: HighCycleOptions): Criterion {
  const search = usageSearch(options);
  return {
    leading: "usage",
    judge(cycles) {
      const { score, largestStress, amplitude, normals } = search(cycles);
      return { usage: score, maxNormalStress: largestStress, shearAmplitude: amplitude, ...normalFields(normals) };
    },
  };
}

/** For cycles of two states. */
export function linearCriterion(params: Material, method: NotchMethod | undefined, findings: Findings): Criterion {
  const livesOf = linearLifeOf(params, method, findings);
  return {
    leading: "swt",
    judge(cycles) {
      const { life, swt, largestStress, strainAmplitude } = livesOf(statesOf(cycles));
      return { life, swt, maxNormalStress: largestStress, strainAmplitude };
    },
  };
}

export function plasticCriterion(options: PlasticOptions, findings: Findings): Criterion {
  const search = plasticLifeSearch(options, findings);
  return {
    leading: "swt",
    judge(cycles) {
      const { life, swt, largestStress, amplitude, normals } = search(cycles);
      return { life, swt, maxNormalStress: largestStress, strainAmplitude: amplitude, ...normalFields(normals) };
    },
  };
}
