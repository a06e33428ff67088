import { Crossing } from "#kernel-layouts";
import type { Scratch, Struct } from "../../kernels/scratch.ts";
import { outerFacesOf } from "../../model/outer-faces.ts";
import { treeOfFaces } from "../average/faces.ts";
import { type Surface, surfaceOf } from "../pairing/surface.ts";

/** The faces around each part of some solids, and the solid of each. */
export interface Skin extends Surface {
  readonly owners: Int32Array;
}

/** `counts` is 0 for the solids that are left out. */
export function skinOf({ mesh }: Surface, counts: Uint8Array): Skin {
  const faces = outerFacesOf(mesh, { byPart: true, counts });
  return { ...surfaceOf(faces.mesh), owners: faces.owner };
}

/** For lines through the solids; undefined if there are none. It lasts as long as `scratch`. */
export function pinLineSearch(scratch: Scratch, skin: Skin): Struct<"LineSearch"> | undefined {
  const tree = treeOfFaces(scratch, skin);
  const crossings = scratch.array(Float64Array, 2 * Crossing.count * skin.owners.length);
  return tree && scratch.pin("LineSearch", { ...tree, faceAreas: skin.shapes.areas, owners: skin.owners, crossings });
}
