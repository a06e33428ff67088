// The source parts that each target element may draw on, by their ids.
import { Ints, isGiven, Optional } from "../arrays";

@unmanaged
export class PairedParts {
  /** By target element. */
  partOf: Ints;
  /** By target part: where its list starts in `lists`; -1 if it may draw on any. */
  listAt: Ints;
  /** Each list is its length, then the ids. */
  lists: Optional<Ints>;
}

/** Without `paired`, any element may draw on any part. */
export function mayDrawOn(paired: PairedParts, element: i32, sourcePart: i32): bool {
  if (!isGiven(paired) || paired.listAt[paired.partOf[element]] < 0) return true;
  const list = paired.lists.from(paired.listAt[paired.partOf[element]]);
  for (let at = 1; at <= list[0]; at++) if (list[at] === sourcePart) return true;
  return false;
}
