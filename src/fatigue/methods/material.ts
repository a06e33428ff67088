import { checkKeys, checkNumber, NEGATIVE, NOT_NEGATIVE, POSITIVE, type Rule } from "../../base/arguments.ts";

/** Material constants. One object may serve all functions: each takes what it needs. */
export interface Material {
  /** Tensile strength. */
  readonly ultstress?: number;
  /** Yield stress. */
  readonly yield?: number;
  /** Fatigue limit under fully reversed normal stress, as an amplitude. */
  readonly fatlim?: number;
  /** Findley's limit. */
  readonly f?: number;
  /** Findley's sensitivity to normal stress. */
  readonly k?: number;
  /** Fatigue strength coefficient. */
  readonly sigmaf?: number;
  /** Fatigue strength exponent, below 0. */
  readonly b?: number;
  /** Fatigue ductility coefficient. */
  readonly epsf?: number;
  /** Fatigue ductility exponent, below 0. */
  readonly c?: number;
  /** Young's modulus. */
  readonly E?: number;
  /** Poisson's ratio. */
  readonly nu?: number;
  /** Cyclic strength coefficient of Ramberg-Osgood. */
  readonly K?: number;
  /** Cyclic hardening exponent of Ramberg-Osgood. */
  readonly n?: number;
}

export type Constants<Name extends keyof Material> = Material & Required<Pick<Material, Name>>;

export const MATERIAL_RULES: Readonly<Record<keyof Material, Rule>> = {
  ultstress: POSITIVE,
  yield: POSITIVE,
  fatlim: POSITIVE,
  f: POSITIVE,
  k: NOT_NEGATIVE,
  sigmaf: POSITIVE,
  b: NEGATIVE,
  epsf: POSITIVE,
  c: NEGATIVE,
  E: POSITIVE,
  nu: { words: "a number from 0 to 0.5", holds: (value) => value >= 0 && value <= 0.5 },
  K: POSITIVE,
  n: { words: "a number above 0 and at most 1", holds: (value) => value > 0 && value <= 1 },
};
export const MATERIAL_KEYS = Object.keys(MATERIAL_RULES) as (keyof Material)[];

/** Checks the constants that are needed, and all others that are given. */
export function checkMaterial<Name extends keyof Material>(
  params: Material | undefined,
  ...needed: Name[]
): Constants<Name> {
  const material = params === undefined ? {} : params;
  checkKeys("params", material, MATERIAL_KEYS);
  for (const key of MATERIAL_KEYS) {
    if (material[key] !== undefined || needed.includes(key as Name))
      checkNumber(`params.${key}`, material[key], MATERIAL_RULES[key]);
  }
  return material as Constants<Name>;
}
