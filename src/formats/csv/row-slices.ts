// Parses the plain rows of a large table in slices, which threads share. The rows are still used in order.

import type { Inputs } from "../../io/inputs.ts";
import { shareOut, type TaskKind } from "../../io/pool.ts";
import { openForSlices, SLICE_BYTES } from "../../io/sliced-text.ts";
import { reserve } from "../../kernels/memory.ts";
import { RowScanner } from "../../kernels/row-scanner.ts";
import type { Mark } from "./marks.ts";

export interface RowSyntax {
  readonly separator: string;
  readonly decimalMark: Mark | undefined;
  readonly count: number;
}

/** The rows that start from `from` to before `to`. */
interface Task {
  readonly from: number;
  readonly to: number;
  readonly into: Float64Array;
}

/** `end` is where the next row starts. It lies before `to` if that row is not plain. */
interface Slice extends Task {
  readonly rows: number;
  readonly end: number;
}

async function readSlice(scanner: RowScanner, { separator, count }: RowSyntax, task: Task): Promise<Slice> {
  // From the byte before: if that is a line feed, a row starts at `from`.
  scanner.jump(task.from - 1, 0);
  await scanner.slide();
  scanner.passLine();
  let rows = 0;
  for (; scanner.offset < task.to; rows++) {
    if (scanner.bytesLeft === 0) await scanner.slide();
    // A last line without a line end is left to the caller, who asks whether it is cut off.
    const row = scanner.bytesLeft > 0 && scanner.unterminatedLength === 0 && scanner.readPlainRow(separator, count);
    if (!row) break;
    task.into.set(row, rows * count);
  }
  return { ...task, rows, end: scanner.offset };
}

export const READ_ROWS: TaskKind<RowSyntax & { path: string; size: number }, Task, Slice> = {
  name: "read rows",
  tasksAhead: 2,
  async open(setup, files) {
    const file = await openForSlices(files, setup);
    const scanner = new RowScanner(file.text);
    scanner.setDecimalMark(setup.decimalMark);
    return {
      run(task) {
        file.end = task.to;
        return readSlice(scanner, setup, task);
      },
      close() {
        scanner.close();
        return file.close();
      },
    };
  },
};

/** Reads on from a row that is not the file's first line, up to one that is not plain, and leaves `scanner` there. */
export async function readRowsInSlices(
  scanner: RowScanner,
  inputs: Inputs,
  form: RowSyntax,
  use: (row: Float64Array) => void,
): Promise<void> {
  const { path, plain } = scanner.source;
  let { offset, line } = scanner;
  // Several rows to a slice, since each slice passes over a part of one.
  const bytes = Math.max(SLICE_BYTES, 32 * form.count);
  if (!plain || plain.size - offset < 2 * bytes) return;
  const spare: Float64Array[] = [];
  function* tasks(start: number, size: number): Generator<Task, void> {
    for (let from = start; from < size; from += bytes) {
      // A number and its separator take two bytes at least.
      yield {
        from,
        to: Math.min(size, from + bytes),
        into: spare.pop() ?? reserve(Float64Array, bytes / 2 + form.count),
      };
    }
  }
  const setup = { ...form, path, size: plain.size };
  for await (const { into, rows, end, to } of shareOut(inputs, READ_ROWS, setup, tasks(offset, plain.size))) {
    for (let row = 0; row < rows; row++) {
      scanner.rewind(scanner.position, ++line);
      use(into.subarray(row * form.count, (row + 1) * form.count));
    }
    spare.push(into);
    offset = Math.min(end, plain.size);
    inputs.onRead(path, offset / plain.size);
    if (end < to) break;
  }
  scanner.jump(offset, line);
}
