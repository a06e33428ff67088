import { InputError } from "../../base/input-error.ts";
import type { Scratch } from "../../kernels/scratch.ts";
import type { RowForm } from "../../model/state.ts";
import type { Printed, StateBlocks, StateOptions, Widths } from "../result-writer.ts";

export function stateHeading(field: RowForm["name"], thickShells: boolean, areSolids = false): string {
  return `*INITIAL_${field.toUpperCase()}_${areSolids ? "SOLID" : thickShells ? "TSHELL" : "SHELL"}\n`;
}

/** A header is one card. A value may be alone on its card, and the kernel writes a little past the end. */
export function stateBytes(records: number, values: number, widths: Widths): number {
  return (widths === "long" ? 161 * records + 21 * values : 81 * records + 17 * values) + 128;
}

export function printStates(
  { field, blocks }: StateBlocks,
  { widths, at, areSolids = false, ...wanted }: StateOptions,
  into: Uint8Array,
  scratch: Scratch,
): Printed {
  const { wasm } = scratch;
  // Only the large format has a place for a solid's histories.
  const large = wanted.large || areSolids;
  const out = scratch.pin("Printout", { text: into, length: 0, rounded: 0, overflowed: false });
  try {
    for (const block of blocks) {
      const withThermalValues = large ? 0 : wasm.findThermalValues(block);
      if (withThermalValues) {
        const problem = `element ${withThermalValues} has thermal history values, which need the large format`;
        throw new InputError(at, problem, "Remove LargeFormat = NO");
      }
      const overflowed = wasm.printStateBlock(block, large, widths === "long", areSolids, out);
      if (!overflowed) continue;
      const problem = `a ${field} value of element ${overflowed} is too large to be a number`;
      throw new InputError(at, problem, "Check the source's values there");
    }
    return { text: into.subarray(0, out.length), rounded: out.rounded };
  } finally {
    scratch.free(out.address);
  }
}
