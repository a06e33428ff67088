// Life from a cycle's stress amplitude and mean.

import { ArgumentError, checkChoice, checkKeys, checkList, checkNumber, NOT_NEGATIVE } from "../../base/arguments.ts";
import { Findings } from "../../base/findings.ts";
import { checkArray, type Flat, type List } from "./arrays.ts";
import { checkMaterial, type Material } from "./material.ts";
import { checkCurve, logLifeBetween, logLifeOn, type PiecewiseCurve, type SnCurve } from "./sn-curve.ts";

/** One reversal: the part fails in its first loading. */
export const SHORTEST_LIFE = 0.5;
export const STRESS_LIFE_KEYS = ["sncurve", "fatiguelim", "rvalue", "method", "params"];

export function shortestLife(findings: Findings): number {
  findings.warnOfKind(
    "short life",
    () => "a load is past the material's static strength, so its life is set to 0.5 cycles",
  );
  return SHORTEST_LIFE;
}

export interface StressLifeOptions {
  /** One or more curves, by rising R. */
  readonly sncurve: readonly SnCurve[];
  /** For each curve, the amplitude under which a cycle does no damage. */
  readonly fatiguelim: List | Flat;
  /** For each curve, its R = min / max; [-1] by default. */
  readonly rvalue?: List | Flat;
  /** The mean-stress correction of a single curve; "none" by default. The others need `params.ultstress`. */
  readonly method?: "none" | "goodman" | "gerber";
  readonly params?: Material;
}

/** Checks the options once, and gives the life of any number of cycles. */
export class StressLife {
  readonly #curves: PiecewiseCurve[];
  readonly #limits: Float64Array;
  /** Each curve's mean over amplitude. */
  readonly #rays: Float64Array;
  readonly #method: "none" | "goodman" | "gerber";
  readonly #strength: number;

  constructor(
    options: StressLifeOptions,
    private readonly findings: Findings,
  ) {
    this.#curves = checkList("sncurve", options.sncurve).map((curve, at) => checkCurve(`sncurve[${at}]`, curve));
    const count = this.#curves.length;
    if (count === 0) throw new ArgumentError("sncurve", "must hold one or more curves");
    this.#limits = checkArray("fatiguelim", options.fatiguelim, count).values;
    for (const [at, limit] of this.#limits.entries()) checkNumber(`fatiguelim[${at}]`, limit, NOT_NEGATIVE);
    const ratios = checkArray("rvalue", options.rvalue ?? (count === 1 ? [-1] : undefined), count).values;
    if (count === 1 && ratios[0] === 1)
      throw new ArgumentError("rvalue", "must not be 1, which is a load without amplitude");
    if (count > 1 && ratios.some((ratio, at) => ratio >= 1 || ratio <= ratios[at - 1]))
      throw new ArgumentError("rvalue", "must rise from curve to curve, and stay below 1");
    this.#rays = ratios.map((ratio) => (1 + ratio) / (1 - ratio));
    const method = checkChoice("method", options.method, ["none", "goodman", "gerber"]);
    if (count > 1 && method !== "none")
      findings.warn(`the correction "${method}" is not used, since there are several curves`);
    this.#method = count > 1 ? "none" : method;
    this.#strength = this.#method === "none" ? Infinity : checkMaterial(options.params, "ultstress").ultstress;
    checkMaterial(options.params);
  }

  cyclesAt(amplitude: number, mean: number): number {
    if (amplitude === 0) return Infinity;
    if (this.#curves.length > 1) return this.#betweenCurves(amplitude, mean / amplitude);
    if (mean >= this.#strength) return shortestLife(this.findings);
    return this.#onCurve(0, this.#corrected(amplitude, mean));
  }

  /** The amplitude that does the same damage at the single curve's R. */
  #corrected(amplitude: number, mean: number): number {
    if (this.#method === "none") return amplitude;
    const used = Math.max(0, mean) / this.#strength;
    const reversed = amplitude / (1 - (this.#method === "goodman" ? used : used * used));
    const lean = (Math.max(0, this.#rays[0]) * reversed) / this.#strength;
    return this.#method === "goodman" ? reversed / (1 + lean) : (2 * reversed) / (1 + Math.sqrt(1 + 4 * lean * lean));
  }

  #onCurve(index: number, amplitude: number): number {
    const curve = this.#curves[index];
    return amplitude < this.#limits[index] ? Infinity : this.#cycles(logLifeOn(curve, amplitude), curve.start);
  }

  #betweenCurves(amplitude: number, ray: number): number {
    const rays = this.#rays;
    const upper = rays.findIndex((known) => known >= ray);
    if (upper < 0) {
      const words = "a cycle has a higher R than any S-N curve; the nearest curve is used, which overrates its life";
      this.findings.warnOfKind("high R", () => words);
      return this.#onCurve(rays.length - 1, amplitude);
    }
    const lower = upper - 1;
    const share = upper === 0 ? 1 : (ray - rays[lower]) / (rays[upper] - rays[lower]);
    if (share === 1) return this.#onCurve(upper, amplitude);
    if (amplitude < 1 / ((1 - share) / this.#limits[lower] + share / this.#limits[upper])) return Infinity;
    const [a, b] = [this.#curves[lower], this.#curves[upper]];
    return this.#cycles(logLifeBetween(a, b, share, amplitude), Math.max(a.start, b.start));
  }

  #cycles(logLife: number, tableStart: number): number {
    if (logLife < tableStart - 1e-9)
      this.findings.warnOfKind(
        "prolonged",
        () => "a cycle lies above the first point of the S-N table, which is prolonged",
      );
    const life = Math.exp(logLife);
    return life < SHORTEST_LIFE ? shortestLife(this.findings) : life;
  }
}

export interface Sn2CyclesInput extends StressLifeOptions {
  /** The stress amplitude: half the range. */
  readonly amp: number;
  readonly mean: number;
}

/**
 * The cycles `n` to failure; Infinity for no damage. One curve is entered with sa / (1 - sm/su) (Goodman) or
 * sa / (1 - (sm/su)^2) (Gerber), carried over to its R; a negative mean counts as 0. Between two curves the lines
 * of constant life are straight in the plane of amplitude and mean.
 */
export function sn2cycles(input: Sn2CyclesInput): { n: number; warnings: string[] } {
  checkKeys("", input, ["amp", "mean", ...STRESS_LIFE_KEYS]);
  const findings = new Findings();
  const [amplitude, mean] = [checkNumber("amp", input.amp, NOT_NEGATIVE), checkNumber("mean", input.mean)];
  return { n: new StressLife(input, findings).cyclesAt(amplitude, mean), warnings: findings.warnings };
}
