// Sorts points into buckets along a Morton curve. An entry is a u64: the bucket's key above, the point's index below.

const COUNTS = memory.data(3 * 1024 * 4, 16);
/** Ten bits, spread out to every third place. */
const SPREAD = memory.data(1024 * 4, 16);
/** Points closer than this have the same distance to any query: the square of their offset underflows. */
const SAME_PLACE: f64 = 1e-290;

/** A sample of this many points most often misses the strays, */
const SAMPLE: usize = 512;
/** which are taken to be there if all points span this many times as much as the sample. */
const STRAY_SPAN = 8.0;

/** Lowest x y z, then highest x y z, of the points measured last. */
const BOX = memory.data(48, 16);

export function pointOf(xyz: usize, entry: usize): usize {
  return xyz + load<usize>(entry) * 24;
}

export function keyOf(entry: usize): u32 {
  return load<u32>(entry, 4);
}

export function numberEntries(entries: usize, count: i32): void {
  for (let index = 0; index < count; index++) store<u64>(entries + <usize>index * 8, index);
}

/** Leaves the points' BOX, and returns its longest side. */
function measure(xyz: usize, first: usize, end: usize): f64 {
  let lowXy = f64x2.splat(Infinity);
  let lowYz = lowXy;
  let highXy = f64x2.splat(-Infinity);
  let highYz = highXy;
  for (let entry = first; entry < end; entry += 8) {
    const point = pointOf(xyz, entry);
    lowXy = f64x2.pmin(lowXy, v128.load(point));
    lowYz = f64x2.pmin(lowYz, v128.load(point, 8));
    highXy = f64x2.pmax(highXy, v128.load(point));
    highYz = f64x2.pmax(highYz, v128.load(point, 8));
  }
  v128.store(BOX, lowXy);
  v128.store(BOX, lowYz, 8);
  v128.store(BOX, highXy, 24);
  v128.store(BOX, highYz, 32);
  const sides = f64x2.pmax(f64x2.sub(highXy, lowXy), f64x2.sub(highYz, lowYz));
  return max(f64x2.extract_lane(sides, 0), f64x2.extract_lane(sides, 1));
}

/** As `measure`, but without far strays. They would leave all other points in one cube, to be sorted once more. */
function measureBulk(xyz: usize, first: usize, end: usize, spare: usize): f64 {
  if (end - first < 8 * SAMPLE * 8) return measure(xyz, first, end);
  // Steps of the golden ratio fall in with no mesh's rows.
  for (let i: usize = 0; i < SAMPLE; i++) {
    const drawn = <usize>((<u64>(<u32>(i + 1) * 0x9e3779b1) * <u64>((end - first) >> 3)) >> 32);
    store<u64>(spare + i * 8, load<u64>(first + drawn * 8));
  }
  const sampled = measure(xyz, spare, spare + SAMPLE * 8);
  const whole = measure(xyz, first, end);
  return sampled >= SAME_PLACE && whole > STRAY_SPAN * sampled ? measure(xyz, spare, spare + SAMPLE * 8) : whole;
}

function countUp(counter: usize): u32 {
  const count = load<u32>(counter);
  store<u32>(counter, count + 1);
  return count;
}

function spread(cell: v128, lane: i32): u32 {
  return load<u32>(SPREAD + <usize>(lane === 0 ? i32x4.extract_lane(cell, 0) : i32x4.extract_lane(cell, 2)) * 4);
}

/** The cube along two axes, in the low bits of each lane. A point beyond the grid counts to the outermost one. */
function cellOf(offset: v128, scale: v128, lastCell: v128): v128 {
  const inside = f64x2.pmin(f64x2.pmax(f64x2.mul(offset, scale), f64x2.splat(0)), lastCell);
  return f64x2.add(f64x2.floor(inside), f64x2.splat(4503599627370496));
}

/** Writes the entries with their keys to `out`, and counts each ten bits of the keys. */
function assignKeys(xyz: usize, first: usize, end: usize, cells: f64, extent: f64, out: usize): void {
  const scale = f64x2.splat((cells - 0.001) / extent);
  const lastCell = f64x2.splat(cells - 1);
  const lowXy = v128.load(BOX);
  const lowYz = v128.load(BOX, 8);
  for (let entry = first; entry < end; entry += 8) {
    const point = pointOf(xyz, entry);
    const xy = inline.always(cellOf(f64x2.sub(v128.load(point), lowXy), scale, lastCell));
    const yz = inline.always(cellOf(f64x2.sub(v128.load(point, 8), lowYz), scale, lastCell));
    const key = inline.always(spread(xy, 0) | (spread(xy, 1) << 1) | (spread(yz, 1) << 2));
    store<u64>(out + entry - first, ((<u64>key) << 32) | load<u32>(entry));
    countUp(COUNTS + (key & 1023) * 4);
    countUp(COUNTS + 4096 + ((key >> 10) & 1023) * 4);
    countUp(COUNTS + 8192 + (key >> 20) * 4);
  }
}

/** One stable counting-sort pass over ten bits of the keys. */
function distribute(from: usize, bytes: usize, pass: u32, bins: u32, to: usize): void {
  const counts = COUNTS + pass * 4096;
  let total: u32 = 0;
  for (let bin = counts; bin < counts + bins * 4; bin += 4) {
    const count = load<u32>(bin);
    store<u32>(bin, total);
    total += count;
  }
  for (let entry = from; entry < from + bytes; entry += 8) {
    store<u64>(to + countUp(counts + ((keyOf(entry) >> (10 * pass)) & 1023) * 4) * 8, load<u64>(entry));
  }
}

/**
 * Lays a grid of cubes over the entries' points and sorts them by cube, keeping the order inside each.
 * Fewer points get a coarser grid. Returns false, and leaves the entries alone, if all lie in one place.
 */
export function sortIntoBuckets(xyz: usize, first: usize, end: usize, spare: usize): bool {
  if (load<u32>(SPREAD, 4) === 0) {
    for (let cell: u32 = 1; cell < 1024; cell++) {
      store<u32>(SPREAD + cell * 4, (load<u32>(SPREAD + (cell >> 1) * 4) << 3) | (cell & 1));
    }
  }
  const bytes = end - first;
  const extent = measureBulk(xyz, first, end, spare);
  if (extent < SAME_PLACE) return false;
  const fine = bytes > 1024 * 8;
  const cells: u32 = fine ? 1024 : bytes > 96 * 8 ? 8 : 4;
  const bins = fine ? 1024 : cells * cells * cells;
  memory.fill(COUNTS, 0, fine ? 3 * 4096 : bins * 4);
  assignKeys(xyz, first, end, <f64>cells, extent, spare);
  distribute(spare, bytes, 0, bins, first);
  if (fine) {
    distribute(first, bytes, 1, bins, spare);
    distribute(spare, bytes, 2, bins, first);
  }
  return true;
}
