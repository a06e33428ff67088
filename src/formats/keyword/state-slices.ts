// Reads a long block of initial states in slices, which threads share.
//
// A slice guesses where its first record starts. It counts only if the slice before it ended just there, so a wrong
// guess costs time and nothing else. It stops at whatever needs the deck (a parameter, a keyword, a mistake).
import { InputError } from "../../base/input-error.ts";
import type { Inputs } from "../../io/inputs.ts";
import { shareOut, type TaskKind } from "../../io/pool.ts";
import { openForSlices, SLICE_BYTES } from "../../io/sliced-text.ts";
import { Labels } from "../../model/labels.ts";
import type { WidthMode } from "./card-layout.ts";
import { EncryptedCards } from "./card-stream.ts";
import { Cards } from "./cards.ts";
import { Parameters } from "./parameters.ts";
import { PageSpace, type RecordBatch } from "./record-table.ts";
import { type RecordChoice, StateBatches } from "./state-batches.ts";

interface Setup {
  readonly path: string;
  readonly size: number;
  readonly keyword: string;
  readonly mode: WidthMode;
  readonly choice: RecordChoice;
}

/** The records that start from `from` to before `to`. */
interface Task {
  readonly from: number;
  readonly to: number;
  /** Whether a record is known to start at `from`. */
  readonly atRecord: boolean;
}

interface Slice {
  /** Where in the file its first record starts, and where the one after its last does. */
  start: number;
  end: number;
  /** Counted from `start`, as are those of the batches. */
  lines: number;
  /** Their values stay in the memory of the thread that read them. */
  readonly batches: RecordBatch[];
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

async function readSlice(cards: Cards, batches: StateBatches, { from, to, atRecord }: Task): Promise<Slice> {
  const { scanner } = cards;
  const slice: Slice = { start: -1, end: -1, lines: 0, batches: [], hasLongNumbers: false };
  const isDone = (): boolean => {
    slice.end = scanner.offset;
    slice.lines = scanner.line;
    return slice.end >= to;
  };
  const read = (): void => {
    const { ids, lines, records, values } = batches.next(to - slice.end);
    slice.batches.push({ ids: ids.slice(), lines: lines.slice(), records: records.slice(), values });
    isDone();
  };
  try {
    // From the byte before: if that is a line feed, a whole line starts at `from`.
    scanner.jump(atRecord ? from : from - 1, 0);
    if (!atRecord) await findHeader(cards, to);
    scanner.rewind(scanner.position, 0);
    scanner.takeLongNumberFlag();
    isDone();
    slice.start = slice.end;
    await cards.eachRecord(read, { isDone, isCut: () => batches.isCut });
  } catch (signal) {
    // The slice ends before that record, which is then read in order.
    if (!(signal instanceof EncryptedCards || signal instanceof InputError)) throw signal;
  }
  return { ...slice, hasLongNumbers: scanner.takeLongNumberFlag() };
}

export const READ_SLICES: TaskKind<Setup, Task, Slice> = {
  name: "read slices",
  tasksAhead: 3,
  async open({ path, size, keyword, mode, choice }, files) {
    const file = await openForSlices(files, { path, size });
    const cards = Object.assign(new Cards(file.text, new Parameters(), new Labels()), { keyword, mode });
    const batches = new StateBatches(cards, choice, new PageSpace());
    return {
      run(task) {
        file.end = task.to;
        return readSlice(cards, batches, task);
      },
      close() {
        batches.close();
        cards.scanner.close();
        return file.close();
      },
    };
  },
};

/**
 * Reads on from the record that `cards` stands at, as far as slices can, and leaves `cards` there. Tells whether a
 * number had more than ten digits. `take` gets each batch with the lines that come before its own.
 */
export async function readInSlices(
  { scanner, keyword, mode }: Cards,
  inputs: Inputs,
  choice: RecordChoice,
  take: (batch: RecordBatch, lineOffset: number) => void,
): Promise<boolean> {
  const { path, plain } = scanner.source;
  let { offset, line } = scanner;
  if (!plain || plain.size - offset < 2 * SLICE_BYTES) return false;
  function* tasks(start: number, size: number): Generator<Task, void> {
    for (let from = start; from < size; from += SLICE_BYTES)
      yield { from, to: Math.min(size, from + SLICE_BYTES), atRecord: from === start };
  }

  let hasLongNumbers = false;
  const setup = { path, size: plain.size, keyword, mode, choice };
  for await (const slice of shareOut(inputs, READ_SLICES, setup, tasks(offset, plain.size))) {
    if (slice.start !== offset) break;
    for (const batch of slice.batches) take(batch, line);
    offset = Math.min(slice.end, plain.size);
    line += slice.lines;
    hasLongNumbers ||= slice.hasLongNumbers;
    inputs.onRead(path, offset / plain.size);
  }
  scanner.jump(offset, line);
  return hasLongNumbers;
}
