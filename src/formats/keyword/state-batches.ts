// Reads the records of one block of initial states: in batches by the kernel, and singly where a batch cannot go on.
import type { Structs } from "#kernel-layouts";
import { asId, LIMITS } from "../../base/limits.ts";
import { Scratch, type Struct } from "../../kernels/scratch.ts";
import { RecordSlot } from "../../model/state.ts";
import { Width } from "./card-layout.ts";
import type { Cards } from "./cards.ts";
import type { PageSpace, RecordBatch } from "./record-table.ts";
import { readSolidState } from "./solid-state-record.ts";
import { headerCards, kindOf, NARROW_VALUES, readRecord, WIDE_VALUES, WIDEST_VALUES } from "./state-records.ts";

const BATCH_RECORDS = 2048;
/** A batch for a page outside the heap is read into so many values first. */
const STAGED_VALUES = 1 << 15;

export interface RecordChoice {
  readonly idOffset: number;
  /** Is set once the user has been told that the volumes of IVEFLG are left out. */
  dropsVolumes?: boolean;
  /** Which records to keep; all, if absent. */
  readonly filter?: Structs["ElementFilter"];
}

export class StateBatches {
  readonly #scratch: Scratch;
  readonly #arrays: Omit<RecordBatch, "values">;
  readonly #filter: Struct<"ElementFilter"> | undefined;
  readonly #reader: Struct<"StateReader">;
  #staged: Float64Array | undefined;

  constructor(
    private readonly cards: Cards,
    private readonly choice: RecordChoice,
    private readonly space: PageSpace,
  ) {
    const scratch = new Scratch(cards.scanner.heap);
    const [kind, { mode }] = [kindOf(cards.keyword), cards];
    const { usual, narrow } = headerCards(kind);
    const [ids, lines, records] = [1, 1, RecordSlot.count].map((each) =>
      scratch.array(Int32Array, each * BATCH_RECORDS),
    );
    this.#scratch = scratch;
    this.#arrays = { ids, lines, records };
    this.#filter = choice.filter && scratch.pin("ElementFilter", choice.filter);
    this.#reader = scratch.pin("StateReader", {
      ...kind,
      ...this.#arrays,
      dropsVolumes: choice.dropsVolumes ?? false,
      idOffset: asId(choice.idOffset),
      filter: this.#filter,
      limits: LIMITS,
      headerFields: usual.names.length,
      headerWidths: usual.widths[mode],
      narrowHeaderWidths: narrow.widths[mode],
      allowsNarrowHeader: mode === Width.standard && !kind.solid,
      smallWidths: NARROW_VALUES.widths[mode],
      largeWidths: WIDE_VALUES.widths[mode],
      widestWidths: WIDEST_VALUES.widths[mode],
      valueCount: 0,
      isCut: false,
    });
  }

  close(): void {
    this.#scratch.release();
  }

  #dropVolumes(): void {
    if (this.choice.dropsVolumes) return;
    this.cards.doubt("the initial volume and energy that IVEFLG adds to the history variables are left out");
    this.#reader.dropsVolumes = this.choice.dropsVolumes = true;
  }

  /** Whether the last batch ended at a record that needs more text. */
  get isCut(): boolean {
    return this.#reader.isCut && !this.cards.scanner.complete;
  }

  /** Reads one record or more, which start within `bytes` of the position. All but the values are lent. */
  next(bytes = Infinity): RecordBatch {
    const { cards, space } = this;
    const { scanner } = cards;
    const { position } = scanner;
    const isInPlace = space.free.length === 0 || scanner.heap.holds(space.free);
    if (!isInPlace) this.#staged ??= this.#scratch.array(Float64Array, STAGED_VALUES);
    const into = (!isInPlace && this.#staged?.subarray(0, space.free.length)) || space.free;
    const count = scanner.wasm.readRecords(this.#reader, Math.min(bytes, scanner.bytesLeft), into);
    if (scanner.position === position) {
      this.#reader.isCut = false;
      const keeps = (id: number): boolean => scanner.wasm.keepsElement(this.#filter, id);
      const single = this.#reader.solid
        ? readSolidState(cards, this.choice.idOffset, keeps, () => this.#dropVolumes())
        : readRecord(cards, this.choice.idOffset, keeps);
      return { ...single, values: space.copy(single.values) };
    }
    const { valueCount } = this.#reader;
    const { ids, lines, records } = this.#arrays;
    return {
      ids: ids.subarray(0, count),
      lines: lines.subarray(0, count),
      records: records.subarray(0, count * RecordSlot.count),
      values: isInPlace ? space.take(valueCount) : space.copy(into.subarray(0, valueCount)),
    };
  }
}
