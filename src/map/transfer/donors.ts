import type { Structs } from "#kernel-layouts";
import { familyOf } from "../../model/mesh.ts";
import type { MappedField } from "../pairing/method.ts";
import type { Plan } from "../pairing/plan.ts";
import { liesInElementFrames } from "./declared.ts";

/** A field's pairing, as the transfer's kernels take it. */
export function donorsOf({ source, target, rules }: Plan, { state, pairing, lists }: MappedField): Structs["Donors"] {
  return {
    ...pairing,
    source,
    target,
    isSameMesh: source === target,
    pointBits: familyOf(source.mesh) === "solids" ? 3 : 2,
    state,
    lists,
    frames: state.form.name === "stress" && liesInElementFrames(rules.declared) ? rules.frames : undefined,
    stencilPoints: pairing.stencils?.points,
    stencilShares: pairing.stencils?.shares,
  };
}
