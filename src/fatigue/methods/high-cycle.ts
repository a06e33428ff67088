// The usage factor on the critical plane.

import { ArgumentError, checkChoice, checkKeys } from "../../base/arguments.ts";
import { type CriticalPlanes, type Cycles, findCriticalPlanes } from "../../kernels/critical-plane.ts";
import { checkArray, extentOf, type Flat, inKindOf, isFlat, type Like, type Matrix } from "./arrays.ts";
import { checkMaterial, type Material } from "./material.ts";
import { checkPlaneOptions, type PlaneOptions, type TensorSeries } from "./plane-options.ts";

export interface HighCycleOptions extends PlaneOptions {
  /** "findley" (the default) needs `f` and `k`. "normal_stress" needs `fatlim`, and uses `ultstress` and `yield` if given. */
  readonly method?: "findley" | "normal_stress";
  readonly params: Material;
  /** The shear range is the longest chord of the shear path ("quick", the default), or the smallest circle around it. */
  readonly opt?: "quick" | "full";
}

export interface HcfMultiaxInput<Given extends TensorSeries = TensorSeries> extends HighCycleOptions {
  /** [nloc][nblc][6]: the basic load cases. */
  readonly stress: Given;
  /** [nlcc][nblc]: state i of the cycle is sum_j lccomb[i][j] stress_j. By default each case is one state. */
  readonly lccomb?: Matrix | Flat;
  /** The load cases in a flat `stress`, unless a nested `lccomb` tells. */
  readonly nblc?: number;
}

export interface HcfMultiax<Given = TensorSeries> {
  /** The usage factor; under 1 the life is unlimited. */
  fus: Like<Given, number[]>;
  /** The largest normal stress on the critical plane. */
  sigmamax: Like<Given, number[]>;
  /** The shear amplitude on it. */
  deltatau: Like<Given, number[]>;
  /** Its unit normal. */
  normals: Like<Given, number[][]>;
  /** The location with the highest usage; the first of equals. */
  maxind: number;
  /** The states of the cycle there. */
  stresshis: Like<Given, number[][]>;
  warnings: string[];
}

/** Checks the options once. The function that it returns gives the planes, with the usage factor as their score. */
export function usageSearch(options: HighCycleOptions): (cycles: Cycles) => CriticalPlanes {
  const common = {
    ...checkPlaneOptions(options),
    byCircle: checkChoice("opt", options.opt, ["quick", "full"]) === "full",
  };
  if (checkChoice("method", options.method, ["findley", "normal_stress"]) === "normal_stress") {
    const { fatlim, ultstress = Infinity, yield: yieldStress = Infinity } = checkMaterial(options.params, "fatlim");
    const weights = [1 / fatlim, 1 / ultstress, 1 / yieldStress] as const;
    return (cycles) => findCriticalPlanes(cycles, { ...common, criterion: "normalStress", weights });
  }
  const { f, k } = checkMaterial(options.params, "f", "k");
  return (cycles) => {
    const planes = findCriticalPlanes(cycles, { ...common, criterion: "findley", weights: [0, k, 0] });
    const { score } = planes;
    for (let at = 0; at < score.length; at++) score[at] = Math.max(0, score[at] / f);
    return planes;
  };
}

/** The states of each location's cycle. */
export function statesOf({ stress, cases, factors }: Cycles): Float64Array {
  if (!factors) return stress.slice();
  const states = new Float64Array(((stress.length / cases) * factors.length) / cases);
  for (let from = 0, to = 0; from < stress.length; from += 6 * cases) {
    for (let row = 0; row < factors.length; row += cases, to += 6) {
      for (let at = 0; at < 6 * cases; at++)
        states[to + (at % 6)] += factors[row + Math.floor(at / 6)] * stress[from + at];
    }
  }
  return states;
}

/**
 * The largest usage over all planes, each with the normal stress sn and the shear amplitude ta of the cycle.
 * Findley: max(0, (ta + k max sn) / f). Normal stress, with its amplitude sa and mean sm:
 * max(sa / fatlim + max(sm, 0) / ultstress, (sa + |sm|) / yield). The unloaded state counts only if it is listed.
 */
export function hcfmultiax<Given extends TensorSeries>(input: HcfMultiaxInput<Given>): HcfMultiax<Given> {
  checkKeys("", input, ["stress", "lccomb", "nblc", "method", "params", "anglestep", "opt", "refine"]);
  const search = usageSearch(input);
  const toldByRows =
    isFlat(input.stress) && Array.isArray(input.lccomb) ? input.lccomb[0]?.length || undefined : undefined;
  const stress = checkArray("stress", input.stress, "nloc", extentOf("nblc", input.nblc ?? toldByRows), 6);
  const cases = stress.shape[1];
  if (stress.values.length === 0) throw new ArgumentError("stress", "must have one or more locations and load cases");
  const factors = input.lccomb === undefined ? undefined : checkArray("lccomb", input.lccomb, "nlcc", cases).values;
  if (factors?.length === 0) throw new ArgumentError("lccomb", "must have one or more rows");

  const { score, largestStress, amplitude, normals } = search({ stress: stress.values, cases, factors });
  let worst = 0;
  for (let at = 1; at < score.length; at++) if (score[at] > score[worst]) worst = at;
  const history = statesOf({
    stress: stress.values.subarray(6 * cases * worst, 6 * cases * (worst + 1)),
    cases,
    factors,
  });
  return {
    fus: inKindOf(stress, score),
    sigmamax: inKindOf(stress, largestStress),
    deltatau: inKindOf(stress, amplitude),
    normals: inKindOf(stress, normals, 3),
    maxind: worst,
    stresshis: inKindOf(stress, history, 6),
    warnings:
      history.length > 6
        ? []
        : ["the cycle has one state, so no amplitude; add a row of zeros to lccomb for the unloaded one"],
  };
}
