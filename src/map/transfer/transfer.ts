// Fills blocks of the result with mapped values, or with the target's own.
import type { Findings } from "../../base/findings.ts";
import type { Place } from "../../base/input-error.ts";
import { RowBlock } from "../../kernels/row-block.ts";
import { type ElementState, RecordSlot } from "../../model/state.ts";
import { type BlockRecord, rowCountOf, type StateBlock } from "../../model/state-block.ts";
import type { FieldPlan, Plan } from "../pairing/plan.ts";
import type { BlockLayout } from "./block-layout.ts";
import { Gatherer } from "./gatherer.ts";

/** Makes the blocks of one field. A block lasts until the next is made. */
export class Transfer {
  readonly #room = new RowBlock();
  readonly #gatherer: Gatherer | undefined;
  /** The outermost two of each list of the target's positions. */
  readonly #outerPairs: (readonly number[])[] = [];

  /** With `exact`, blocks mark the values that must be written back unchanged even if ten digits do not hold them. */
  constructor(
    private readonly plan: Plan,
    private readonly field: FieldPlan,
    private readonly exact: boolean,
    sourceFile: Place,
    findings: Findings,
  ) {
    this.#gatherer = field.mapped && new Gatherer(plan, field.mapped, this.#room, sourceFile, findings);
  }

  close(): void {
    this.#room.close();
  }

  fill({ records, rows, histories, tensors }: BlockLayout, thickShells: boolean): StateBlock {
    const { own, mapped } = this.field;
    const gatherer = this.#gatherer;
    const tensorColumn = own.form.leading + histories;
    const stride = tensorColumn + tensors;
    if (gatherer) gatherer.begin(rows, stride);
    else this.#room.clear(rows * stride, 0, 0);
    const values = this.#room.values.subarray(0, rows * stride);
    const unchanged = this.exact ? new Uint8Array(values.length).fill(1) : undefined;
    const block = { form: own.form, thickShells, records, stride, tensorColumn, values, unchanged };
    for (const record of records) {
      if (gatherer && mapped?.pairing.reached[record.element]) gatherer.add(block, record, this.#positionsOf(record));
    }
    gatherer?.finish(block);
    for (const record of records) {
      if (!mapped?.pairing.reached[record.element] && own.recordOf[record.element] >= 0) copyRecord(block, record, own);
      else setPositions(block, record, this.#positionsOf(record));
    }
    return block;
  }

  #positionsOf({ element, outerPair }: BlockRecord): readonly number[] {
    const list = this.plan.points.positionsOf[element];
    const positions = this.plan.points.positions[list];
    if (!outerPair) return positions;
    this.#outerPairs[list] ??= [Math.min(...positions), Math.max(...positions)];
    return this.#outerPairs[list];
  }
}

function setPositions(
  { values, unchanged, stride, form }: StateBlock,
  record: BlockRecord,
  positions: readonly number[],
): void {
  for (let layer = 0, at = record.firstRow * stride + form.position; layer < record.layers; layer++) {
    for (let point = 0; point < record.planePoints; point++, at += stride) {
      values[at] = positions[layer];
      if (unchanged) unchanged[at] = 0;
    }
  }
}

function copyRecord({ values, stride, tensorColumn }: StateBlock, record: BlockRecord, own: ElementState): void {
  const at = own.recordOf[record.element];
  const page = own.pages[own.records[at + RecordSlot.page]];
  const main = own.form.leading + record.histories;
  let from = own.records[at + RecordSlot.offset];
  for (let left = rowCountOf(record), to = record.firstRow * stride; left > 0; left--, to += stride) {
    for (let k = 0; k < main; k++) values[to + k] = page[from++];
    for (let k = 0; k < record.tensors; k++) values[to + tensorColumn + k] = page[from++];
  }
}
