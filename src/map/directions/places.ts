// The places where a model can keep a direction, as the kernels take them.
import { DirectionForm, FrameKind, type Structs } from "#kernel-layouts";
import { InputError } from "../../base/input-error.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { ElementState } from "../../model/state.ts";
import type { HistoryKinds, MainDirection } from "../job/job.ts";
import type { Surface } from "../pairing/surface.ts";

export type DirectionPlace = Pick<Structs["DirectionField"], "form" | "frame" | "history" | "sign">;
export type Frame = DirectionPlace["frame"];

const ALONG_EDGE: DirectionPlace = { form: DirectionForm.edge, frame: FrameKind.edge, history: 0, sign: 1 };
/** A shell's BETA, or the axis a of a solid or a point. */
export const ON_CARDS: DirectionPlace = { ...ALONG_EDGE, form: DirectionForm.own };

export function fieldAt(place: DirectionPlace, surface: Surface, stress?: ElementState): Structs["DirectionField"] {
  return { ...place, surface, stress, axes: surface.mesh.axes };
}

/** Whether some element has a direction on its own cards. */
export const hasOwnDirections = ({ angles, axes }: Mesh): boolean => angles.length > 0 || Boolean(axes?.length);

/** The declared angles, then the declared vectors. */
export function declaredPlaces({ angles, vectors }: HistoryKinds, frame: Frame): DirectionPlace[] {
  return [
    ...angles.map(({ value }) => ({ form: DirectionForm.angle, frame, history: value.first, sign: value.sign })),
    ...vectors.map(({ value }) => ({ form: DirectionForm.vector, frame, history: value, sign: 1 })),
  ];
}

export function mainPlaceOf({ at, from }: MainDirection, kinds: HistoryKinds, frame: Frame): DirectionPlace {
  if (from !== "HISV") return from === "BETA" ? ON_CARDS : ALONG_EDGE;
  const [place] = declaredPlaces(kinds, frame);
  if (place) return place;
  throw new InputError(
    at,
    "OrientationFile = HISV takes the direction from the history variables, but no line says which of them hold it",
    "Add a line such as HISV_Angle#1 = 3;-SIN or HISV_Vector#1 = 7",
  );
}
