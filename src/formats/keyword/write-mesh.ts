import type { Structs } from "#kernel-layouts";
import { InputError, type Place } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { joinedBytes } from "../../io/chunks.ts";
import { Scratch } from "../../kernels/scratch.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { MeshChanges, Printed } from "../result-writer.ts";
import { cardsOf, OPTION_WORDS } from "./element-options.ts";

const TEXT_BYTES = 1 << 19;
const encoder = new TextEncoder();

function textsOf(texts: readonly string[]): Structs["Texts"] {
  const pieces = texts.map((text) => encoder.encode(text));
  const start = new Int32Array(pieces.length + 1);
  for (const [index, { length }] of pieces.entries()) start[index + 1] = start[index] + length;
  return { bytes: joinedBytes(pieces), start };
}

function meshPrint(mesh: Mesh, { moved = false, thickness, angles }: MeshChanges, width: number): Structs["MeshPrint"] {
  const longestLabel = mesh.labels.reduce((longest, { length }) => Math.max(longest, 3 * length), 0);
  return {
    mesh,
    cards: cardsOf(mesh),
    width,
    moved,
    thickness: thickness?.values,
    thicknessUnchanged: thickness?.unchanged,
    angles,
    labels: textsOf(mesh.labels.flatMap((label) => [label.padStart(width), label.padStart(10)])),
    words: textsOf(["*ELEMENT_SHELL", "*ELEMENT_TSHELL", ...OPTION_WORDS.map(([word]) => word)]),
    wordOptions: Int32Array.from(OPTION_WORDS, ([, option]) => option),
    // No card is longer than this with its label, and beside its plies an element has a keyword and five cards at most.
    longestElement: (6 + (mesh.plies.length > 0 ? LIMITS.layers : 0)) * (128 + longestLabel),
  };
}

/** The first line, which depends on the mesh's ids, and the mesh. */
export function* printStart(mesh: Mesh | undefined, changes: MeshChanges, at: Place): Iterable<Printed> {
  const line = (text: string): Printed => ({ text: encoder.encode(`${text}\n`), rounded: 0 });
  if (!mesh) return yield line("*KEYWORD");
  const scratch = new Scratch();
  try {
    const { wasm } = scratch;
    const wideLabels = Uint8Array.from(mesh.labels, ({ length }) => Number(length > 8));
    const isWide = [mesh.nodeIds, mesh.elementIds, mesh.partIds].some((ids) => wasm.hasWideId(ids, wideLabels));
    yield line(isWide ? "*KEYWORD I10=Y" : "*KEYWORD");
    if (mesh.nodeIds.length > 0) yield line("*NODE");
    const print = scratch.pin("MeshPrint", meshPrint(mesh, changes, isWide ? 10 : 8));
    const text = scratch.array(Uint8Array, TEXT_BYTES + print.longestElement);
    const out = scratch.pin("Printout", { text, length: 0, rounded: 0, overflowed: false });
    for (const [things, count, printFrom] of [
      ["nodes", mesh.nodeIds.length, wasm.printNodes],
      ["elements", mesh.elementIds.length, wasm.printElements],
    ] as const) {
      for (let next = 0; next < count; out.length = out.rounded = 0) {
        next = printFrom(print, next, out);
        const problem = `a value on the cards of its ${things} is too large to be written`;
        if (out.overflowed)
          throw new InputError(at, problem, "Check the decks' thicknesses and coordinates, and any scaling");
        yield { text: text.subarray(0, out.length), rounded: out.rounded };
      }
    }
  } finally {
    scratch.release();
  }
}
