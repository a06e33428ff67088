// Running minimum, maximum and area-weighted sum of fields, by part.
import { Tally } from "#kernel-layouts";
import { type Scratch, type Struct, withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import type { RowForm } from "../../model/state.ts";
import type { Surface } from "../pairing/surface.ts";

export { Tally };

/** By part: a tally for each field, one after the other. */
export type Tallies = Map<number, Float64Array>;

/** Plain data. Stresses have von Mises, plastic strain and each history; strains have their equivalent strain. */
export type StateTallies = Readonly<Record<RowForm["name"], Sides & { readonly changes: Changes }>>;

/** By target part: the sums that `ChangeSlot` names. */
export type Changes = ReadonlyMap<number, Float64Array>;

/** `source` is by the source's parts. `covered` is the source too, by the target part that it lies under. */
export type Sides = Readonly<Record<"source" | "covered" | "target", Tallies>>;

function talliesOf(tallies: Tallies, part: number, fieldCount: number): Float64Array {
  const known = tallies.get(part);
  if (known && known.length >= Tally.count * fieldCount) return known;
  const longer = new Float64Array(Tally.count * fieldCount);
  for (let at = 0; at < longer.length; at += Tally.count) {
    longer[at + Tally.min] = Infinity;
    longer[at + Tally.max] = -Infinity;
  }
  longer.set(known ?? []);
  tallies.set(part, longer);
  return longer;
}

/** Adds one part's tallies to another's. */
export function mergePart(tallies: Tallies, part: number, added: Float64Array): void {
  const own = talliesOf(tallies, part, added.length / Tally.count);
  for (let at = 0; at < added.length; at += Tally.count) {
    own[at + Tally.min] = Math.min(own[at + Tally.min], added[at + Tally.min]);
    own[at + Tally.max] = Math.max(own[at + Tally.max], added[at + Tally.max]);
    own[at + Tally.sum] += added[at + Tally.sum];
    own[at + Tally.area] += added[at + Tally.area];
  }
}

/** Calls a kernel of assembly/quality/field-tallies.ts. */
export type AddField = (scratch: Scratch, into: Struct<"FieldTally">) => void;

/** Parts without a value are left out. */
export function tallyField(surface: Surface, add: AddField): Tallies {
  return withScratch((scratch) => {
    const { groupOf: partOf, ids } = groupByPart(scratch, surface.mesh);
    const tallies = scratch.array(Float64Array, Tally.count * ids.length);
    tallies.set(talliesOf(new Map(), 0, ids.length));
    add(scratch, scratch.pin("FieldTally", { surface, partOf, tallies }));
    const byPart = ids.map((id, group) => [id, tallies.slice(Tally.count * group, Tally.count * (group + 1))] as const);
    return new Map(byPart.filter(([, tally]) => tally[Tally.min] !== Infinity || tally[Tally.sum] !== 0));
  });
}

/** Lists four corner values for each element. */
export type CornerField = (scratch: Scratch) => Float64Array;
