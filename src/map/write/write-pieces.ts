// Cuts mesh and states into pieces, and writes their text in order. The cuts do not depend on the threads.
import { InputError } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/wording.ts";
import { stateKeyword } from "../../formats/keyword/write-state.ts";
import type { Write } from "../../io/outputs.ts";
import { shareOut } from "../../io/pool.ts";
import type { Run } from "../../io/run.ts";
import { reserve } from "../../kernels/memory.ts";
import { hasThickShells } from "../../model/mesh.ts";
import { mergeStateTallies, type StateTallies } from "../quality/tallies.ts";
import { recordSizer } from "../transfer/block-layout.ts";
import type { StateOrder } from "../transfer/state-maker.ts";
import { type Contents, type Piece, PRINT_PIECES } from "./print-pieces.ts";

const PIECE_BYTES = 1 << 20;
const MESH_LINES_PER_PIECE = 16384;
const BYTES_PER_VALUE = 16;
const encoder = new TextEncoder();

/** Where the stretches of a field's records end: each has about as many values as make a piece. */
function stretchEnds({ plan, sourceFile: at }: StateOrder, field: "stress" | "strain"): number[] {
  const ends: number[] = [];
  const sizeOf = recordSizer(plan, plan[field]);
  const { elementIds } = plan.target.mesh;
  for (let element = 0, values = 0; sizeOf && element < elementIds.length; element++) {
    const size = sizeOf(element);
    if (size > LIMITS.recordValues) {
      const problem = `the ${field} record of element ${elementIds[element]} would have more than ${grouped(LIMITS.recordValues)} values`;
      throw new InputError(at, problem, "Use fewer integration points or history variables");
    }
    // An element without a record costs a little too.
    values += size + 1;
    if (values * BYTES_PER_VALUE < PIECE_BYTES && element + 1 < elementIds.length) continue;
    ends.push(element + 1);
    values = 0;
  }
  return ends;
}

function piecesOf({ mesh, states }: Contents): Piece[] {
  const pieces: Piece[] = [];
  for (const field of ["nodes", "elements"] as const) {
    const count = mesh?.mesh[field === "nodes" ? "nodeIds" : "elementIds"].length ?? 0;
    for (let first = 0; first < count; first += MESH_LINES_PER_PIECE)
      pieces.push({ field, first, last: Math.min(count, first + MESH_LINES_PER_PIECE) });
  }
  if (!states) return pieces;
  for (const field of ["stress", "strain"] as const) {
    const ends = stretchEnds(states, field);
    for (const thickShells of hasThickShells(states.plan.target.mesh) ? [false, true] : [false])
      for (const [at, last] of ends.entries()) pieces.push({ field, thickShells, first: ends[at - 1] ?? 0, last });
  }
  return pieces;
}

/** Returns how many values that were to stay unchanged had to be rounded. Adds the states' figures to `total`. */
export async function writePieces(
  run: Run,
  contents: Contents,
  write: Write,
  path: string,
  total?: StateTallies,
): Promise<number> {
  const pieces = piecesOf(contents);
  const spare: Uint8Array[] = [];
  // Copying into shared memory is slower.
  const newBuffer = (): Uint8Array =>
    run.inputs.pool?.size ? reserve(Uint8Array, 4 * PIECE_BYTES) : new Uint8Array(4 * PIECE_BYTES);
  function* tasks(): Generator<{ piece: Piece; into: Uint8Array }, void> {
    for (const piece of pieces) yield { piece, into: spare.pop() ?? newBuffer() };
  }
  run.inputs.pool?.startWorkersFor(pieces.length * PIECE_BYTES);
  let [done, roundedCount, block] = [0, 0, ""];
  for await (const { piece, buffer, parts, rounded, warnings, tallies } of shareOut(
    run.inputs,
    PRINT_PIECES,
    { ...contents, path },
    tasks(),
  )) {
    if ("thickShells" in piece && parts.length > 0) {
      const keyword = stateKeyword(piece.field, piece.thickShells);
      if (keyword !== block) await write(encoder.encode(keyword));
      block = keyword;
    }
    for (const [start, end] of parts) await write(buffer.subarray(start, end));
    spare.push(buffer);
    roundedCount += rounded;
    if (total) mergeStateTallies(total, tallies);
    run.findings.absorb(warnings);
    run.advance(++done / pieces.length, path);
  }
  return roundedCount;
}
