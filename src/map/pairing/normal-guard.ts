// MaxNormalAngle: a point whose nearest partner faces another way goes on to the nearest one that does not.
import type { Structs } from "#kernel-layouts";
import { listed } from "../../base/wording.ts";
import { type FaceIndex, Filter, feetIn } from "../../kernels/face-index.ts";
import type { Numbers, NumbersType } from "../../kernels/heap.ts";
import { allocate } from "../../kernels/memory.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import { labelOf } from "../../model/mesh.ts";
import type { SearchOptions } from "../job/job.ts";
import { farthestUseful, findReached, type Partners, type Search } from "./partners.ts";

const POINTS_PER_PIECE = 4096;

/** By target element. */
export interface Guarded {
  /** 1 in parts whose normals count reversed. */
  readonly reversed: Uint8Array;
  /** 1 if a point's nearest partner was passed over. */
  readonly redirected: Uint8Array;
}

interface Redirection {
  readonly pairs: Partners;
  readonly redirected: Uint8Array;
}

/** A little less, so that an angle of exactly MaxNormalAngle passes despite rounding. */
export function leastCosineOf({ maxNormalAngle }: SearchOptions): number {
  return maxNormalAngle ? Math.cos((maxNormalAngle.value * Math.PI) / 180) - 1e-12 : -1;
}

/** Replaces the partners that break the rule. */
function redirect(search: Search, rule: Structs["NormalRule"], into: Redirection, faces: () => FaceIndex): void {
  withScratch((scratch) => {
    const [pairs, pinnedRule] = [scratch.pin("PointPairs", into.pairs), scratch.pin("NormalRule", rule)];
    const points = scratch.array(Int32Array, POINTS_PER_PIECE);
    const [xyz, filters] = [3, Filter.count].map((width) => scratch.array(Float64Array, width * points.length));
    const list = scratch.pin("OpposedPoints", { points, queries: xyz, filters, next: 0 });
    const feet = feetIn(scratch, points.length);
    let farthest: number | undefined;
    while (list.next < into.redirected.length) {
      const count = scratch.wasm.listOpposed(pairs, pinnedRule, list, into.redirected);
      if (count === 0) continue;
      farthest ??= farthestUseful(search);
      const places = into.pairs.uv ? "surface" : "points";
      faces().find({ xyz, places, farthest, filters }, { ...feet, face: feet.face.subarray(0, count) });
      scratch.wasm.redirectPoints(pairs, search.givers.counts, points.subarray(0, count), feet);
    }
  });
}

function copyIn(scratch: Scratch, partners: Partners): Partners {
  const { donor, donorPoint, distance, uv } = partners;
  const copy = <T extends Numbers>(array: T): T =>
    scratch.heap.view(array.constructor as NumbersType<T>, scratch.copyIn(array), array.length);
  return {
    ...partners,
    donor: copy(donor),
    donorPoint: copy(donorPoint),
    distance: copy(distance),
    uv: uv && copy(uv),
  };
}

function warnOfOpposed({ target, options, findings }: Search, ids: readonly number[], outcome: string): void {
  if (ids.length === 0) return;
  const parts = ids.map((part) => labelOf(target.mesh.labels, part));
  findings.warn(
    `the normals of target part${parts.length > 1 ? "s" : ""} ${listed(parts)} mostly oppose those of the nearest source elements, ${outcome}`,
    options.maxNormalAngle?.at,
  );
}

/**
 * Changes the nearest partners in place. The angle has a sign, as only that tells the two sheets of a hem apart. But
 * a whole part is often meshed the other way up: one that mostly opposes its nearest partners counts reversed, if
 * that brings more of it within the radius.
 */
export function guardNormals(scratch: Scratch, search: Search, pairs: Partners, faces: () => FaceIndex): Guarded {
  const { target, options } = search;
  const { groupOf: partOf, ids } = groupByPart(scratch, target.mesh);
  const guarded = { reversed: allocate(Uint8Array, partOf.length), redirected: allocate(Uint8Array, partOf.length) };
  const kept = { pairs, redirected: guarded.redirected };
  const ruleOf = (facingOf: (group: number) => number): Structs["NormalRule"] => {
    const facing = Int32Array.from(ids, (_, group) => facingOf(group));
    return { target, partOf, facing, leastCosine: leastCosineOf(options) };
  };
  // Without a radius, a tube would find partners either way: on its far side.
  const within = (found: Partners): Uint8Array =>
    findReached(
      search,
      found,
      options.scale === Infinity ? 1 : options.scale,
      scratch.array(Uint8Array, partOf.length),
    );

  const opposition = new Float64Array(ids.length);
  scratch.wasm.sumOpposition(pairs, target, partOf, within(pairs), opposition);
  const isOpposed = (group: number): boolean => opposition[group] > 0;
  const trial = opposition.some((sum) => sum > 0) && {
    pairs: copyIn(scratch, pairs),
    redirected: scratch.array(Uint8Array, partOf.length).fill(0),
  };
  const asMeshed = ruleOf(() => 1);
  redirect(search, asMeshed, kept, faces);
  if (!trial) return guarded;

  const opposedReversed = ruleOf((group) => (isOpposed(group) ? -1 : 0));
  redirect(search, opposedReversed, trial, faces);
  const gains = new Int32Array(ids.length);
  scratch.wasm.sumGains(partOf, within(pairs), within(trial.pairs), gains);
  const isReversed = (group: number): boolean => isOpposed(group) && gains[group] > 0;
  const chosen = ruleOf((group) => (isReversed(group) ? -1 : 1));
  scratch.wasm.adoptReversed(chosen, trial, kept, guarded.reversed);

  const reversedIds = ids.filter((_, group) => isReversed(group));
  const otherIds = ids.filter((_, group) => isOpposed(group) && !isReversed(group));
  warnOfOpposed(search, reversedIds, "so MaxNormalAngle is measured against their reverse");
  warnOfOpposed(
    search,
    otherIds,
    "which were passed over for farther ones; if the part is only meshed the other way up, reverse its normals",
  );
  return guarded;
}
