// The rows around a place: all within a multiple of the distance to the k-th nearest, in the tree of bucket-tree.ts.
import { Ints, OutInts, OutReals, Reals } from "../arrays";
import { bucketStart, CHILDREN, GROUP_SIZE, groupsOf, HIGHS, INDICES, LOWS, ROOT, XS } from "../search/bucket-tree";

export const enum CloudLimit {
  neighbours = 64,
  /** A place that lies far off a dense cloud would otherwise draw on all of it. */
  donors = 256,
}

const ROOM = 4 * CloudLimit.donors;

/** A cloud, as one tree for each of its layers. */
@unmanaged
export class CloudTrees {
  xyz: Reals;
  /** ZETA of each layer, rising. */
  positions: Reals;
  positionsLength: i32;
  /** Addresses. */
  trees: Ints;
  /** The rows, layer by layer in the order of the trees' points, and where each layer's start. */
  rows: Ints;
  firstRows: Ints;
}

/** What `findNeighbours` has found: positions in the layer, and squared distances. */
export const FOUND = changetype<OutInts>(memory.data(4 * ROOM, 16));
export const SQUARES = changetype<OutReals>(memory.data(8 * ROOM, 16));
/** The least squared distances so far, rising. */
const LEAST = changetype<OutReals>(memory.data(8 * CloudLimit.neighbours, 16));

@unmanaged
export class Neighbourhood {
  count: i32;
  /** No row that was found lies beyond it. */
  squaredRadius: f64;
  tree: usize;
  place: Reals;
  last: i32;
  squaredFactor: f64;
}

const AROUND = changetype<Neighbourhood>(memory.data(offsetof<Neighbourhood>(), 8));

function swap(a: i32, b: i32): void {
  const square = SQUARES[a];
  const found = FOUND[a];
  SQUARES[a] = SQUARES[b];
  FOUND[a] = FOUND[b];
  SQUARES[b] = square;
  FOUND[b] = found;
}

/** Hoare's selection: no entry before `rank` is then farther than it, and none after it nearer. */
function select(rank: i32): void {
  for (let low = 0, high = AROUND.count - 1; low < high; ) {
    const pivot = SQUARES[(low + high) >> 1];
    let left = low;
    let right = high;
    while (left <= right) {
      while (SQUARES[left] < pivot) left++;
      while (SQUARES[right] > pivot) right--;
      if (left <= right) swap(left++, right--);
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
}

/** Drops what lies beyond the radius. Of too many, the nearest stay, and the radius shrinks to the next one. */
function narrow(): void {
  let kept = 0;
  for (let at = 0; at < AROUND.count; at++) {
    SQUARES[kept] = SQUARES[at];
    FOUND[kept] = FOUND[at];
    kept += <i32>(SQUARES[at] <= AROUND.squaredRadius);
  }
  AROUND.count = kept;
  if (kept <= CloudLimit.donors) return;
  select(CloudLimit.donors);
  AROUND.squaredRadius = SQUARES[CloudLimit.donors];
  AROUND.count = CloudLimit.donors;
}

function add(found: i32, square: f64): void {
  FOUND[AROUND.count] = found;
  SQUARES[AROUND.count++] = square;
  let rank = AROUND.last;
  if (square < LEAST[rank]) {
    for (; rank > 0 && LEAST[rank - 1] > square; rank--) LEAST[rank] = LEAST[rank - 1];
    LEAST[rank] = square;
    AROUND.squaredRadius = min(AROUND.squaredRadius, AROUND.squaredFactor * LEAST[AROUND.last]);
  }
  if (AROUND.count === ROOM) narrow();
}

function squaredGap(box: usize, x: f64, y: f64, z: f64): f64 {
  const dx = min(max(load<f64>(box, LOWS), x), load<f64>(box, HIGHS)) - x;
  const dy = min(max(load<f64>(box, LOWS + 32), y), load<f64>(box, HIGHS + 32)) - y;
  const dz = min(max(load<f64>(box, LOWS + 64), z), load<f64>(box, HIGHS + 64)) - z;
  return dx * dx + dy * dy + dz * dz;
}

/** A bucket's groups run on into the next bucket, whose points lie outside its box. */
function scanBucket(bucket: u32, box: usize): void {
  const tree = AROUND.tree;
  const place = AROUND.place;
  const first = <i32>bucketStart(bucket);
  const xs = load<Reals>(tree, XS);
  const ys = load<Reals>(tree, XS + 4);
  const zs = load<Reals>(tree, XS + 8);
  for (let at = first, end = first + <i32>(groupsOf(bucket) * GROUP_SIZE); at < end; at++) {
    const dx = xs[at] - place[0];
    const dy = ys[at] - place[1];
    const dz = zs[at] - place[2];
    const square = dx * dx + dy * dy + dz * dz;
    if (square > AROUND.squaredRadius) continue;
    if (squaredGap(box, xs[at], ys[at], zs[at]) !== 0) return;
    add(load<Ints>(tree, INDICES)[at], square);
  }
}

/** The nearest child comes first, so that the radius shrinks early. */
function visit(node: usize): void {
  const x = AROUND.place[0];
  const y = AROUND.place[1];
  const z = AROUND.place[2];
  let a = squaredGap(node, x, y, z);
  let b = squaredGap(node + 8, x, y, z);
  let c = squaredGap(node + 16, x, y, z);
  let d = squaredGap(node + 24, x, y, z);
  for (let least = min(min(a, b), min(c, d)); least <= AROUND.squaredRadius; least = min(min(a, b), min(c, d))) {
    const slot: usize = least === a ? 0 : least === b ? 1 : least === c ? 2 : 3;
    if (slot === 0) a = Infinity;
    else if (slot === 1) b = Infinity;
    else if (slot === 2) c = Infinity;
    else d = Infinity;
    const child = load<u32>(node + 4 * slot, CHILDREN);
    if (child & 1) scanBucket(child, node + 8 * slot);
    else visit(child);
  }
}

/** Where a layer has fewer than `k` rows, its farthest counts. The result lasts until the next call. */
export function findNeighbours(cloud: CloudTrees, layer: i32, place: Reals, k: i32, factor: f64): Neighbourhood {
  AROUND.tree = <usize>cloud.trees[layer];
  AROUND.place = place;
  AROUND.last = min(k, cloud.firstRows[layer + 1] - cloud.firstRows[layer]) - 1;
  AROUND.squaredFactor = factor * factor;
  AROUND.squaredRadius = f64.MAX_VALUE;
  AROUND.count = 0;
  for (let rank = 0; rank <= AROUND.last; rank++) LEAST[rank] = Infinity;
  visit(load<usize>(AROUND.tree, ROOT));
  narrow();
  return AROUND;
}
