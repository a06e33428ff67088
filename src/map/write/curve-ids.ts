import { type Given, InputError } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/wording.ts";

export interface IdRange {
  readonly first: number;
  readonly last: number;
}

/** Gives out the ids of new curves: from FirstCurveId on, else above the target's if they fit, else in its gaps. */
export class CurveIds {
  /** Of those given out so far. */
  range: IdRange | undefined;
  readonly #highestUsed: number;
  #next: number;

  constructor(
    private readonly used: ReadonlySet<number>,
    private readonly first: Given<number> | undefined,
    mostNeeded: number,
  ) {
    let highest = 0;
    for (const id of used) highest = Math.max(highest, id);
    this.#highestUsed = highest;
    this.#next = first?.value ?? (highest + mostNeeded <= LIMITS.id ? highest + 1 : 1);
  }

  readonly take = (): number => {
    const { used, first } = this;
    while (!first && used.has(this.#next)) this.#next++;
    const id = this.#next++;
    if (first && used.has(id)) {
      const problem = `the curves from ${first.value} on need the id ${id}, which a curve, table or function of the target has`;
      throw new InputError(first.at, problem, `Choose a free range; the target's highest id is ${this.#highestUsed}`);
    }
    if (first && id > LIMITS.id)
      throw new InputError(first.at, `the curves need ids above ${grouped(LIMITS.id)}`, "Choose a lower one");
    this.range = { first: this.range?.first ?? id, last: id };
    return id;
  };
}
