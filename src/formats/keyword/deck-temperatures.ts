// The temperature cards and curves of a deck, as read.
import { integerColumn, realColumn } from "../../base/column.ts";
import type { Place } from "../../base/input-error.ts";
import { Origins } from "./origins.ts";

/** Each entry says: a node, or a set of them, has `base` + `factor` x curve. */
export class Entries {
  readonly owners = integerColumn();
  readonly ownerIsSet = integerColumn();
  readonly curves = integerColumn();
  readonly bases = realColumn();
  readonly factors = realColumn();
  readonly origins = new Origins();
}

export class DeckTemperatures {
  readonly prescribed = new Entries();
  readonly initial = new Entries();
  /** Of curves, tables and functions, which share their ids. */
  readonly usedCurveIds = new Set<number>();
  /** Where each curve's points lie in `times` and `values`. A second definition makes it `repeated`. */
  readonly curves = new Map<number, { start: number; end: number; at: Place; repeated: boolean }>();
  readonly times = realColumn();
  readonly values = realColumn();

  get size(): number {
    return this.prescribed.owners.length + this.initial.owners.length;
  }
}
