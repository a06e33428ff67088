// Makes the result's records a second time, as fields. The first has given their warnings.
import { Findings } from "../../base/findings.ts";
import type { Run } from "../../io/run.ts";
import { Scratch } from "../../kernels/scratch.ts";
import type { StateBlock } from "../../model/state-block.ts";
import { fieldsOfBlocks, type StateFields } from "../../report/state-fields.ts";
import type { Plan } from "../pairing/plan.ts";
import { BlockMaker } from "../transfer/block-maker.ts";
import { Planner, Takes } from "../transfer/planner.ts";
import { FIELD_NAMES, type FieldName, type Transfer } from "../transfer/transfer.ts";

export function* blocksInOrder(run: Run, plan: Plan, transfer: Transfer, field: FieldName): Iterable<StateBlock> {
  const [scratch, planner] = [new Scratch(), new Planner(plan, transfer)];
  const maker = new BlockMaker(transfer, field, scratch);
  try {
    const buffer = scratch.array(Float64Array, planner.length);
    for (const orders of planner.records(field, Takes.all, buffer)) {
      run.advance(orders.end / plan.target.mesh.elementIds.length);
      for (const _ of maker.blocks(orders, false, new Findings())) yield maker.block;
    }
  } finally {
    planner.close();
    scratch.release();
  }
}

/** `look` sees each block of stresses on its way. */
export function writtenStates(
  run: Run,
  plan: Plan,
  transfer: Transfer,
  look: (block: StateBlock) => void,
): StateFields[] {
  function* blocksOf(field: FieldName): Iterable<StateBlock> {
    for (const block of blocksInOrder(run, plan, transfer, field)) {
      if (field === "stress") look(block);
      yield block;
    }
  }
  const count = plan.target.mesh.elementIds.length;
  return FIELD_NAMES.map((field) => fieldsOfBlocks(plan[field].own.form, count, blocksOf(field)));
}
