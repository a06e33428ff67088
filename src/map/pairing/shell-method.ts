// Shells onto shells.
import { findCovered } from "../average/covered.ts";
import { FieldPairer } from "./field-pairer.ts";
import type { Method } from "./method.ts";
import { nodeDonors } from "./node-donors.ts";
import type { Pairing } from "./pairing.ts";

export const method: Method = {
  newPairer: (setup) =>
    Object.assign(new FieldPairer(setup, setup.surface, setup.context), {
      findCovered: (pairing: Pairing) => findCovered(pairing, setup.surface, setup.options.search),
    }),
  nodeDonors: ({ source, target, options, advance, partPairs }) =>
    nodeDonors(source, target, options.search, advance, partPairs),
};
