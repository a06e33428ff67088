// What the searches over a surface's faces share.
import type { Structs } from "#kernel-layouts";
import type { Scratch, Struct } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import { familyOf, type Mesh } from "../../model/mesh.ts";
import type { PartPairs } from "../pairing/partners.ts";
import { facesOf, type Surface } from "../pairing/surface.ts";

export interface FaceTree {
  readonly faces: Struct<"Faces">;
  readonly tree: number;
  /** Ten integers a face, which are free for other use. */
  readonly spare: Int32Array;
}

/** Over the faces that have an area, or the solids that have a volume; undefined if none has. It lasts as long as `scratch`. */
export function treeOfFaces(scratch: Scratch, surface: Surface): FaceTree | undefined {
  const { wasm } = scratch;
  const count = surface.mesh.elementIds.length;
  const isSound = scratch.array(Uint8Array, count).fill(1);
  if (wasm.keepSoundGivers(surface.shapes.areas, isSound) === 0) return undefined;
  const solids = familyOf(surface.mesh) === "solids" ? surface.mesh : undefined;
  const faces = scratch.pin("Faces", { ...facesOf(scratch, surface, isSound), solids });
  const tree = scratch.reserve(wasm.faceTreeBytes(count, false));
  const spare = scratch.array(Int32Array, 10 * count);
  wasm.buildFaceTree(faces, false, spare.byteOffset, tree);
  return { faces, tree, spare };
}

/** See assembly/average/paired-parts.ts. It lasts as long as `scratch`. */
export function pairedPartsOf(scratch: Scratch, target: Mesh, pairs?: PartPairs): Structs["PairedParts"] | undefined {
  if (!pairs) return undefined;
  const { groupOf: partOf, ids } = groupByPart(scratch, target);
  const lists: number[] = [];
  const listAt = Int32Array.from(ids, (part) => {
    const paired = pairs.get(part);
    return paired ? lists.push(paired.length, ...paired) - paired.length - 1 : -1;
  });
  return { partOf, listAt, lists: Int32Array.from(lists) };
}
