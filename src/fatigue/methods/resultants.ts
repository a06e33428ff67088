// Forces and moments of shells, for callers of the library.

import { ArgumentError, checkChoice, checkKeys, checkNumber, POSITIVE } from "../../base/arguments.ts";
import { resultantsOf, ruleWeights, straightWeights, type Weights } from "../../model/resultants.ts";
import { checkArray, checkOneOrMany, type Each, type Flat, inKindOf, type List, type Matrix } from "./arrays.ts";

type ThicknessRule = "none" | "gauss" | "lobatto";

/** The local tensors at the points of one element, or of each of a list. */
export type Profiles = Matrix | readonly Matrix[] | Flat;

export interface ResultantsInput<Given extends Profiles = Profiles> {
  /** One for all elements, or one for each. */
  readonly thickness: number | List | Flat;
  /** The points' positions along e3, from -1 to 1, in any order. */
  readonly zeta: List | Flat;
  readonly localStress: Given;
  /** With "none", the default, the stress runs straight between the points and on to the faces. */
  readonly rule?: ThicknessRule;
}

export interface Resultants<Given = Profiles> {
  /** xx, yy, xy */
  N: Each<Given, Matrix, number[]>;
  /** xx, yy, xy. A positive moment stretches the face at +e3. */
  M: Each<Given, Matrix, number[]>;
  /** x, y, without a shear correction factor */
  Q: Each<Given, Matrix, number[]>;
}

function checkWeights(zeta: Float64Array, rule: ThicknessRule): Weights & { order: number[] } {
  const order = Array.from(zeta.keys()).sort((a, b) => zeta[a] - zeta[b]);
  const positions = order.map((point) => zeta[point]);
  if (positions.length === 0 || positions.some((x, at) => Math.abs(x) > 1 || x === positions[at - 1]))
    throw new ArgumentError("zeta", "must hold one or more different positions from -1 to 1");
  const weights = rule === "none" ? straightWeights(positions) : ruleWeights(rule, positions);
  if (!weights) throw new ArgumentError("zeta", `does not hold the ${positions.length} points of the rule "${rule}"`);
  return { ...weights, order };
}

/** N = (t/2) sum(w s_ab), M = (t^2/4) sum(w zeta s_ab) and Q = (t/2) sum(w s_az), with weights w that sum to 2. */
export function resultants<Given extends Profiles>(input: ResultantsInput<Given>): Resultants<Given> {
  checkKeys("", input, ["thickness", "zeta", "localStress", "rule"]);
  const rule = checkChoice("rule", input.rule, ["none", "gauss", "lobatto"]);
  const { force, moment, order } = checkWeights(checkArray("zeta", input.zeta, "points").values, rule);
  const stress = checkOneOrMany("localStress", input.localStress, order.length, 6);
  const [count] = stress.shape;
  const each = typeof input.thickness === "object" ? checkArray("thickness", input.thickness, count).values : undefined;
  const [N, M, Q] = [3, 3, 2].map((width) => new Float64Array(width * count));
  for (let element = 0; element < count; element++) {
    const thickness = checkNumber(
      each ? `thickness[${element}]` : "thickness",
      each?.[element] ?? input.thickness,
      POSITIVE,
    );
    const sums = (weights: List): number[] =>
      [0, 1, 2, 3, 4, 5].map((k) =>
        order.reduce(
          (sum, point, rank) => sum + weights[rank] * stress.values[6 * (element * order.length + point) + k],
          0,
        ),
      );
    const all = resultantsOf(thickness, sums(force), sums(moment));
    N.set(all.slice(0, 3), 3 * element);
    M.set(all.slice(3, 6), 3 * element);
    Q.set(all.slice(6), 2 * element);
  }
  return { N: inKindOf(stress, N, 3), M: inKindOf(stress, M, 3), Q: inKindOf(stress, Q, 2) };
}
