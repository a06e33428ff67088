import { describePlace, InputError, type Place } from "../base/input-error.ts";
import { listed } from "../base/wording.ts";

/** One step in building a set. Ranges stay ranges, so a generated set takes no memory of its own. */
export type SetStep = { readonly remove?: boolean } & (
  | { readonly kind: "ids"; readonly ids: Int32Array }
  | { readonly kind: "range" | "sets"; readonly first: number; readonly last: number; readonly step: number }
  /** The members that all these sets have. */
  | { readonly kind: "common"; readonly ids: Int32Array }
  /** Ids that must be searched for, which is about as much work as so many members. */
  | { readonly kind: "search"; find(): Int32Array; work(): number }
  | { readonly kind: "fault"; readonly error: InputError }
);

interface SetDefinition {
  readonly at: Place;
  readonly collects: boolean;
  readonly steps: SetStep[];
}

/** The part sets (or shell sets, ...) of a deck. A set is checked only when it is used. */
export class IdSets {
  readonly #definitions = new Map<number, SetDefinition[]>();
  /** Why the id of a set is not known. It may be any that is asked for in vain. */
  unnamed: InputError | undefined;

  constructor(readonly noun: string) {}

  get ids(): number[] {
    return [...this.#definitions.keys()];
  }

  add(id: number, definition: SetDefinition): void {
    const earlier = this.#definitions.get(id);
    if (earlier) earlier.push(definition);
    else this.#definitions.set(id, [definition]);
  }

  /** Takes over the sets of another deck. Where both have an id, the other's counts. */
  adopt(other: IdSets): number[] {
    const replaced = other.ids.filter((id) => this.#definitions.has(id));
    for (const [id, definitions] of other.#definitions) this.#definitions.set(id, definitions);
    this.unnamed ??= other.unnamed;
    return replaced;
  }

  definitionsOf(id: number, at: Place, remedy: string): SetDefinition[] {
    const definitions = this.#definitions.get(id);
    if (!definitions) {
      if (this.unnamed) throw this.unnamed;
      const known = this.ids.length > 0 ? `there are ${listed(this.ids, 10)}` : "there are none";
      throw new InputError(at, `${this.noun} set ${id} does not exist (${known})`, remedy);
    }
    if (definitions.length > 1 && !definitions.every(({ collects }) => collects)) {
      const problem = `${this.noun} set ${id} is defined again, after ${describePlace(definitions[0].at)}`;
      throw new InputError(definitions[1].at, problem, "Renumber one, or give both the option _COLLECT");
    }
    return definitions;
  }
}
