// Searches among entries in the order of kd-order.ts, which a cloud is in anyway and which needs no memory beside it.
import { AXIS, ENTRY_BYTES, LEAF_BYTES, middleOf } from "./kd-order";
import { squaredDistance } from "./vectors";

export const enum Neighbours {
  /** With the point itself. Odd, so that on a regular grid they lie evenly around it. */
  count = 13,
}

export const NEIGHBOURS = <usize>Neighbours.count;
/** The nearest entries so far, nearest first: the squared distance and the address of each. */
const FOUND = memory.data(Neighbours.count * 16, 16);
const FARTHEST = FOUND + (NEIGHBOURS - 1) * 16;
/** Ranges still to search, one a level: the squared distance to the split, its entry, and the far end of the range. */
const STACK = memory.data(32 * 16, 16);

function offer(entry: usize, query: usize): void {
  const distance = inline.always(squaredDistance(entry, query));
  if (distance >= load<f64>(FARTHEST)) return;
  let slot = FARTHEST;
  for (; slot > FOUND && load<f64>(slot - 16) > distance; slot -= 16) v128.store(slot, v128.load(slot - 16));
  v128.store(slot, i32x4.replace_lane(f64x2.splat(distance), 2, <i32>entry));
}

function searchNeighbours(first: usize, end: usize, query: usize): void {
  if (end - first <= LEAF_BYTES) {
    for (let entry = first; entry < end; entry += ENTRY_BYTES) inline.always(offer(entry, query));
    return;
  }
  const middle = middleOf(first, end);
  const axis = load<usize>(middle, AXIS);
  const side = load<f64>(query + axis) - load<f64>(middle + axis);
  if (side < 0) searchNeighbours(first, middle, query);
  else searchNeighbours(middle + ENTRY_BYTES, end, query);
  if (side * side >= load<f64>(FARTHEST)) return;
  offer(middle, query);
  if (side < 0) searchNeighbours(middle + ENTRY_BYTES, end, query);
  else searchNeighbours(first, middle, query);
}

/** Stores the addresses of the NEIGHBOURS entries nearest to `query`. There must be as many. */
export function findNeighbours(first: usize, end: usize, query: usize, out: usize): void {
  for (let slot = FOUND; slot <= FARTHEST; slot += 16) store<f64>(slot, Infinity);
  searchNeighbours(first, end, query);
  for (let i: usize = 0; i < NEIGHBOURS; i++) store<usize>(out + i * 4, load<usize>(FOUND + i * 16, 8));
}

/** The entry nearest to `query`, or 0 if none is nearer than `bound`. */
export function findClosest(first: usize, end: usize, query: usize, bound: f64): usize {
  let least = bound * bound;
  let closest: usize = 0;
  let top = STACK;
  while (true) {
    while (end - first > LEAF_BYTES) {
      const middle = inline.always(middleOf(first, end));
      const axis = load<usize>(middle, AXIS);
      const side = load<f64>(query + axis) - load<f64>(middle + axis);
      store<f64>(top, side * side);
      store<usize>(top, middle, 8);
      if (side < 0) {
        store<usize>(top, end, 12);
        end = middle;
      } else {
        store<usize>(top, first, 12);
        first = middle + ENTRY_BYTES;
      }
      top += 16;
    }
    for (let entry = first; entry < end; entry += ENTRY_BYTES) {
      const distance = inline.always(squaredDistance(entry, query));
      closest ^= (closest ^ entry) & (0 - <usize>(distance < least));
      least = f64x2.extract_lane(f64x2.pmin(f64x2.splat(least), f64x2.splat(distance)), 0);
    }
    do {
      if (top === STACK) return closest;
      top -= 16;
    } while (load<f64>(top) >= least);
    const middle = load<usize>(top, 8);
    const farEnd = load<usize>(top, 12);
    const distance = inline.always(squaredDistance(middle, query));
    if (distance < least) {
      least = distance;
      closest = middle;
    }
    first = farEnd > middle ? middle + ENTRY_BYTES : farEnd;
    end = max(farEnd, middle);
  }
}
