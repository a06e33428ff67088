// What a plan tells of each target element, as fields.

import { dot, vectorAt } from "../../model/affine.ts";
import { type MeshField, scalarField } from "../../model/field-mesh.ts";
import type { TargetDegrees } from "../pairing/degrees.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Plan } from "../pairing/plan.ts";

export function degreeField(values: Float64Array): MeshField {
  const note = "From the oven curves, before any equation; an element has the mean of its points.";
  return scalarField("hardening_degree", "Hardening degree", values, { note });
}

export function meanDegrees({ start, reached, values }: TargetDegrees): Float64Array {
  return new Float64Array(reached.length).map((_, element) => {
    if (!reached[element]) return Number.NaN;
    const [first, end] = [start[element], start[element + 1]];
    let excess = 0;
    for (let at = first + 1; at < end; at++) excess += values[at] - values[first];
    return values[first] + excess / (end - first);
  });
}

/** By the rules of the summary's `maxDistance` and `unmappedElements`. */
export function coverageFields({ pairings, target }: Plan): MeshField[] {
  const count = target.mesh.elementIds.length;
  const distances = new Float64Array(count).fill(Number.NaN);
  const unmapped = new Float64Array(count);
  for (const { start, distance, reached } of pairings) {
    for (let element = 0; element < count; element++) {
      if (!reached[element]) unmapped[element] = 1;
      for (let at = start[element]; reached[element] && at < start[element + 1]; at++) {
        if (!(distances[element] >= distance[at])) distances[element] = distance[at];
      }
    }
  }
  return [
    scalarField("distance", "Distance to the source", distances, {
      note: "The largest over which one of the element's points got data.",
    }),
    scalarField("unmapped", "Mapped or unmapped", unmapped, {
      kind: "category",
      labels: { 0: "mapped", 1: "unmapped" },
      note: "An element is mapped if it got every field that the job maps.",
    }),
  ];
}

/** For each target element, the source element of its nearest pair; -1 if it is not reached. */
export function partnersOf({ start, donor, distance, reached }: Pairing): Int32Array {
  return new Int32Array(reached.length).map((_, element) => {
    let nearest = start[element];
    for (let at = nearest + 1; at < start[element + 1]; at++) if (distance[at] < distance[nearest]) nearest = at;
    return reached[element] ? donor[nearest] : -1;
  });
}

export function partnerFields({ source, target }: Plan, partners: Int32Array): MeshField[] {
  const opposed = new Float64Array(partners).map((partner, element) => {
    if (partner < 0) return -1;
    return dot(vectorAt(source.shapes.normals, partner), vectorAt(target.shapes.normals, element)) < 0 ? 1 : 0;
  });
  const ids = new Float64Array(partners).map((partner) => (partner < 0 ? 0 : source.mesh.elementIds[partner]));
  return [
    scalarField("opposed_normal", "Normal against the source's", opposed, {
      kind: "category",
      labels: { 0: "alike", 1: "opposed", [-1]: "no partner" },
      note: "Where the normals oppose, the source's top is the target's bottom.",
    }),
    scalarField("source_element_id", "Nearest source element", ids, { kind: "id" }),
  ];
}
