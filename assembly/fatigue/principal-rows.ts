import { OutReals, Reals } from "../arrays";
import { measurePrincipals } from "../tensors/measures";

const STRIP = 128;
const COLUMNS = changetype<Reals>(memory.data(3 * 8 * STRIP, 16));

/** Stores three principal values for each tensor, largest first. */
export function listPrincipals(tensors: Reals, tensorsLength: i32, rows: OutReals): void {
  for (let first = 0; 6 * first < tensorsLength; first += STRIP) {
    const count = min(STRIP, tensorsLength / 6 - first);
    measurePrincipals(tensors.at(6 * first), count, COLUMNS.at(0), 8 * STRIP);
    for (let at = 0; at < count; at++) {
      const row = rows.outFrom(3 * (first + at));
      row[0] = COLUMNS[at];
      row[1] = COLUMNS[STRIP + at];
      row[2] = COLUMNS[2 * STRIP + at];
    }
  }
}
