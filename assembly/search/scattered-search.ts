// The search is fastest when each query lies near the one before, so scattered ones are put into such an order.
import { OutInts, Reals } from "../arrays";
import { findNearest } from "./bucket-search";
import { numberEntries, pointOf, sortIntoBuckets } from "./spatial-sort";

const GROUP: usize = 256;
const QUERIES = memory.data(<i32>GROUP * 24, 16);
const INDICES = memory.data(<i32>GROUP * 4, 16);
const DISTANCES = memory.data(<i32>GROUP * 8, 16);

/** As `findNearest`. `work` has 16 bytes a query. */
export function findNearestScattered(
  tree: usize,
  queries: usize,
  count: i32,
  work: usize,
  indices: usize,
  distances: usize,
): void {
  const end = work + <usize>count * 8;
  numberEntries(work, count);
  sortIntoBuckets(queries, work, end, end);
  for (let first = work; first < end; first += GROUP * 8) {
    const size = min(GROUP, (end - first) >> 3);
    for (let i: usize = 0; i < size; i++) {
      const query = pointOf(queries, first + i * 8);
      v128.store(QUERIES + i * 24, v128.load(query));
      store<f64>(QUERIES + i * 24, load<f64>(query, 16), 16);
    }
    findNearest(tree, QUERIES, <i32>size, INDICES, DISTANCES);
    for (let i: usize = 0; i < size; i++) {
      const query = load<usize>(first + i * 8);
      store<u32>(indices + query * 4, load<u32>(INDICES + i * 4));
      store<f64>(distances + query * 8, load<f64>(DISTANCES + i * 8));
    }
  }
}

/** Stores the numbers of some places in such an order. `work` has 16 bytes a place. */
export function orderAlongCurve(xyz: Reals, work: usize, order: OutInts, orderLength: i32): void {
  const end = work + <usize>orderLength * 8;
  numberEntries(work, orderLength);
  sortIntoBuckets(xyz.at(0), work, end, end);
  for (let rank = 0; rank < orderLength; rank++) order[rank] = load<i32>(work + <usize>rank * 8);
}
