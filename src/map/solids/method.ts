// Solids onto solids.
import { withAverage } from "../average/solid-averager.ts";
import type { Method } from "../pairing/method.ts";
import { solidNodeDonors } from "./node-donors.ts";
import { SolidPairer } from "./solid-pairer.ts";

export const method: Method = {
  newPairer: (setup) => withAverage(new SolidPairer(setup), setup),
  nodeDonors: solidNodeDonors,
};
