// Cuts the target into blocks, and says which record each element gets.
import { isThickShell } from "../../model/mesh.ts";
import { type ElementState, RecordSlot, rowLength, thermalValuesOf, valueCount } from "../../model/state.ts";
import type { BlockRecord } from "../../model/state-block.ts";
import type { FieldPlan, Plan } from "../pairing/plan.ts";
import { isReached } from "../quality/coverage.ts";

/** Small enough that a block's values and text stay in the processor's cache. */
const BLOCK_VALUES = 1 << 14;

export interface BlockLayout {
  readonly records: BlockRecord[];
  readonly rows: number;
  /** Room for this many in each row. */
  readonly histories: number;
  readonly tensors: number;
  /** The element after the block's last. */
  readonly end: number;
}

/** The record of an element: mapped values, else its own, else zeros if a degree or an equation needs one. */
function recordOf(plan: Plan, field: FieldPlan, element: number, firstRow: number): BlockRecord | undefined {
  const { own, mapped } = field;
  const at = own.recordOf[element];
  const thick = isThickShell(plan.target.mesh, element);
  const record: BlockRecord = {
    element,
    firstRow,
    planePoints: plan.points.counts[element],
    layers: 0,
    histories: 0,
    tensors: 0,
    outerPair: false,
    editable: isReached(plan, element),
    thermal: thermalValuesOf(field.own, at),
  };
  if (mapped?.pairing.reached[element]) {
    const { state, pairing } = mapped;
    for (let point = pairing.start[element]; point < pairing.start[element + 1]; point++) {
      // Points that are blended with it have as many histories and tensors.
      const donor = state.recordOf[pairing.donor[point]];
      record.histories = Math.max(record.histories, state.records[donor + RecordSlot.histories]);
      record.tensors = thick ? 0 : Math.max(record.tensors, state.records[donor + RecordSlot.tensors]);
    }
    record.outerPair = thick && field === plan.strain;
    if (record.outerPair) record.planePoints = 1;
  } else if (at >= 0) {
    record.planePoints = own.records[at + RecordSlot.planePoints];
    record.layers = own.records[at + RecordSlot.layers];
    record.histories = own.records[at + RecordSlot.histories];
    record.tensors = own.records[at + RecordSlot.tensors];
    record.outerPair = own.records[at + RecordSlot.outerPair] === 1;
    return record;
  } else if (field !== plan.stress || !(plan.degree?.reached[element] || (plan.hasEquations && record.editable)))
    return undefined;
  record.layers = record.outerPair ? 2 : plan.points.positions[plan.points.positionsOf[element]].length;
  return record;
}

/** The length that all rows have; 0 if they differ. */
function commonRowLength(state: ElementState): number {
  const length = rowLength(state, 0);
  for (let record = 0; record < state.records.length; record += RecordSlot.count)
    if (rowLength(state, record) !== length) return 0;
  return length;
}

/** Tells about how many values an element's record will have, faster than laying it out. Undefined for no records. */
export function recordSizer(plan: Plan, field: FieldPlan): ((element: number) => number) | undefined {
  const { own, mapped } = field;
  const { counts, positions, positionsOf } = plan.points;
  const isMadeAnew = field === plan.stress && (plan.degree !== undefined || plan.hasEquations);
  if (!mapped && !isMadeAnew && own.records.length === 0) return undefined;
  const shortest = own.form.leading + (isMadeAnew ? plan.highestHistory : 0);
  const common = mapped ? commonRowLength(mapped.state) : 0;
  return (element) => {
    const record = own.recordOf[element];
    let length = shortest;
    if (mapped?.pairing.reached[element]) {
      const { state, pairing } = mapped;
      length = Math.max(length, common);
      for (let point = pairing.start[element]; common === 0 && point < pairing.start[element + 1]; point++)
        length = Math.max(length, rowLength(state, state.recordOf[pairing.donor[point]]));
    } else if (record >= 0) {
      const rows = own.records[record + RecordSlot.planePoints] * own.records[record + RecordSlot.layers];
      return Math.max(valueCount(own, record), rows * shortest);
    } else if (!isMadeAnew) return 0;
    return counts[element] * (positions[positionsOf[element]]?.length ?? 0) * length;
  };
}

/** The next block of shells, or of thick shells, among the elements from `first` to before `last`. */
export function layOutBlock(
  plan: Plan,
  field: FieldPlan,
  thickShells: boolean,
  first: number,
  last: number,
): BlockLayout {
  const records: BlockRecord[] = [];
  let rows = 0;
  let histories = field === plan.stress ? plan.highestHistory : 0;
  let tensors = 0;
  let end = first;
  for (; end < last; end++) {
    const record = isThickShell(plan.target.mesh, end) === thickShells ? recordOf(plan, field, end, rows) : undefined;
    if (!record) continue;
    const stride = field.own.form.leading + Math.max(histories, record.histories) + Math.max(tensors, record.tensors);
    if (rows > 0 && (rows + record.planePoints * record.layers) * stride > BLOCK_VALUES) break;
    records.push(record);
    rows += record.planePoints * record.layers;
    histories = Math.max(histories, record.histories);
    tensors = Math.max(tensors, record.tensors);
  }
  return { records, rows, histories, tensors, end };
}
