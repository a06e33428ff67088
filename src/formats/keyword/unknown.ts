// A whole car deck always holds something that cannot be read or worked out here. Its error is kept in the value's
// place, and is thrown only if a job needs that value.
import { InputError } from "../../base/input-error.ts";

export type OrUnknown<T> = T | InputError;

/** A field names a parameter without a known value. The cards around it are in order. */
export class UnknownParameter extends InputError {}

/** The file is cut off or damaged. Anything may be missing, so this error is never put off. */
export class BrokenDeck extends InputError {}

/** For whoever needs the value. */
export function known<T>(value: OrUnknown<T>): T {
  if (value instanceof InputError) throw value;
  return value;
}

const ANY_ID = 0;

/** Parts, sections and the like by their ids, and the errors of those that could not be read. */
export class Definitions<T> extends Map<number, T> {
  readonly #lost = new Map<number, InputError>();

  constructor(readonly noun: string) {
    super();
  }

  /** Without an id, the error stands for each one that is not defined otherwise. */
  lose(error: InputError, id = ANY_ID): void {
    if (!this.#lost.has(id)) this.#lost.set(id, error);
  }

  find(id: number): OrUnknown<T> | undefined {
    return this.#lost.get(id) ?? this.get(id) ?? this.#lost.get(ANY_ID);
  }
}
