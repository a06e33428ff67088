// Runs the equations' kernel on records that a test makes up.
import { BlockSlot } from "#kernel-layouts";
import { withScratch } from "../../src/kernels/scratch.ts";
import { PointEquations } from "../../src/map/equations/at-points.ts";
import { compileEquations } from "../../src/map/equations/program.ts";
import { parseEquation } from "../../src/map/job/equation.ts";
import { STRESS } from "../../src/model/state.ts";

export const parsed = (...lines) => lines.map((line) => parseEquation(line, { file: "job.in", line: 7 }));

/** Records are as `applyPlainly` takes them, with `element` and `editable`. Returns their rows, flags and counts. */
export function applyInKernel(equations, records) {
  const [stride, elementWidth] = [records[0].rows[0].length, records[0].added.length];
  const atPoints = compileEquations(equations, new Map(), ({ index }) => ({ position: index - 1, atPoints: false }));
  const elementValues = new Float64Array(elementWidth * (records.at(-1).element + 1));
  const slots = new Int32Array(BlockSlot.count * records.length);
  let rowCount = 0;
  for (const [index, { element, id, editable, histories, added, rows }] of records.entries()) {
    elementValues.set(added, elementWidth * element);
    const own = { element, id, editable, histories, planePoints: 1, layers: rows.length, firstRow: rowCount };
    for (const [name, value] of Object.entries(own)) slots[BlockSlot.count * index + BlockSlot[name]] = value;
    rowCount += rows.length;
  }
  const values = Float64Array.from(records.flatMap(({ rows }) => rows.flat()));
  const unchanged = new Uint8Array(values.length).fill(1);
  withScratch((scratch) => {
    const counts = { recordCount: records.length, rowCount, stride, tensorColumn: stride, valueCount: values.length };
    const block = scratch.pin("StateBlock", {
      form: STRESS,
      thickShells: false,
      records: slots,
      values,
      unchanged,
      ...counts,
    });
    new PointEquations({ atPoints, elementValues, elementWidth }, scratch).apply(block);
  });
  const histories = records.map((_, index) => slots[BlockSlot.count * index + BlockSlot.histories]);
  return { values: [...values], unchanged: [...unchanged], histories };
}

/** An expression at points that have these histories. A result that is not finite is taken from the error. */
export function evaluate(expression, ...points) {
  const rows = points.map((histories) => [0, 0, 0, 0, 0, 0, 0, 0, ...histories]);
  const record = { element: 0, id: 1, editable: 1, histories: points[0].length, added: [], rows };
  try {
    const { values } = applyInKernel(parsed(`&EPS = ${expression}`), [record]);
    return rows.map((row, index) => values[index * row.length + 7]);
  } catch (error) {
    const given = /gives (\S+) at/.exec(error.message);
    if (!given || points.length > 1) throw error;
    return [Number(given[1])];
  }
}
