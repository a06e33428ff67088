// A thin shell has no stress along its normal n: S becomes S - (n . S n) n n^T. Its forces in the plane and its
// transverse shear stay.
import { StateBlock } from "../model/state";
import { markChanged } from "./gatherer";
import { RecordOrder } from "./orders";
import { CHANGES, ChangeSlot } from "./tallies";

/** The record's first value is at `first` in the block. */
export function dropNormalStress(block: StateBlock, record: RecordOrder, first: i32): void {
  const n = record.normal;
  for (let row = 0; row < record.planePoints * record.layers; row++) {
    const stress = block.values.outFrom(first + row * block.stride + block.form.tensor);
    let along: f64 = 0;
    for (let k = 0; k < 3; k++) along += stress[k] * n[k] * n[k] + 2 * stress[3 + k] * n[k] * n[(k + 1) % 3];
    if (along === 0) continue;
    for (let k = 0; k < 3; k++) {
      stress.add(k, -along * n[k] * n[k]);
      stress.add(3 + k, -along * n[k] * n[(k + 1) % 3]);
    }
    markChanged(block, stress.at(0), 6);
    CHANGES[ChangeSlot.droppedNormalStress] = max(CHANGES[ChangeSlot.droppedNormalStress], abs(along));
  }
}
