// Stresses that a deck gives in the element frame. That frame moves with its element, so they do not turn.
import { InputError } from "../base/input-error.ts";
import { determinant } from "./affine.ts";
import { isThickShell } from "./mesh.ts";
import type { Model } from "./model.ts";
import { RecordSlot } from "./state.ts";

const UNTURNED = [1, 0, 0, 0, 1, 0, 0, 0, 1];
/** A mirrored shell keeps its node order, so only its normal points the other way. */
const TURNED_OVER = [1, 0, 0, 0, 1, 0, 0, 0, -1];

/**
 * The rotations that a model's stresses take, for `turnByElement`, if its elements turn by `turns`. Both are by rows:
 * one for all elements, or one for each.
 */
export function turnsOfStresses({ file, mesh, stress, localStressParts }: Model, turns: Float64Array): Float64Array {
  if (!localStressParts) return turns;
  const own = new Float64Array(9 * mesh.elementIds.length);
  const isRecordLocal = new Map<number, boolean>();
  stress.recordOf.forEach((record, element) => {
    const turn = [...turns.subarray((9 * element) % turns.length).subarray(0, 9)];
    const isLocal = record >= 0 && localStressParts.has(mesh.partIds[element]) && !isThickShell(mesh, element);
    const hasGlobalValues = isLocal && stress.records[record + RecordSlot.tensors] > 0;
    if (hasGlobalValues || (isRecordLocal.get(record) ?? isLocal) !== isLocal) {
      const problem = `the stress record of element ${mesh.elementIds[element]} serves both the global frame and, by LISPSID, the element frame, so it cannot be turned`;
      throw new InputError({ file }, problem, "Remove LISPSID, with stresses in the global frame");
    }
    isRecordLocal.set(record, isLocal);
    own.set(!isLocal ? turn : determinant(turn) < 0 ? TURNED_OVER : UNTURNED, 9 * element);
  });
  return own;
}
