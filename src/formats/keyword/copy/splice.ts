// Copies a file's text, and changes some of its lines on the way.
import { EditSlot, SpliceStop } from "#kernel-layouts";
import { ChunkReader, type Chunks, joinedBytes } from "../../../io/chunks.ts";
import type { Write } from "../../../io/outputs.ts";
import { withLineFeeds } from "../../../io/recode.ts";
import { Scratch } from "../../../kernels/scratch.ts";

const CHUNK_BYTES = 1 << 20;
/** A kernel looks this far past the text. */
const SPARE_BYTES = 64;
const LINE_FEED = 10;
/** A line past every text's end, and more cards than it has. */
export const ENDLESS = 2 ** 31 - 1;

/** See assembly/copy/splice.ts. */
export interface Edits {
  readonly slots: Int32Array;
  readonly text: Uint8Array;
}

export interface Edit {
  readonly line: number;
  /** The lines before this one are dropped. */
  readonly until?: number;
  readonly text?: string;
}

export function editsOf(edits: readonly Edit[]): Edits {
  const texts = edits.map(({ text = "" }) => new TextEncoder().encode(text));
  const slots = new Int32Array(EditSlot.count * edits.length);
  let end = 0;
  for (const [index, { line, until = line }] of edits.entries()) {
    end += texts[index].length;
    slots.set([line, ENDLESS, until, end], index * EditSlot.count);
  }
  return { slots, text: joinedBytes(texts) };
}

export interface SplicedText {
  /** Gives the bytes from their start, each time it is called. */
  open(): Chunks;
  /** Whether a lone return may end a line. The reader counts it as a line feed, but a copy must keep it. */
  readonly hasLoneReturns: boolean;
  /** Which lines get a return before their line feed. */
  readonly returns: "none" | "new lines" | "all lines";
}

/** All that comes before an edit is written before the next edits are asked for, so `batches` may write too. */
export async function splice(
  { open, hasLoneReturns, returns }: SplicedText,
  batches: AsyncIterator<Edits> | Iterator<Edits>,
  write: Write,
): Promise<void> {
  const scratch = new Scratch();
  try {
    const [bytes, lines] = [new ChunkReader(open()), hasLoneReturns && new ChunkReader(withLineFeeds(open()))];
    const input = scratch.array(Uint8Array, CHUNK_BYTES + SPARE_BYTES);
    const guide = lines ? scratch.array(Uint8Array, input.length) : input;
    // An edit may hold a line of the greatest length, and the kernel reckons with a return for each of its bytes.
    const out = scratch.array(Uint8Array, 3 * CHUNK_BYTES);
    const state = scratch.pin("Splice", {
      ...{ input, guide, out, filled: 0, position: 0, written: 0, line: 1, fate: 0, edit: 0, dropped: 0 },
      ...{ editsGetReturns: returns !== "none", inputGetsReturns: returns === "all lines" },
      ...{ isLastInput: false, areLastEdits: false, isInLine: false },
    });
    for (let edits = editsOf([]); ; ) {
      const stop = scratch.wasm.spliceLines(state, edits.slots, edits.text);
      if (state.written > 0) await write(out.subarray(0, state.written));
      state.written = 0;
      if (stop === SpliceStop.isDone) return;
      if (stop === SpliceStop.needsEdits) {
        const next = await batches.next();
        [edits, state.edit, state.areLastEdits] = [next.done ? editsOf([]) : next.value, 0, next.done === true];
      } else if (stop === SpliceStop.needsInput) {
        const filled = await bytes.read(input.subarray(0, CHUNK_BYTES));
        if (lines) guide.fill(0, await lines.read(guide.subarray(0, filled)), filled);
        guide[filled] = LINE_FEED;
        [state.filled, state.position, state.isLastInput] = [filled, 0, filled < CHUNK_BYTES];
      }
    }
  } finally {
    await batches.return?.();
    scratch.release();
  }
}
