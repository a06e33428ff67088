import { describePlace, type Place } from "./input-error.ts";
import { grouped } from "./wording.ts";

export type Tally = readonly (readonly [kind: string, { text: string; count: number }])[];

/** Collects what a run has to tell. Warnings need the user's eye; notes record what was chosen and why. */
export class Findings {
  readonly #warnings = new Map<string, { text: string; count: number }>();
  readonly #notes = new Set<string>();

  warn(text: string, at?: Place): void {
    const full = at ? `${describePlace(at)}: ${text}` : text;
    this.#warnings.set(full, { text: full, count: 1 });
  }

  /** Warns of the first case of a kind, and counts the others. */
  warnOfKind(kind: string, describe: () => string, at?: Place): void {
    const known = this.#warnings.get(kind);
    if (known) known.count++;
    else this.#warnings.set(kind, { text: at ? `${describePlace(at)}: ${describe()}` : describe(), count: 1 });
  }

  /** Removes and returns the warnings so far, as plain data for `absorb` on another thread. */
  takeWarnings(): Tally {
    const taken = [...this.#warnings];
    this.#warnings.clear();
    return taken;
  }

  absorb(tally: Tally): void {
    for (const [kind, { text, count }] of tally) {
      const known = this.#warnings.get(kind);
      if (!known) this.#warnings.set(kind, { text, count });
      else if (kind !== text) known.count += count;
    }
  }

  adopt(other: Findings): void {
    this.absorb(other.takeWarnings());
    for (const text of other.#notes) this.note(text);
  }

  note(text: string): void {
    this.#notes.add(text);
  }

  get warnings(): string[] {
    return Array.from(this.#warnings.values(), ({ text, count }) =>
      count === 1 ? text : `${text} (${grouped(count - 1)} more of this kind)`,
    );
  }

  get notes(): string[] {
    return [...this.#notes];
  }
}
