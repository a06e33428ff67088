// What a move or a change of units does to states. They change in place.
import type { Kernels, Structs } from "#kernel-layouts";
import { allocate, allocatePage, copyOf } from "../kernels/memory.ts";
import { kernels, type Scratch, withScratch } from "../kernels/scratch.ts";
import { type ElementState, RecordSlot, type StateStore, valueCount } from "./state.ts";

/** A page outside the heap is copied in and out in runs of so many values, which stay in the processor's cache. */
const RUN_VALUES = 1 << 15;
const RUN_RECORDS = 1 << 12;

type Change = (wasm: Kernels, run: Structs["RecordRun"], firstEntry: number) => void;

/** `first` is where a record starts in `records`. */
function changeRecords(store: StateStore, first: number, change: Change): void {
  const wasm = kernels();
  for (let start = first; start < store.records.length; ) {
    const ahead = store.records.subarray(start, start + RUN_RECORDS * RecordSlot.count);
    const records = ahead.subarray(0, wasm.runLength(ahead, RUN_VALUES));
    const last = start + records.length - RecordSlot.count;
    const end = store.records[last + RecordSlot.offset] + valueCount(store, last);
    const values = store.pages[records[RecordSlot.page]].subarray(records[RecordSlot.offset], end);
    change(wasm, { form: store.form, records, values }, start / RecordSlot.count);
    start += records.length;
  }
}

/** Turns and scales the tensors of the records from `first` on. Extra tensors turn but keep their size. */
export function turnRecords(
  store: StateStore,
  first: number,
  turn: readonly number[] | undefined,
  factor: number,
): void {
  const turns = { matrices: Float64Array.from(turn ?? []) };
  if (turn || factor !== 1) changeRecords(store, first, (wasm, run) => wasm.turnRun(run, turns, factor));
}

/** For each record an element that uses it, or -1. */
function ownersOf(scratch: Scratch, { records, recordOf }: ElementState): Int32Array {
  const owners = scratch.array(Int32Array, records.length / RecordSlot.count).fill(-1);
  scratch.wasm.listOwners(recordOf, owners);
  return owners;
}

/** The elements of a set may share one record. Before they turn differently, each needs its own. */
export function withOwnRecords(state: ElementState): ElementState {
  return withScratch((scratch) => {
    const owners = ownersOf(scratch, state);
    const sharers = scratch.wasm.countSharers(state, owners);
    if (sharers.count === 0) return state;
    const records = allocate(Int32Array, state.records.length + RecordSlot.count * sharers.count);
    records.set(state.records);
    const [recordOf, values] = [copyOf(state.recordOf), allocatePage(sharers.values)];
    scratch.wasm.copyForSharers(state, owners, { records, recordOf, page: state.pages.length, values });
    return { ...state, records, recordOf, pages: [...state.pages, values] };
  });
}

type Turn = (wasm: Kernels, run: Structs["RecordRun"], turns: Structs["RecordTurns"]) => void;

/** `matrices` holds rotations by rows: one for all elements, or one for each. */
function turnElements(state: ElementState, matrices: Float64Array, turn: Turn): void {
  withScratch((scratch) => {
    const owners = matrices.length > 9 ? ownersOf(scratch, state) : new Int32Array(0);
    const inHeap = scratch.realsAt(scratch.argument("Reals", matrices), matrices.length);
    changeRecords(state, 0, (wasm, run, entry) =>
      turn(wasm, run, { matrices: inHeap, owners: owners.subarray(entry) }),
    );
  });
}

/** Turns each element's tensors, and its extra tensors, by its own rotation. */
export function turnByElement(state: ElementState, turns: Float64Array): void {
  turnElements(state, turns, (wasm, run, ofRun) => wasm.turnRun(run, ofRun, 1));
}

/**
 * Turns the `declared` tensors and directions among the histories, a list as assembly/tensors/declared.ts lays out.
 * `turns` holds rotations by rows: one for all elements, or one for each.
 */
export function turnHistories(state: ElementState, declared: Int32Array, turns: Float64Array): void {
  turnElements(state, turns, (wasm, run, ofRun) => wasm.turnHistoriesOfRun(run, ofRun, declared));
}

/**
 * Swaps top and bottom of the records from `first` on: a mirrored shell that keeps its node order has its normal on the
 * other side. `kinds` has a byte a record, and one that has a bit of `spared` is left alone.
 */
export function flipRecords(store: StateStore, first = 0, kinds: Uint8Array = new Uint8Array(0), spared = 0): void {
  changeRecords(store, first, (wasm, run, entry) =>
    wasm.flipRun(run, kinds.subarray(entry, entry + RUN_RECORDS), spared),
  );
}

/** Each of a hexahedron's eight points is nearest to the corner of its number, so they follow a mirror's renumbering. */
export function swapPointHalves(store: StateStore): void {
  changeRecords(store, 0, (wasm, run) => wasm.swapHalvesOfRun(run));
}
