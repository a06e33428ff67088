// Scalar measures of stress and strain tensors.

import { checkChoice, checkKeys, checkList } from "../../base/arguments.ts";
import { Basis, type Formula, OF_STRAIN, OF_STRESS } from "../../model/tensor-formulas.ts";
import { type Checked, checkOneOrMany, type Each, type Flat, inKindOf, type List, type Matrix } from "./arrays.ts";

/** One tensor (xx yy zz xy yz xz), a list of them, or all of them in one typed array. */
export type Tensors = List | Matrix | Flat;

/** What stress and strain have in common. T is the tensor. */
interface TensorMeasures<Given> {
  /** The eigenvalues, largest first. */
  principal: Each<Given, List, number[]>;
  /** Their unit vectors as rows. The largest component of the first two is positive, and v3 = v1 x v2. */
  directions: Each<Given, List, number[][]>;
  /** tr T */
  I1: Each<Given, List, number>;
  /** (I1^2 - T:T) / 2 */
  I2: Each<Given, List, number>;
  /** det T */
  I3: Each<Given, List, number>;
}

/** Triaxiality and the Lode measures are NaN where von Mises is no more than about 1e-12 of the largest component. */
export interface StressMeasures<Given = Tensors> extends TensorMeasures<Given> {
  /** sqrt(3 J2) */
  mises: Each<Given, List, number>;
  /** s1 - s3 */
  tresca: Each<Given, List, number>;
  /** -I1 / 3 */
  pressure: Each<Given, List, number>;
  /** D:D / 2, with D the deviator */
  J2: Each<Given, List, number>;
  /** det D */
  J3: Each<Given, List, number>;
  /** -pressure / mises */
  triaxiality: Each<Given, List, number>;
  /** 27 J3 / (2 mises^3): +1 in uniaxial tension */
  lodeXi: Each<Given, List, number>;
  /** 1 - (2 / pi) acos(lodeXi) */
  lodeAngle: Each<Given, List, number>;
  /** (2 s2 - s1 - s3) / (s1 - s3): -1 in uniaxial tension */
  lodeMu: Each<Given, List, number>;
}

export interface StrainMeasures<Given = Tensors> extends TensorMeasures<Given> {
  /** tr e */
  volumetric: Each<Given, List, number>;
  /** sqrt(2/3 d:d), with d the deviator */
  equivalent: Each<Given, List, number>;
  /** The volume ratio if the strain is logarithmic: exp(tr e). */
  Jlog: Each<Given, List, number>;
  /** The volume ratio if it is Green's: sqrt(det(1 + 2e)). NaN where no deformation has that strain. */
  Jgreen: Each<Given, List, number>;
}

type Formulas<Measures> = Record<keyof Measures, Formula>;

const ITEM_SHAPES: Record<string, number[] | undefined> = { principal: [3], directions: [3, 3] };

function measure<Result>(formulas: Formulas<Record<string, unknown>>, tensors: Checked, chosen: unknown): Result {
  const all = Object.keys(formulas);
  const names = checkList("measures", chosen ?? all).map((name, at) =>
    checkChoice(`measures[${at}]`, name ?? null, all),
  );
  const basis = new Basis(tensors.values, names.includes("directions"));
  const entries = names.map((name) => [name, inKindOf(tensors, formulas[name](basis), ...(ITEM_SHAPES[name] ?? []))]);
  return Object.fromEntries(entries);
}

/** Invariants, principal values and equivalent stresses. `measures` limits the work to those it names. */
export function stressMeasures<Given extends Tensors, Name extends keyof StressMeasures = keyof StressMeasures>(input: {
  readonly stress: Given;
  readonly measures?: readonly Name[];
}): Pick<StressMeasures<Given>, Name> {
  checkKeys("", input, ["stress", "measures"]);
  return measure(
    OF_STRESS satisfies Formulas<StressMeasures>,
    checkOneOrMany("stress", input.stress, 6),
    input.measures,
  );
}

/** The same for strain, whose shears are tensor components: half the engineering shear. */
export function strainMeasures<Given extends Tensors, Name extends keyof StrainMeasures = keyof StrainMeasures>(input: {
  readonly strain: Given;
  readonly measures?: readonly Name[];
}): Pick<StrainMeasures<Given>, Name> {
  checkKeys("", input, ["strain", "measures"]);
  return measure(
    OF_STRAIN satisfies Formulas<StrainMeasures>,
    checkOneOrMany("strain", input.strain, 6),
    input.measures,
  );
}
