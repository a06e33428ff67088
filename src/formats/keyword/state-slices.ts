// Reads a long block of initial states in slices, which threads share.
//
// A slice guesses where its first record starts. It counts only if the slice before it ended just there, so a wrong
// guess costs time and nothing else. It stops at whatever needs the deck (a parameter, a keyword, a mistake).
import { integerColumn } from "../../base/column.ts";
import { InputError } from "../../base/input-error.ts";
import type { Inputs } from "../../io/inputs.ts";
import { shareOut, type TaskKind } from "../../io/pool.ts";
import { openForSlices, SLICE_BYTES } from "../../io/sliced-text.ts";
import { reserve } from "../../kernels/memory.ts";
import { Labels } from "../../model/labels.ts";
import type { WidthMode } from "./card-layout.ts";
import { HIDDEN } from "./card-stream.ts";
import { Cards } from "./cards.ts";
import { Parameters } from "./parameters.ts";
import type { RecordShape } from "./record-table.ts";
import { type Records, StateRecords } from "./state-records.ts";

/** More than a slice holds, unless its numbers are under four characters long or its last record is huge. */
const SLICE_VALUES = SLICE_BYTES / 4;
const PAGE_VALUES = 1 << 24;
const STOP = Symbol("stop");

interface Setup {
  readonly path: string;
  readonly size: number;
  readonly keyword: string;
  readonly mode: WidthMode;
  readonly idOffset: number;
}

/** The records that start from `from` to before `to`. */
interface Task {
  readonly from: number;
  readonly to: number;
  /** Whether a record is known to start at `from`. */
  readonly atRecord: boolean;
  /** Where the values go, if they are only lent. Else each thread packs them into pages of its own. */
  readonly into: Float64Array | undefined;
}

interface Slice {
  /** Where in the file its first record starts, and where the one after its last does. */
  start: number;
  end: number;
  /** Counted from `start`, as are those in `heads`. */
  lines: number;
  readonly groups: { shape: RecordShape; records: number; values: number }[];
  heads: Int32Array;
  values: Float64Array;
  hasLongNumbers: boolean;
}

/** Values have a decimal point or an exponent; a header has only whole numbers. */
const HEADER_LINE = /^ *0*[1-9][\d ,]*$/;

async function findHeader({ scanner }: Cards, to: number): Promise<void> {
  for (let inLine = true; scanner.offset < to; inLine = false) {
    if (scanner.bytesLeft === 0) await scanner.slide();
    if (scanner.bytesLeft === 0) return;
    const line = scanner.peekText();
    if (!inLine && line.length < 200 && HEADER_LINE.test(String.fromCharCode(...line))) return;
    scanner.passLine();
  }
}

async function readSlice(
  cards: Cards,
  idOffset: number,
  { from, to, atRecord }: Task,
  into: Float64Array,
): Promise<Slice> {
  const { scanner } = cards;
  const [records, heads] = [new StateRecords(cards, idOffset, () => true), integerColumn()];
  const slice: Slice = {
    start: -1,
    end: -1,
    lines: 0,
    groups: [],
    heads: heads.view(),
    values: into,
    hasLongNumbers: false,
  };
  const mark = (): void => {
    slice.end = scanner.offset;
    slice.lines = scanner.line;
  };
  let used = 0;
  const read = (): void => {
    mark();
    if (slice.end >= to) throw STOP;
    const batch = records.next(to - slice.end);
    if (used + batch.values.length > into.length) throw STOP;
    into.set(batch.values, used);
    used += batch.values.length;
    const at = heads.extend(batch.heads.length);
    heads.data.set(batch.heads, at);
    slice.groups.push({ shape: { ...batch.shape }, records: batch.heads.length / 2, values: batch.values.length });
    mark();
  };
  try {
    // From the byte before: if that is a line feed, a whole line starts at `from`.
    scanner.jump(atRecord ? from : from - 1, 0);
    if (!atRecord) await findHeader(cards, to);
    scanner.rewind(scanner.position, 0);
    scanner.takeLongNumberFlag();
    mark();
    slice.start = slice.end;
    await cards.eachRecord(read);
  } catch (signal) {
    if (signal !== STOP && signal !== HIDDEN && !(signal instanceof InputError)) throw signal;
  }
  return {
    ...slice,
    heads: heads.view().slice(),
    values: into.subarray(0, used),
    hasLongNumbers: scanner.takeLongNumberFlag(),
  };
}

export const READ_SLICES: TaskKind<Setup, Task, Slice> = {
  name: "read slices",
  tasksAhead: 3,
  async open({ path, size, keyword, mode, idOffset }, files) {
    const file = await openForSlices(files, { path, size });
    const cards = new Cards(file.text, new Parameters(), new Labels());
    let free: Float64Array = new Float64Array(0);
    Object.assign(cards, { keyword, mode });
    return {
      async run(task) {
        file.end = task.to;
        if (task.into) return readSlice(cards, idOffset, task, task.into);
        if (free.length < SLICE_VALUES) free = reserve(Float64Array, PAGE_VALUES);
        const slice = await readSlice(cards, idOffset, task, free);
        free = free.subarray(slice.values.length);
        return slice;
      },
      close() {
        cards.scanner.close();
        return file.close();
      },
    };
  },
};

/**
 * Reads on from the record that `cards` stands at, as far as slices can, and leaves `cards` there. Tells whether a
 * number had more than ten digits. Unless the caller `keepsAll`, the values that `take` gets are only lent.
 */
export async function readInSlices(
  { scanner, keyword, mode }: Cards,
  inputs: Inputs,
  { idOffset, keepsAll }: { idOffset: number; keepsAll: boolean },
  take: (records: Records) => void,
): Promise<boolean> {
  const { path, plain } = scanner.source;
  let { offset, line } = scanner;
  if (!plain || plain.size - offset < 2 * SLICE_BYTES) return false;
  const spare: Float64Array[] = [];
  function* tasks(start: number, size: number): Generator<Task, void> {
    for (let from = start; from < size; from += SLICE_BYTES) {
      const into = keepsAll ? undefined : (spare.pop() ?? reserve(Float64Array, SLICE_VALUES));
      yield { from, to: Math.min(size, from + SLICE_BYTES), atRecord: from === start, into };
    }
  }

  let hasLongNumbers = false;
  const setup = { path, size: plain.size, keyword, mode, idOffset };
  for await (const slice of shareOut(inputs, READ_SLICES, setup, tasks(offset, plain.size))) {
    if (slice.start !== offset) break;
    const { heads } = slice;
    for (let at = 1; at < heads.length; at += 2) heads[at] += line;
    let [head, value] = [0, 0];
    for (const { shape, records, values } of slice.groups) {
      take({
        shape,
        heads: heads.subarray(head, head + 2 * records),
        values: slice.values.subarray(value, value + values),
      });
      head += 2 * records;
      value += values;
    }
    if (!keepsAll) spare.push(new Float64Array(slice.values.buffer, slice.values.byteOffset, SLICE_VALUES));
    offset = Math.min(slice.end, plain.size);
    line += slice.lines;
    hasLongNumbers ||= slice.hasLongNumbers;
    inputs.onRead(path, offset / plain.size);
  }
  scanner.jump(offset, line);
  return hasLongNumbers;
}
