// The result's text comes in pieces that any thread can make.
import { Findings, type Tally } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { type MeshFormat, printElements, printNodes } from "../../formats/keyword/write-mesh.ts";
import { printStateBlock } from "../../formats/keyword/write-state.ts";
import type { TaskKind } from "../../io/pool.ts";
import { CardPrinter, NonFiniteValue } from "../../kernels/card-printer.ts";
import { reserve } from "../../kernels/memory.ts";
import type { Mesh } from "../../model/mesh.ts";
import { noStateTallies, type StateTallies } from "../quality/tallies.ts";
import { StateMaker, type StateOrder, type Stretch } from "../transfer/state-maker.ts";

export interface Contents {
  /** Absent if only states are written. */
  readonly mesh?: { readonly mesh: Mesh; readonly format: MeshFormat };
  readonly states?: StateOrder;
}

export type Piece = Stretch | { readonly field: "nodes" | "elements"; readonly first: number; readonly last: number };

export interface Printed {
  readonly piece: Piece;
  /** The task's buffer, or a larger one. The text is the `parts` of it, one after the other. */
  readonly buffer: Uint8Array;
  readonly parts: readonly (readonly [start: number, end: number])[];
  /** How many values were to stay unchanged and had to be rounded. */
  readonly rounded: number;
  readonly warnings: Tally;
  readonly tallies: StateTallies;
}

function gather(texts: Iterable<Uint8Array>, into: Uint8Array): Pick<Printed, "buffer" | "parts"> {
  const parts: [number, number][] = [];
  let [buffer, start] = [into, 0];
  for (const text of texts) {
    const end = start + text.length;
    if (end > buffer.length) {
      const larger = reserve(Uint8Array, 2 * end);
      larger.set(buffer.subarray(0, start));
      buffer = larger;
    }
    buffer.set(text, start);
    parts.push([start, end]);
    // V8 copies into shared memory byte by byte unless both sides are aligned.
    start = 64 * Math.ceil(end / 64);
  }
  return { buffer, parts };
}

export const PRINT_PIECES: TaskKind<Contents & { path: string }, { piece: Piece; into: Uint8Array }, Printed> = {
  name: "print pieces",
  tasksAhead: 3,
  open({ mesh, states, path }) {
    const [printer, findings] = [new CardPrinter(), new Findings()];
    const maker = states && new StateMaker(states, findings);
    function* print(piece: Piece, tallies: StateTallies): Iterable<Uint8Array> {
      if (!("thickShells" in piece)) {
        const printBlock = piece.field === "nodes" ? printNodes : printElements;
        try {
          if (mesh) yield* printBlock(printer, mesh.mesh, mesh.format, piece.first, piece.last);
        } catch (error) {
          if (!(error instanceof NonFiniteValue)) throw error;
          const problem = `a value on the cards of its ${piece.field} is too large to be written`;
          throw new InputError(
            { file: path },
            problem,
            "Check the decks' thicknesses and coordinates, and any scaling",
          );
        }
      } else if (maker) {
        const format = {
          elementIds: states.plan.target.mesh.elementIds,
          large: states.largeFormat,
          at: states.sourceFile,
        };
        for (const block of maker.blocks(piece, tallies)) yield printStateBlock(printer, block, format);
      }
    }
    return {
      run({ piece, into }) {
        printer.roundedCount = 0;
        const tallies = noStateTallies();
        const text = gather(print(piece, tallies), into);
        return { piece, ...text, rounded: printer.roundedCount, warnings: findings.takeWarnings(), tallies };
      },
      close() {
        maker?.close();
        printer.close();
      },
    };
  },
};
