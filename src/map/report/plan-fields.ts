// What a plan tells of each target element, as fields.

import { kernels } from "../../kernels/scratch.ts";
import { type MeshField, scalarField } from "../../model/field-mesh.ts";
import { familyOf } from "../../model/mesh.ts";
import type { TargetDegrees } from "../pairing/degrees.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Plan } from "../pairing/plan.ts";

export function degreeField(values: Float64Array): MeshField {
  const note = "From the oven curves, before any equation; an element has the mean of its points.";
  return scalarField("hardening_degree", "Hardening degree", values, { note });
}

export function meanDegrees(degrees: TargetDegrees): Float64Array {
  const means = new Float64Array(degrees.reached.length);
  kernels().averageDegrees(degrees, means);
  return means;
}

/** By the rules of the summary's `maxDistance` and `unmappedElements`. */
export function coverageFields({ pairings, target }: Plan): MeshField[] {
  const count = target.mesh.elementIds.length;
  const distances = new Float64Array(count).fill(Number.NaN);
  const unmapped = new Float64Array(count);
  for (const pairs of pairings) kernels().markReach({ pairs, reached: pairs.reached }, distances, unmapped);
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
export function partnersOf(pairs: Pairing): Int32Array {
  const partners = new Int32Array(pairs.reached.length);
  kernels().findNearestPartners({ pairs, reached: pairs.reached }, partners);
  return partners;
}

export function partnerFields({ source, target }: Plan, partners: Int32Array): MeshField[] {
  const [ids, opposed] = [new Float64Array(partners.length), new Float64Array(partners.length)];
  kernels().comparePartners(source, target, partners, ids, opposed);
  const idField = scalarField("source_element_id", "Nearest source element", ids, { kind: "id" });
  if ([source, target].some(({ mesh }) => familyOf(mesh) !== "shells")) return [idField];
  const opposedField = scalarField("opposed_normal", "Normal against the source's", opposed, {
    kind: "category",
    labels: { 0: "alike", 1: "opposed", [-1]: "no partner" },
    note: "Where the normals oppose, the source's top is the target's bottom.",
  });
  return [opposedField, idField];
}
