// Solids onto solids.
import type { Method } from "../pairing/method.ts";
import { solidNodeDonors } from "./node-donors.ts";
import { SolidPairer } from "./solid-pairer.ts";

export const method: Method = {
  newPairer: (setup) => new SolidPairer(setup),
  nodeDonors: solidNodeDonors,
};
