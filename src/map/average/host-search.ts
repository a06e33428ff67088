// The search from places on the source to the target's faces: the reverse of a pairing, by the same rules.
import type { Structs } from "#kernel-layouts";
import type { Scratch, Struct } from "../../kernels/scratch.ts";
import type { SearchOptions } from "../job/job.ts";
import type { Pairing } from "../pairing/pairing.ts";
import { leastCosineOf } from "../pairing/partners.ts";
import { radiusOf } from "../pairing/radius.ts";
import type { Surface } from "../pairing/surface.ts";
import { treeOfFaces } from "./faces.ts";

export interface HostRequest {
  readonly pairing: Pairing;
  readonly target: Surface;
  readonly options: SearchOptions;
  /** Added to every radius. */
  readonly allowance?: number;
}

/** Which faces may take a place. */
export type HostFilter = Pick<Structs["HostSearch"], "keepsToPartners" | "paired" | "reversed">;

/** REPEAT does not lift it: an element would then also get the far side of a tube. */
export function sampleRadiusOf(options: SearchOptions): Structs["SearchRadius"] {
  return radiusOf(options, options.scale === Infinity ? 1 : options.scale);
}

/** Returns nothing if no target element has an area. The search lasts as long as `scratch`. */
export function pinHostSearch(
  scratch: Scratch,
  { pairing, target, options, allowance = 0 }: HostRequest,
  filter: HostFilter,
): Struct<"HostSearch"> | undefined {
  const { wasm } = scratch;
  const count = target.mesh.elementIds.length;
  const index = treeOfFaces(scratch, target);
  if (!index) return undefined;
  const planes = scratch.reserve(wasm.facePlaneBytes());
  wasm.forgetFacePlanes(planes);
  const partners = scratch.pin("FinishedSearch", { pairs: pairing, reached: pairing.reached });
  const isLifted = options.scale === Infinity;
  return scratch.pin("HostSearch", {
    ...filter,
    ...index,
    planes,
    candidates: index.spare,
    partners,
    leastCosine: leastCosineOf(options),
    radius: sampleRadiusOf(options),
    allowance,
    isLifted,
    longestEdge: wasm.measureLongestEdge(target.mesh),
    widestGap: isLifted ? wasm.measureWidestGap(partners, count) : 0,
  });
}
