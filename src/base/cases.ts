import type { Findings } from "./findings.ts";
import { describePlace, InputError, type Place } from "./input-error.ts";
import { grouped } from "./wording.ts";

export const PLACES_SHOWN = 4;

/** The cases of one kind of fault, told as one message: the first in words, then the count and the next places. */
export class Cases {
  count = 0;
  #first = "";
  readonly #places: Place[] = [];

  /** Places and words are asked for only if they will be shown. */
  add(place: () => Place, describe: () => string): void {
    if (this.count === 0) this.#first = describe();
    if (this.count++ < PLACES_SHOWN) this.#places.push(place());
  }

  #text(isAll: boolean): string {
    if (this.count === 1) return this.#first;
    const places = this.#places.slice(1).map(describePlace).join(", ");
    const more = `${isAll ? "" : "at least "}${grouped(this.count - 1)} more of this kind`;
    return `${this.#first} (${more}: ${places}${this.count > PLACES_SHOWN ? ", ..." : ""})`;
  }

  warn(findings: Findings): void {
    if (this.count > 0) findings.warn(this.#text(true), this.#places[0]);
  }

  /** Throws if there is a case. `isAll` says that the search for them came to its end. */
  refuse(remedy: string, isAll = true): void {
    if (this.count > 0) throw new InputError(this.#places[0], this.#text(isAll), remedy);
  }
}
