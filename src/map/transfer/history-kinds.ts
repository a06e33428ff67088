// The declared history variables on the source's side.
import { DeclaredKind } from "#kernel-layouts";
import type { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { kernels } from "../../kernels/scratch.ts";
import { determinant, turnOf } from "../../model/affine.ts";
import type { Model } from "../../model/model.ts";
import { turnHistories } from "../../model/move-model.ts";
import { type ElementState, RecordSlot } from "../../model/state.ts";
import type { Aligned } from "../align/align.ts";
import type { HistoryKinds, MainDirection } from "../job/job.ts";
import { type Declaration, declarationsOf } from "../job/to-histories.ts";
import { declaredList, entriesOf } from "./declared.ts";

export interface HistoryOptions {
  readonly mapStress: boolean;
  readonly mainDirection: MainDirection | undefined;
  readonly historyKinds: HistoryKinds;
}

const OTHER_SIDE = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, -1);

/** A record may lack a named history, as another material's does, but not every record, and none a part of a run. */
function requireHistories(declarations: readonly Declaration[], { file, mesh, stress }: Model, most: number): void {
  const [cut] = declarations
    .map((run) => ({ ...run, element: kernels().findHistoryCount(stress, run.value, run.value + run.length - 1) }))
    .filter(({ element }) => element >= 0)
    .sort((a, b) => a.element - b.element);
  if (cut) {
    const { name, value, length, at, element } = cut;
    const count = stress.records[stress.recordOf[element] + RecordSlot.histories];
    throw new InputError(
      at,
      `the ${name} takes history variables ${value} to ${value + length - 1}, but element ${mesh.elementIds[element]} of ${file} has ${count}`,
      `Name the first of its ${length} components, and map parts with other materials in a job of their own`,
    );
  }
  const missing = declarations.find(({ value }) => value > most);
  if (!missing) return;
  const problem = `there is no history variable ${missing.value}: no element of ${file} has more than ${counted(most, "history variable")}`;
  throw new InputError(missing.at, problem, "Give its number in the source, from 1");
}

/** What lies in an element's frame has moved with it, except that a mirror leaves the normal on the other side. */
function moveHistories(stress: ElementState, declared: Int32Array, { transform, bending }: Aligned): void {
  const global = entriesOf(declared, DeclaredKind.globalTensor, DeclaredKind.vector);
  const local = entriesOf(declared, DeclaredKind.elementTensor, DeclaredKind.materialTensor);
  const linear = transform?.slice(0, 3).flatMap((row) => row.slice(0, 3));
  const turn = linear && turnOf({ linear, translation: [0, 0, 0] });
  if (turn && global.length > 0) turnHistories(stress, global, Float64Array.from(turn));
  if (turn && local.length > 0 && determinant(turn) < 0) turnHistories(stress, local, OTHER_SIDE);
  if (bending && global.length > 0) turnHistories(stress, global, bending.turns);
}

/** Checks the declared histories, and lets them follow the source's move, in place. */
export function applyHistoryKinds(options: HistoryOptions, meshes: Aligned, findings: Findings): void {
  const [source] = meshes.sources;
  const declarations = declarationsOf(options.historyKinds);
  if (declarations.length === 0) return;
  const most = kernels().mostHistoriesInUse(source.stress);
  const isUsed = options.mapStress || source === meshes.target || options.mainDirection?.from === "HISV";
  if (!isUsed || most < 0) {
    findings.warn(
      "HISV_Tensor, HISV_Angle, HISV_Vector and HISV_Discrete are not used: no history variables are mapped",
      declarations[0].at,
    );
    return;
  }
  requireHistories(declarations, source, most);
  moveHistories(source.stress, declaredList(options.historyKinds), meshes);
}
