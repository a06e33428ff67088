// Running minimum, maximum and area-weighted sum of fields, by part.
import { isTriangle } from "../../model/mesh.ts";
import type { RowForm } from "../../model/state.ts";
import type { Surface } from "../pairing/surface.ts";

/** The numbers kept for one field, in the order of the kernel. */
export const Tally = { min: 0, max: 1, sum: 2, area: 3, count: 4 } as const;

/** By part: a tally for each field, one after the other. */
export type Tallies = Map<number, Float64Array>;

/** Plain data. Stresses have von Mises, plastic strain and each history; strains have their equivalent strain. */
export type StateTallies = Readonly<Record<RowForm["name"], Sides>>;

/** Each by its own parts. */
export type Sides = Readonly<Record<"source" | "target", Tallies>>;

export function noStateTallies(): StateTallies {
  return { stress: { source: new Map(), target: new Map() }, strain: { source: new Map(), target: new Map() } };
}

export function talliesOf(tallies: Tallies, part: number, fieldCount: number): Float64Array {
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

/** The last digits of the sums depend on the order of the calls. */
export function mergeStateTallies(total: StateTallies, added: StateTallies): void {
  for (const name of ["stress", "strain"] as const) {
    for (const side of ["source", "target"] as const)
      for (const [part, values] of added[name][side]) mergePart(total[name][side], part, values);
  }
}

/** Tallies the values from `first` to before `end`, which share `area` equally. */
function addValues(tally: Float64Array, values: Float64Array, first: number, end: number, area: number): void {
  let sum = 0;
  for (let at = first; at < end; at++) {
    if (values[at] < tally[Tally.min]) tally[Tally.min] = values[at];
    if (values[at] > tally[Tally.max]) tally[Tally.max] = values[at];
    sum += values[at];
  }
  tally[Tally.sum] += sum * (area / (end - first));
  tally[Tally.area] += area;
}

/** Tallies one value for each in-plane point of the `reached` elements. */
export function tallyPoints(
  { mesh, shapes }: Surface,
  values: Float64Array,
  start: Int32Array,
  reached: Uint8Array,
): Tallies {
  const tallies: Tallies = new Map();
  for (let element = 0; element < reached.length; element++) {
    if (!reached[element]) continue;
    const tally = talliesOf(tallies, mesh.partIds[element], 1);
    addValues(tally, values, start[element], start[element + 1], shapes.areas[element]);
  }
  return tallies;
}

/** Stores an element's four corner values; NaN first if it has none. */
export type CornerField = (element: number, out: Float64Array) => void;

export function tallyCorners({ mesh, shapes }: Surface, field: CornerField): Tallies {
  const tallies: Tallies = new Map();
  const corners = new Float64Array(4);
  for (let element = 0; element < mesh.partIds.length; element++) {
    field(element, corners);
    if (Number.isNaN(corners[0])) continue;
    const tally = talliesOf(tallies, mesh.partIds[element], 1);
    addValues(tally, corners, 0, isTriangle(mesh, element) ? 3 : 4, shapes.areas[element]);
  }
  return tallies;
}
