// Low-cycle life from a linear or an elasto-plastic analysis.

import { ArgumentError, checkChoice, checkKeys } from "../../base/arguments.ts";
import { Findings } from "../../base/findings.ts";
import { type CriticalPlanes, type Cycles, findCriticalPlanes } from "../../kernels/critical-plane.ts";
import { checkArray, extentOf, type Flat, inKindOf, type Like, type Matrix } from "./arrays.ts";
import type { Material } from "./material.ts";
import { type NotchMaterial, type NotchMethod, NotchRule } from "./notch.ts";
import { checkPlaneOptions, type PlaneOptions, type TensorSeries } from "./plane-options.ts";
import { type StrainLifeMaterial, strainLife } from "./strain-life.ts";

export interface LcfMultiaxLinInput<Given extends Matrix | Flat = Matrix | Flat> {
  /** [nloc][3]: the elastic principal stresses, taken as the amplitude of a fully reversed cycle. */
  readonly spric: Given;
  readonly params: NotchMaterial & StrainLifeMaterial;
  readonly method?: "swt";
  readonly elplmethod?: NotchMethod;
}

/** `swt2cycles` of spric1 x epric1, with both from `elastic2plastic`. */
export function lcfmultiaxlin<Given extends Matrix | Flat>(
  input: LcfMultiaxLinInput<Given>,
): { ncycle: Like<Given, number[]>; warnings: string[] } {
  checkKeys("", input, ["spric", "params", "method", "elplmethod"]);
  checkChoice("method", input.method, ["swt"]);
  const findings = new Findings();
  const lifeOf = strainLife(input.params, findings);
  const rule = new NotchRule(input.params, input.elplmethod, findings);
  const principals = checkArray("spric", input.spric, "nloc", 3);
  const { stresses, strains } = rule.yieldAll(principals.values);
  const lives = stresses.map((stress, at) => lifeOf(stress * strains[at]));
  return { ncycle: inKindOf(principals, lives), warnings: findings.warnings };
}

export interface PlasticOptions extends PlaneOptions {
  readonly params: Material;
  /** The plane of the largest strain range ("strain", the default), or of the largest SWT parameter. */
  readonly critplane?: "strain" | "damage";
}

export interface LcfMultiaxPlaInput<Given extends TensorSeries = TensorSeries> extends PlasticOptions {
  /** [nloc][np][6]: the steps of one stabilised cycle. */
  readonly stress: Given;
  /** The total strain, likewise. */
  readonly strain: TensorSeries;
  /** The steps in flat arrays. */
  readonly np?: number;
  readonly params: StrainLifeMaterial;
  readonly method?: "swt";
}

export interface LcfMultiaxPla<Given = TensorSeries> {
  ncycle: Like<Given, number[]>;
  /** The largest normal stress on the chosen plane. */
  sigmamax: Like<Given, number[]>;
  /** The amplitude of the normal strain on it. */
  maxdeltaeps: Like<Given, number[]>;
  /** Their product. */
  swt: Like<Given, number[]>;
  /** The plane's unit normal. */
  normals: Like<Given, number[][]>;
  warnings: string[];
}

/** Checks the options once. The function that it returns gives the planes, their SWT parameters and the lives. */
export function plasticLifeSearch(
  options: PlasticOptions,
  findings: Findings,
): (cycles: Cycles) => CriticalPlanes & Record<"swt" | "life", Float64Array> {
  const criterion =
    checkChoice("critplane", options.critplane, ["strain", "damage"]) === "strain" ? "strainRange" : "swt";
  const search = { ...checkPlaneOptions(options), criterion } as const;
  const lifeOf = strainLife(options.params, findings);
  return (cycles) => {
    const planes = findCriticalPlanes(cycles, search);
    const swt = planes.amplitude.map((amplitude, at) => amplitude * planes.largestStress[at]);
    return { ...planes, swt, life: swt.map(lifeOf) };
  };
}

/**
 * On each plane, ea = (max - min of n.e.n) / 2 and smax = max of n.S.n. The life is `swt2cycles` of smax x ea on the
 * critical one. Of planes with equal strain ranges, the one with the larger stress counts.
 */
export function lcfmultiaxpla<Given extends TensorSeries>(input: LcfMultiaxPlaInput<Given>): LcfMultiaxPla<Given> {
  checkKeys("", input, ["stress", "strain", "np", "params", "method", "critplane", "anglestep", "refine"]);
  checkChoice("method", input.method, ["swt"]);
  const findings = new Findings();
  const search = plasticLifeSearch(input, findings);
  const stress = checkArray("stress", input.stress, "nloc", extentOf("np", input.np), 6);
  const [locations, steps] = stress.shape;
  if (steps < 2) throw new ArgumentError("stress", `must have two or more steps (np) a location, but has ${steps}`);
  const strain = checkArray("strain", input.strain, locations, steps, 6);
  const found = search({ stress: stress.values, strain: strain.values, cases: steps });
  return {
    ncycle: inKindOf(stress, found.life),
    sigmamax: inKindOf(stress, found.largestStress),
    maxdeltaeps: inKindOf(stress, found.amplitude),
    swt: inKindOf(stress, found.swt),
    normals: inKindOf(stress, found.normals, 3),
    warnings: findings.warnings,
  };
}
