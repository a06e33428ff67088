import type { Structs } from "#kernel-layouts";
import { InputError, type Place } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { joinedBytes } from "../../io/chunks.ts";
import { Scratch } from "../../kernels/scratch.ts";
import { familyOf, type Mesh } from "../../model/mesh.ts";
import type { FileOptions, MeshChanges, Printed } from "../result-writer.ts";
import { cardsOf, OPTION_WORDS } from "./element-options.ts";
import { SOLID_FORMS } from "./solid-forms.ts";
import { withMirroredNodes } from "./solid-mesh.ts";
import { columnsOf, ID_COLUMNS, OPENINGS } from "./write-widths.ts";

const TEXT_BYTES = 1 << 19;
/** In the order of the kernel's `Word`. */
const KEYWORDS = ["*NODE", "*NODE_MERGE", "*ELEMENT_SHELL", "*ELEMENT_TSHELL"];
const encoder = new TextEncoder();

function textsOf(texts: readonly string[]): Structs["Texts"] {
  const pieces = texts.map((text) => encoder.encode(text));
  const start = new Int32Array(pieces.length + 1);
  for (const [index, { length }] of pieces.entries()) start[index + 1] = start[index] + length;
  return { bytes: joinedBytes(pieces), start };
}

const flushRight = (text: string, width: number): string => text.padStart(width + text.length - columnsOf(text));

function meshPrint(
  mesh: Mesh,
  { moved = false, thickness, angles }: MeshChanges,
  width: number,
  at: Place,
): Structs["MeshPrint"] {
  const isRenumbered = mesh.rest?.mirrored && familyOf(mesh) === "solids";
  return {
    mesh,
    cards: isRenumbered ? withMirroredNodes(mesh, cardsOf(mesh), at) : cardsOf(mesh),
    width,
    moved,
    thickness: thickness?.values,
    thicknessUnchanged: thickness?.unchanged,
    angles,
    labels: textsOf(mesh.labels.flatMap((label) => [flushRight(label, width), flushRight(label, Math.max(width, 10))])),
    words: textsOf([...KEYWORDS, ...OPTION_WORDS.map(([word]) => word)]),
    wordOptions: Int32Array.from(OPTION_WORDS, ([, option]) => option),
    // No card has more than ten fields, and beside its plies an element has a keyword and eleven cards at most.
    longestElement: (12 + (mesh.plies.length > 0 ? LIMITS.layers : 0)) * 256,
  };
}

function solidPrint({ axes }: Mesh, changes: MeshChanges): Structs["SolidPrint"] {
  const words = textsOf(["_ORTHO", "_DOF", ...SOLID_FORMS.map(({ word }) => `*ELEMENT_SOLID${word}`)]);
  return { words, axes, newAxes: changes.axes };
}

/** The first line and the mesh. */
export function* printStart(
  mesh: Mesh | undefined,
  changes: MeshChanges,
  { widths, at }: FileOptions,
): Iterable<Printed> {
  yield { text: encoder.encode(`${OPENINGS[widths]}\n`), rounded: 0 };
  if (!mesh) return;
  const scratch = new Scratch();
  try {
    const { wasm } = scratch;
    const print = scratch.pin("MeshPrint", meshPrint(mesh, changes, ID_COLUMNS[widths], at));
    const solids = familyOf(mesh) === "solids" && scratch.pin("SolidPrint", solidPrint(mesh, changes));
    const printElements: typeof wasm.printElements = (own, first, into) =>
      solids ? wasm.printSolids(own, solids, first, into) : wasm.printElements(own, first, into);
    const text = scratch.array(Uint8Array, TEXT_BYTES + print.longestElement);
    const out = scratch.pin("Printout", { text, length: 0, rounded: 0, overflowed: false });
    for (const [things, count, printFrom] of [
      ["nodes", mesh.nodeIds.length, wasm.printNodes],
      ["elements", mesh.elementIds.length, printElements],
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
