// The search from places on the source to the target's faces: the reverse of a pairing, by the same rules.
import type { Structs } from "#kernel-layouts";
import type { Scratch, Struct } from "../../kernels/scratch.ts";
import type { SearchOptions } from "../job/job.ts";
import type { Pairing } from "../pairing/pairing.ts";
import { leastCosineOf } from "../pairing/partners.ts";
import { radiusOf } from "../pairing/radius.ts";
import { facesOf, type Surface } from "../pairing/surface.ts";

export interface HostRequest {
  readonly pairing: Pairing;
  readonly target: Surface;
  readonly options: SearchOptions;
}

/** Which faces may take a place. */
export type HostFilter = Pick<
  Structs["HostSearch"],
  "keepsToPartners" | "partOf" | "pairedAt" | "pairedParts" | "reversed"
>;

/** REPEAT does not lift it: an element would then also get the far side of a tube. */
export function sampleRadiusOf(options: SearchOptions): Structs["SearchRadius"] {
  return radiusOf(options, options.scale === Infinity ? 1 : options.scale);
}

/** Returns nothing if no target element has an area. The search lasts as long as `scratch`. */
export function pinHostSearch(
  scratch: Scratch,
  { pairing, target, options }: HostRequest,
  filter: HostFilter,
): Struct<"HostSearch"> | undefined {
  const { wasm } = scratch;
  const count = target.mesh.elementIds.length;
  const isSound = scratch.array(Uint8Array, count).fill(1);
  if (wasm.keepSoundGivers(target.shapes.areas, isSound) === 0) return undefined;
  const faces = scratch.pin("Faces", facesOf(scratch, target, isSound));
  const tree = scratch.reserve(wasm.faceTreeBytes(count, false));
  const work = scratch.array(Int32Array, 10 * count);
  wasm.buildFaceTree(faces, false, work.byteOffset, tree);
  const planes = scratch.reserve(wasm.facePlaneBytes());
  wasm.forgetFacePlanes(planes);
  const partners = scratch.pin("FinishedSearch", { pairs: pairing, reached: pairing.reached });
  const isLifted = options.scale === Infinity;
  return scratch.pin("HostSearch", {
    ...filter,
    faces,
    tree,
    planes,
    candidates: work,
    partners,
    leastCosine: leastCosineOf(options),
    radius: sampleRadiusOf(options),
    isLifted,
    longestEdge: wasm.measureLongestEdge(target.mesh),
    widestGap: isLifted ? wasm.measureWidestGap(partners, count) : 0,
  });
}
