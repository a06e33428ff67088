// Tells the kernels the weights of the rules through the thickness, as they meet them.
import type { Heap } from "../../kernels/heap.ts";
import type { Model } from "../../model/model.ts";
import { type PartRule, weightsOf } from "../../model/resultants.ts";

/** Plain data. */
export interface DeckRules {
  /** Of the parts whose deck gives the weights. */
  readonly parts: readonly (readonly [part: number, PartRule])[];
  readonly hasLayUps: boolean;
}

export type LayerRules = Readonly<Record<"source" | "target", DeckRules>>;

/** Elements with plies of their own may all differ. */
const MOST_REMEMBERED = 1000;

export function deckRulesOf({ parts, mesh }: Model): DeckRules {
  return {
    parts: [...parts].flatMap(([part, { positions, weights }]) => (weights ? [[part, { positions, weights }]] : [])),
    hasLayUps: mesh.plies.length > 0,
  };
}

export function ruleWeigher({ source, target }: LayerRules): Heap["weighRule"] {
  const [ofSource, ofTarget] = [new Map(source.parts), new Map(target.parts)];
  const remembered = new Map<string, number[]>();
  return (isTarget, part, positions) => {
    const own = (isTarget ? ofTarget : ofSource).get(part);
    const key = `${isTarget} ${own ? part : ""} ${positions.join()}`;
    let pairs = remembered.get(key);
    if (pairs) return pairs;
    const { force, moment } = weightsOf([...positions], { ...own, hasLayUps: (isTarget ? target : source).hasLayUps });
    pairs = force.flatMap((weight, layer) => [weight, moment[layer]]);
    if (remembered.size === MOST_REMEMBERED) remembered.clear();
    remembered.set(key, pairs);
    return pairs;
  };
}
