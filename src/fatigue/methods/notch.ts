// Stress and strain at a yielding free surface, from a linear analysis.

import { checkChoice, checkKeys } from "../../base/arguments.ts";
import { Findings } from "../../base/findings.ts";
import { checkArray, type Flat, inKindOf, type Like, type Matrix } from "./arrays.ts";
import { type Constants, checkMaterial, type Material } from "./material.ts";
import { solveTwoPowers } from "./two-powers.ts";

/** A third principal stress past this share of the first is no free surface. */
const FREE_SURFACE = 0.05;

export type NotchMaterial = Constants<"E" | "nu" | "K" | "n">;
/** "hoffman_seeger" (the default) keeps the elastic ratio of the strains, "neuber" that of the stresses. */
export type NotchMethod = "hoffman_seeger" | "neuber";

export class NotchRule {
  readonly #material: NotchMaterial;
  readonly #keepsStressRatio: boolean;

  constructor(
    params: Material,
    method: NotchMethod | undefined,
    private readonly findings: Findings,
  ) {
    this.#material = checkMaterial(params, "E", "nu", "K", "n");
    this.#keepsStressRatio = checkChoice("elplmethod", method, ["hoffman_seeger", "neuber"]) === "neuber";
  }

  /** Where the two that are largest in magnitude stand among three principal stresses; the positive one first of equals. */
  surfaceStresses(principals: Float64Array, at: number): number[] {
    const size = (index: number): number => Math.abs(principals[index]);
    const [major, minor, third] = [at, at + 1, at + 2].sort(
      (a, b) => size(b) - size(a) || principals[b] - principals[a],
    );
    if (size(third) > FREE_SURFACE * size(major)) {
      const words =
        "the notch rule holds at a free surface, but a third principal stress exceeds 5% of the first; it is dropped";
      this.findings.warnOfKind("third principal", () => words);
    }
    return [major, minor];
  }

  /** The major stress and strain for an elastic major stress, and the minor one as a share of it. */
  yielded(major: number, ratio: number): { stress: number; strain: number } {
    if (major === 0) return { stress: 0, strain: 0 };
    const { E, nu, K, n } = this.#material;
    const elastic = Math.abs(major) * Math.sqrt(1 - ratio + ratio * ratio);
    // Neuber's rule for the share y of the elastic stress that remains: y^2 + c y^(1 + 1/n) = 1.
    const logShare = solveTwoPowers(0, 2, Math.log(E / elastic) + Math.log(elastic / K) / n, 1 + 1 / n);
    const share = Math.exp(logShare);
    const poisson = 0.5 - (0.5 - nu) * share * share;
    const strainRatio = (ratio - nu) / (1 - nu * ratio);
    const stressRatio = this.#keepsStressRatio ? ratio : (strainRatio + poisson) / (1 + strainRatio * poisson);
    const signed = (Math.sign(major) * elastic) / Math.sqrt(1 - stressRatio + stressRatio * stressRatio);
    return { stress: signed * share, strain: (signed * (1 - poisson * stressRatio)) / (E * share) };
  }

  /** Of three elastic principal stresses a location. */
  yieldAll(principals: Float64Array): Record<"stresses" | "strains", Float64Array> {
    const [stresses, strains] = [0, 1].map(() => new Float64Array(principals.length / 3));
    for (let location = 0; location < stresses.length; location++) {
      const [major, minor] = this.surfaceStresses(principals, 3 * location);
      const { stress, strain } = this.yielded(principals[major], principals[minor] / principals[major]);
      stresses[location] = stress;
      strains[location] = strain;
    }
    return { stresses, strains };
  }
}

export interface Elastic2PlasticInput<Given extends Matrix | Flat = Matrix | Flat> {
  /** [nloc][3]: the elastic principal stresses. */
  readonly spric: Given;
  readonly params: NotchMaterial;
  readonly elplmethod?: NotchMethod;
}

export interface Elastic2Plastic<Given = Matrix | Flat> {
  /** The principal stress that is largest in magnitude, with its sign. */
  spric1: Like<Given, number[]>;
  /** The strain that goes with it. */
  epric1: Like<Given, number[]>;
  warnings: string[];
}

/**
 * Neuber's rule sq eq = se^2 / E on the von Mises stress se, with eq = sq/E + (sq/K)^(1/n). Then, for the stress
 * ratio a and the effective Poisson ratio v: spric1 = sq / g and epric1 = eq (1 - v a) / g, with g = sqrt(1 - a + a^2).
 */
export function elastic2plastic<Given extends Matrix | Flat>(
  input: Elastic2PlasticInput<Given>,
): Elastic2Plastic<Given> {
  checkKeys("", input, ["spric", "params", "elplmethod"]);
  const findings = new Findings();
  const rule = new NotchRule(input.params, input.elplmethod, findings);
  const principals = checkArray("spric", input.spric, "nloc", 3);
  const { stresses, strains } = rule.yieldAll(principals.values);
  return { spric1: inKindOf(principals, stresses), epric1: inKindOf(principals, strains), warnings: findings.warnings };
}
