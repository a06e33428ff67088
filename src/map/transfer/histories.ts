// What a job does to history variables after mapping. Elements beyond the source's reach are left alone.
import { rowCountOf, type StateBlock } from "../../model/state-block.ts";
import type { Plan } from "../pairing/plan.ts";

export function clearHistories({ records, values, stride, form, tensorColumn }: StateBlock): void {
  for (const record of records) {
    if (!record.editable) continue;
    for (let row = record.firstRow; row < record.firstRow + rowCountOf(record); row++) {
      values.fill(0, row * stride + form.leading, row * stride + tensorColumn);
    }
    record.histories = 0;
  }
}

export function writeDegrees(
  { records, values, unchanged, stride, form }: StateBlock,
  degree: NonNullable<Plan["degree"]>,
): void {
  const { start, reached, history } = degree;
  for (const record of records) {
    if (!reached[record.element]) continue;
    record.histories = Math.max(record.histories, history);
    for (let row = 0; row < rowCountOf(record); row++) {
      const at = (record.firstRow + row) * stride + form.leading + history - 1;
      values[at] = degree.values[start[record.element] + (row % record.planePoints)];
      if (unchanged) unchanged[at] = 0;
    }
  }
}

export function limitHistories({ records }: StateBlock, most: number): void {
  for (const record of records) if (record.editable && record.histories > most) record.histories = most;
}
