// How many elements of each target part draw on each part of one source.
import { Ints, OutInts } from "../arrays";
import { GroupMembers } from "../model/groups";
import { inPieces } from "../model/pieces";
import { SearchList } from "./searches";

@unmanaged
export class DrawnParts {
  searches: SearchList;
  /** The number of each source element's part. */
  partOf: Ints;
  /** By source part, all -1 at first: its latest entry, and the last element that drew on it. */
  entryOf: OutInts;
  lastElement: OutInts;
  /** Two numbers an entry: a source part and how many elements draw on it. */
  entries: OutInts;
  /**
   * Where each target part's entries start, and where the last one's end. They are in the order in which
   * they come up.
   */
  starts: OutInts;
}

/** The entries of the target part that is being counted. */
let firstEntry = 0;
let endEntry = 0;

function draw(drawn: DrawnParts, element: i32, part: i32): void {
  if (drawn.lastElement[part] === element) return;
  drawn.lastElement[part] = element;
  if (drawn.entryOf[part] < firstEntry) {
    drawn.entries[2 * endEntry] = part;
    drawn.entries[2 * endEntry + 1] = 0;
    drawn.entryOf[part] = endEntry++;
  }
  drawn.entries.add(2 * drawn.entryOf[part] + 1, 1);
}

function drawElements(drawn: DrawnParts, elements: Ints, first: i32, end: i32): void {
  const searches = drawn.searches;
  for (let rank = first; rank < end; rank++) {
    const element = elements[rank];
    for (let index = 0; index < searches.addressesLength; index++) {
      if (searches.at(index).reached[element] === 0) continue;
      const pairs = searches.at(index).pairs;
      for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++)
        draw(drawn, element, drawn.partOf[pairs.donor[at]]);
    }
  }
}

export function countDrawnParts(drawn: DrawnParts, parts: GroupMembers): void {
  endEntry = 0;
  drawn.starts[0] = 0;
  for (let part = 0; part < parts.count; part++) {
    firstEntry = endEntry;
    inPieces(drawn, parts.of(part), parts.sizeOf(part), drawElements);
    drawn.starts[part + 1] = endEntry;
  }
}
