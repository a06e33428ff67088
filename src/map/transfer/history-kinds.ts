// HISV_Tensor and HISV_Discrete on the source's side.
import type { Findings } from "../../base/findings.ts";
import { InputError, type Place } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { kernels } from "../../kernels/scratch.ts";
import { turnOf } from "../../model/affine.ts";
import type { Model } from "../../model/model.ts";
import { turnHistoryTensor } from "../../model/move-model.ts";
import { RecordSlot } from "../../model/state.ts";
import type { Meshes } from "../pairing/plan.ts";

/** History variables, counted from 1, with the lines that name them. */
type Histories = readonly { readonly value: number; readonly at: Place }[];

export interface HistoryOptions {
  readonly mapStress: boolean;
  readonly historyKinds: { readonly tensors: Histories; readonly discrete: Histories };
}

/** A record may lack a named history, as another material's does, but not every record, and none part of a tensor. */
function requireHistories(
  { tensors, discrete }: HistoryOptions["historyKinds"],
  { file, mesh, stress }: Model,
  most: number,
): void {
  const [cut] = tensors
    .map((tensor) => ({ ...tensor, element: kernels().findHistoryCount(stress, tensor.value, tensor.value + 5) }))
    .filter(({ element }) => element >= 0)
    .sort((a, b) => a.element - b.element);
  if (cut) {
    const { value, at, element } = cut;
    const count = stress.records[stress.recordOf[element] + RecordSlot.histories];
    throw new InputError(
      at,
      `the tensor takes history variables ${value} to ${value + 5}, but element ${mesh.elementIds[element]} of ${file} has ${count}`,
      "Name the first of its six components, and map parts with other materials in a job of their own",
    );
  }
  const missing = [...tensors, ...discrete].find(({ value }) => value > most);
  if (!missing) return;
  const problem = `there is no history variable ${missing.value}: no element of ${file} has more than ${counted(most, "history variable")}`;
  throw new InputError(missing.at, problem, "Give its number in the source, from 1");
}

/** Checks the named histories, and turns the tensors among them in place. `transform` is the source's move, by rows. */
export function applyHistoryKinds(
  { historyKinds, mapStress }: HistoryOptions,
  { sources: [source], target }: Meshes,
  transform: readonly (readonly number[])[] | undefined,
  findings: Findings,
): void {
  const { tensors, discrete } = historyKinds;
  const [first] = [...tensors, ...discrete];
  if (!first) return;
  const most = kernels().mostHistoriesInUse(source.stress);
  if ((!mapStress && source !== target) || most < 0) {
    findings.warn("HISV_Tensor and HISV_Discrete are not used: no history variables are mapped", first.at);
    return;
  }
  requireHistories(historyKinds, source, most);
  const turn =
    transform && turnOf({ linear: transform.slice(0, 3).flatMap((row) => row.slice(0, 3)), translation: [0, 0, 0] });
  if (turn) for (const { value } of tensors) turnHistoryTensor(source.stress, value, turn);
}
