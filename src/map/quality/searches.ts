import type { Scratch, Struct } from "../../kernels/scratch.ts";
import type { Pairing } from "../pairing/pairing.ts";

/** Lays pairings out for the kernels that look at all of them together. */
export function pinSearches(scratch: Scratch, pairings: readonly Pairing[]): Struct<"SearchList"> {
  const addresses = Int32Array.from(pairings, (pairs) => {
    const { reached, guarded } = pairs;
    return scratch.pin("FinishedSearch", { pairs, reached, redirected: guarded?.redirected }).address;
  });
  return scratch.pin("SearchList", { addresses });
}
