// MaxNormalAngle: a point whose nearest partner faces another way goes on to the nearest one that does not.

import { integerColumn } from "../../base/column.ts";
import type { Findings } from "../../base/findings.ts";
import { listed } from "../../base/wording.ts";
import { type FaceIndex, Filter } from "../../kernels/face-index.ts";
import { labelOf } from "../../model/mesh.ts";
import type { SearchOptions } from "../job/job.ts";
import { farthestUseful, type Partners, pointNear, reachedElements, type Search } from "./partners.ts";
import { cosineBetween } from "./surface.ts";

/** By target element. */
export interface Guarded {
  /** -1 in parts whose normals count reversed, else 1. */
  readonly facing: Int8Array;
  /** 1 if a point's nearest partner was passed over. */
  readonly redirected: Uint8Array;
}

/** A little less, so that an angle of exactly MaxNormalAngle passes despite rounding. */
export function leastCosineOf({ maxNormalAngle }: SearchOptions): number {
  return maxNormalAngle ? Math.cos((maxNormalAngle.value * Math.PI) / 180) - 1e-12 : -1;
}

/** Replaces the partners that are not within the angle of `facing` times the normal; 0 leaves an element alone. */
function redirect(search: Search, partners: Partners, facing: Int8Array, faces: () => FaceIndex): Uint8Array {
  const { source, target, options, start } = search;
  const { donor, donorPoint, distance, uv } = partners;
  const { normals, areas } = target.shapes;
  const leastCosine = leastCosineOf(options);
  const redirected = new Uint8Array(facing.length);
  const [points, owners] = [integerColumn(), integerColumn()];
  for (let element = 0; element < facing.length; element++) {
    if (facing[element] === 0 || areas[element] === 0) continue;
    for (let at = start[element]; at < start[element + 1]; at++) {
      if (distance[at] === Infinity) continue;
      if (facing[element] * cosineBetween(source, donor[at], target, element) >= leastCosine) continue;
      redirected[element] = 1;
      points.push(at);
      owners.push(element);
    }
  }
  if (points.length === 0) return redirected;

  const [queries, filters] = [new Float64Array(3 * points.length), new Float64Array(Filter.count * points.length)];
  for (let query = 0, filter = 0; query < points.length; query++, filter += Filter.count) {
    const element = owners.data[query];
    for (let axis = 0; axis < 3; axis++) {
      queries[3 * query + axis] = search.queries[3 * points.data[query] + axis];
      filters[filter + Filter.normal + axis] = facing[element] * normals[3 * element + axis];
    }
    filters[filter + Filter.knownFace] = -1;
  }
  const feet = faces().find(queries, uv ? "surface" : "points", farthestUseful(search), filters);
  for (let query = 0; query < points.length; query++) {
    const at = points.data[query];
    distance[at] = feet.distance[query];
    if (feet.face[query] < 0) continue;
    donor[at] = feet.face[query];
    donorPoint[at] = pointNear(search.sourceCounts[donor[at]], feet.uv, query);
    for (let k = 0; uv && k < 2; k++) uv[2 * at + k] = feet.uv[2 * query + k];
  }
  return redirected;
}

function partsWithPositiveSum(partIds: Int32Array, voteOf: (element: number) => number): Set<number> {
  const sums = new Map<number, number>();
  for (let element = 0; element < partIds.length; ) {
    const part = partIds[element];
    let sum = sums.get(part) ?? 0;
    for (; partIds[element] === part; element++) sum += voteOf(element);
    sums.set(part, sum);
  }
  return new Set([...sums.keys()].filter((part) => (sums.get(part) ?? 0) > 0));
}

function copyOf({ donor, donorPoint, distance, uv }: Partners): Partners {
  return { donor: donor.slice(), donorPoint: donorPoint.slice(), distance: distance.slice(), uv: uv?.slice() };
}

function copyPoint(from: Partners, to: Partners, at: number): void {
  to.donor[at] = from.donor[at];
  to.donorPoint[at] = from.donorPoint[at];
  to.distance[at] = from.distance[at];
  for (let k = 2 * at; from.uv && to.uv && k < 2 * at + 2; k++) to.uv[k] = from.uv[k];
}

/**
 * Changes the nearest partners in place. The angle has a sign, as only that tells the two sheets of a hem apart. But
 * a whole part is often meshed the other way up: one that mostly opposes its nearest partners counts reversed, if
 * that brings more of it within the radius.
 */
export function guardNormals(search: Search, partners: Partners, faces: () => FaceIndex, findings: Findings): Guarded {
  const { source, target, options, start } = search;
  const { partIds, labels } = target.mesh;
  // Without a radius, a tube would find partners either way: on its far side.
  const within = (found: Partners): Uint8Array =>
    reachedElements(search, found, options.scale === Infinity ? 1 : options.scale);
  const near = within(partners);
  const opposed = partsWithPositiveSum(partIds, (element) =>
    near[element] ? -cosineBetween(source, partners.donor[start[element]], target, element) - 1e-9 : 0,
  );
  const facing = new Int8Array(partIds.length).fill(1);
  if (opposed.size === 0) return { facing, redirected: redirect(search, partners, facing, faces) };

  const reversed = copyOf(partners);
  const trial = facing.map((_, element) => (opposed.has(partIds[element]) ? -1 : 0));
  const redirectedIfReversed = redirect(search, reversed, trial, faces);
  const redirected = redirect(search, partners, facing, faces);
  const [reachedIfReversed, reached] = [within(reversed), within(partners)];
  const turned = partsWithPositiveSum(
    partIds,
    (element) => trial[element] * (reached[element] - reachedIfReversed[element]),
  );
  for (let element = 0; element < facing.length; element++) {
    if (!turned.has(partIds[element])) continue;
    facing[element] = -1;
    redirected[element] = redirectedIfReversed[element];
    for (let at = start[element]; at < start[element + 1]; at++) copyPoint(reversed, partners, at);
  }
  for (const isTurned of [true, false]) {
    const parts = [...opposed].filter((part) => turned.has(part) === isTurned).map((part) => labelOf(labels, part));
    if (parts.length === 0) continue;
    const outcome = isTurned
      ? "so MaxNormalAngle is measured against their reverse"
      : "which were passed over for farther ones; if the part is only meshed the other way up, reverse its normals";
    findings.warn(
      `the normals of target part${parts.length > 1 ? "s" : ""} ${listed(parts)} mostly oppose those of the nearest source elements, ${outcome}`,
      options.maxNormalAngle?.at,
    );
  }
  return { facing, redirected };
}
