// Life from the Smith-Watson-Topper parameter.

import { checkKeys } from "../../base/arguments.ts";
import { Findings } from "../../base/findings.ts";
import { checkArray, type Flat, inKindOf, type Like, type List } from "./arrays.ts";
import { type Constants, checkMaterial, type Material } from "./material.ts";
import { SHORTEST_LIFE, shortestLife } from "./stress-life.ts";
import { solveTwoPowers } from "./two-powers.ts";

export type StrainLifeMaterial = Constants<"sigmaf" | "b" | "epsf" | "c" | "E">;

/** Checks the constants once. The function that it returns gives the cycles for a value of the parameter. */
export function strainLife(params: Material, findings: Findings): (swt: number) => number {
  const { sigmaf, b, epsf, c, E } = checkMaterial(params, "sigmaf", "b", "epsf", "c", "E");
  const [elastic, plastic] = [(sigmaf * sigmaf) / E, sigmaf * epsf];
  const [logElastic, logPlastic] = [Math.log(elastic), Math.log(plastic)];
  return (swt) => {
    if (swt <= 0) return Infinity;
    if (swt >= elastic + plastic) return shortestLife(findings);
    const level = Math.log(swt);
    return SHORTEST_LIFE * Math.exp(solveTwoPowers(logElastic - level, 2 * b, logPlastic - level, b + c));
  };
}

export interface Swt2CyclesInput<Given extends List | Flat = List | Flat> {
  /** Largest stress times strain amplitude. */
  readonly swtvalues: Given;
  readonly params: StrainLifeMaterial;
}

/** Solves swt = (sigmaf^2 / E) (2N)^(2b) + sigmaf epsf (2N)^(b+c) for N. Infinity where swt <= 0. */
export function swt2cycles<Given extends List | Flat>(
  input: Swt2CyclesInput<Given>,
): { ncycles: Like<Given, number[]>; warnings: string[] } {
  checkKeys("", input, ["swtvalues", "params"]);
  const findings = new Findings();
  const lifeOf = strainLife(input.params, findings);
  const swt = checkArray("swtvalues", input.swtvalues, "nloc");
  return { ncycles: inKindOf(swt, swt.values.map(lifeOf)), warnings: findings.warnings };
}
