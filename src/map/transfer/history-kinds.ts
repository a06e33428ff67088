// HISV_Tensor and HISV_Discrete on the source's side.
import type { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { rotateTensors } from "../../kernels/tensors.ts";
import { turnOf } from "../../model/affine.ts";
import type { Model } from "../../model/model.ts";
import { type ElementState, RecordSlot, rowLength } from "../../model/state.ts";
import type { Job } from "../job/job.ts";
import type { Meshes } from "../pairing/plan.ts";

const TENSORS_PER_BATCH = 2048;

/** A record may lack a named history, as another material's does, but not every record, and none part of a tensor. */
function requireHistories({ historyKinds: { tensors, discrete } }: Job, { file, mesh, stress }: Model): void {
  let most = 0;
  stress.recordOf.forEach((record, element) => {
    const count = record < 0 ? 0 : stress.records[record + RecordSlot.histories];
    most = Math.max(most, count);
    for (const { value, at } of tensors) {
      if (count < value || count >= value + 5) continue;
      throw new InputError(
        at,
        `the tensor takes history variables ${value} to ${value + 5}, but element ${mesh.elementIds[element]} of ${file} has ${count}`,
        "Name the first of its six components, and map parts with other materials in a job of their own",
      );
    }
  });
  const missing = [...tensors, ...discrete].find(({ value }) => value > most);
  if (!missing) return;
  const problem = `there is no history variable ${missing.value}: no element of ${file} has more than ${counted(most, "history variable")}`;
  throw new InputError(missing.at, problem, "Give its number in the source, from 1");
}

function turnHistoryTensor(state: ElementState, history: number, turn: readonly number[]): void {
  const { records, pages, form } = state;
  const batch = new Float64Array(6 * TENSORS_PER_BATCH);
  const [homePages, homes] = [new Int32Array(TENSORS_PER_BATCH), new Int32Array(TENSORS_PER_BATCH)];
  let count = 0;
  const flush = (): void => {
    rotateTensors(batch.subarray(0, 6 * count), turn, batch);
    for (let at = 0; at < count; at++)
      for (let k = 0; k < 6; k++) pages[homePages[at]][homes[at] + k] = batch[6 * at + k];
    count = 0;
  };
  for (let record = 0; record < records.length; record += RecordSlot.count) {
    if (records[record + RecordSlot.histories] < history + 5) continue;
    for (let row = 0; row < records[record + RecordSlot.planePoints] * records[record + RecordSlot.layers]; row++) {
      homePages[count] = records[record + RecordSlot.page];
      homes[count] = records[record + RecordSlot.offset] + row * rowLength(state, record) + form.leading + history - 1;
      for (let k = 0; k < 6; k++) batch[6 * count + k] = pages[homePages[count]][homes[count] + k];
      if (++count === TENSORS_PER_BATCH) flush();
    }
  }
  flush();
}

/** Checks the named histories, and turns the tensors among them in place. `transform` is the source's move, by rows. */
export function applyHistoryKinds(
  job: Job,
  { sources: [source], target }: Meshes,
  transform: readonly (readonly number[])[] | undefined,
  findings: Findings,
): void {
  const { tensors, discrete } = job.historyKinds;
  const [first] = [...tensors, ...discrete];
  if (!first) return;
  if ((!job.mapStress && source !== target) || source.stress.recordOf.every((record) => record < 0)) {
    findings.warn("HISV_Tensor and HISV_Discrete are not used: no history variables are mapped", first.at);
    return;
  }
  requireHistories(job, source);
  const turn =
    transform && turnOf({ linear: transform.slice(0, 3).flatMap((row) => row.slice(0, 3)), translation: [0, 0, 0] });
  if (turn) for (const { value } of tensors) turnHistoryTensor(source.stress, value, turn);
}
