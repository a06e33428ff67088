// Orders entries into an implicit k-d tree: the middle entry of a range splits it, down to ranges of LEAF_BYTES.

/** An entry starts with x y z. */
export const enum KdEntrySlot {
  /** Two u32: one that the caller owns, and the byte offset of the axis that the entry splits. */
  tagAndAxis = 3,
  count = 4,
}

export const TAG = 8 * KdEntrySlot.tagAndAxis;
export const AXIS = TAG + 4;
export const ENTRY_BYTES = <usize>(8 * KdEntrySlot.count);
export const LEAF_BYTES: usize = 12 * ENTRY_BYTES;

export function middleOf(first: usize, end: usize): usize {
  return first + (((end - first) >> 6) << 5);
}

function swap(a: usize, b: usize): void {
  const front = v128.load(a);
  const back = v128.load(a, 16);
  v128.store(a, v128.load(b));
  v128.store(a, v128.load(b, 16), 16);
  v128.store(b, front);
  v128.store(b, back, 16);
}

/** Judged from some 16 to 32 entries: a poor choice costs only time. */
function widestAxis(first: usize, end: usize): usize {
  const stride = max<usize>(1, (end - first) >> 9) * ENTRY_BYTES;
  let lowXy = v128.load(first);
  let lowYz = v128.load(first, 8);
  let highXy = lowXy;
  let highYz = lowYz;
  for (let entry = first; entry < end; entry += stride) {
    lowXy = f64x2.pmin(lowXy, v128.load(entry));
    lowYz = f64x2.pmin(lowYz, v128.load(entry, 8));
    highXy = f64x2.pmax(highXy, v128.load(entry));
    highYz = f64x2.pmax(highYz, v128.load(entry, 8));
  }
  const x = f64x2.extract_lane(f64x2.sub(highXy, lowXy), 0);
  const y = f64x2.extract_lane(f64x2.sub(highXy, lowXy), 1);
  const z = f64x2.extract_lane(f64x2.sub(highYz, lowYz), 1);
  return x >= y && x >= z ? 0 : y >= z ? 8 : 16;
}

/** Moves the entries below `bound` to the front and returns their end. Always swapping beats a mispredicted branch. */
function partition(first: usize, end: usize, axis: usize, bound: f64): usize {
  let below = first;
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    const isBelow = load<f64>(entry + axis) < bound;
    inline.always(swap(entry, below));
    below += (<usize>isBelow) << 5;
  }
  return below;
}

/** Moves the entries equal to `value`, the least of the range, to the front and returns their end. */
function gatherEqual(first: usize, end: usize, axis: usize, value: f64): usize {
  let equal = first;
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    if (load<f64>(entry + axis) !== value) continue;
    inline.always(swap(entry, equal));
    equal += ENTRY_BYTES;
  }
  return equal;
}

function placeMedian(first: usize, end: usize, axis: usize): void {
  const middle = middleOf(first, end);
  let random = <u32>(end - first);
  while (end - first > ENTRY_BYTES) {
    // One of the three is drawn, so that no regular grid can make every pivot a bad one.
    random = random * 1664525 + 1013904223;
    const a = load<f64>(first + ((<usize>((<u64>random * <u64>((end - first) >> 5)) >> 32)) << 5) + axis);
    const b = load<f64>(middle + axis);
    const c = load<f64>(end - ENTRY_BYTES + axis);
    const pivot = max(min(a, b), min(max(a, b), c));
    const below = partition(first, end, axis, pivot);
    if (below > middle) end = below;
    else if (below > first) first = below;
    else {
      first = gatherEqual(first, end, axis, pivot);
      if (first > middle) return;
    }
  }
}

/** Orders the entries from `first` to `end`. Their coordinates must be finite. */
export function orderEntries(first: usize, end: usize): void {
  if (end - first <= LEAF_BYTES) return;
  const axis = widestAxis(first, end);
  const middle = middleOf(first, end);
  placeMedian(first, end, axis);
  store<usize>(middle, axis, AXIS);
  orderEntries(first, middle);
  orderEntries(middle + ENTRY_BYTES, end);
}
