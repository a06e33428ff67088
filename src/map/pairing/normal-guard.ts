// MaxNormalAngle: a point whose nearest partner faces another way goes on to the nearest one that does not.
import type { Structs } from "#kernel-layouts";
import type { FaceIndex } from "../../kernels/face-index.ts";
import type { Numbers, NumbersType } from "../../kernels/heap.ts";
import { allocate } from "../../kernels/memory.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import { labelOf } from "../../model/mesh.ts";
import { leastCosineOf, type Partners, type Search } from "./partners.ts";
import { findReached } from "./radius.ts";
import { redirect } from "./search.ts";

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

/** Replaces the partners that break the rule. */
function applyRule(search: Search, rule: Structs["NormalRule"], into: Redirection, faces: FaceIndex): void {
  withScratch((scratch) => {
    const pinned = scratch.pin("NormalRule", rule);
    redirect(search, into.pairs, faces, (pairs, queries) =>
      scratch.wasm.listOpposed(pairs, pinned, queries, into.redirected),
    );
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

function warnOfOpposed({ target, options, findings }: Search, part: number, opposition: number, outcome: string): void {
  findings.warnOfPart(
    `opposed normals ${outcome}`,
    opposition,
    `the normals of target part ${labelOf(target.mesh.labels, part)} mostly oppose those of the nearest source elements, ${outcome}`,
    options.maxNormalAngle?.at,
  );
}

/**
 * Changes the nearest partners in place. The angle has a sign, as only that tells the two sheets of a hem apart. But
 * a whole part is often meshed the other way up: one that mostly opposes its nearest partners counts reversed, if
 * that brings more of it within the radius.
 */
export function guardNormals(scratch: Scratch, search: Search, pairs: Partners, faces: FaceIndex): Guarded {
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
  applyRule(search, asMeshed, kept, faces);
  if (!trial) return guarded;

  const opposedReversed = ruleOf((group) => (isOpposed(group) ? -1 : 0));
  applyRule(search, opposedReversed, trial, faces);
  const gains = new Int32Array(ids.length);
  scratch.wasm.sumGains(partOf, within(pairs), within(trial.pairs), gains);
  const isReversed = (group: number): boolean => isOpposed(group) && gains[group] > 0;
  const chosen = ruleOf((group) => (isReversed(group) ? -1 : 1));
  scratch.wasm.adoptReversed(chosen, trial, kept, guarded.reversed);

  for (const [group, part] of ids.entries()) {
    const outcome = isReversed(group)
      ? "so MaxNormalAngle is measured against their reverse"
      : "which were passed over for farther ones; if the part is only meshed the other way up, reverse its normals";
    if (isOpposed(group)) warnOfOpposed(search, part, opposition[group], outcome);
  }
  return guarded;
}
