// Builds the search index: buckets of a few neighbouring points under a tree of boxes, four to a node.
// A crowded bucket gets a finer grid of its own, so graded meshes and stray points cost only a few more levels.
import { keyOf, numberEntries, pointOf, sortIntoBuckets } from "./spatial-sort";

/** A bucket is scanned in up to four groups of points. */
export const GROUP_SIZE: usize = 8;
const BUCKET_SIZE: usize = 3 * GROUP_SIZE;

// A node, by byte offset.
export const LOWS = 0; // x of the four children's boxes, then y, then z.
export const HIGHS = 96;
export const CHILDREN = 192; // u32 each: a node's address, or a bucket (odd).
export const PARENT = 208;
export const PLACE_IN_PARENT = 212;
export const REGION = 224; // Lowest x y z, highest x y z: no point of another subtree lies strictly inside.
export const NODE_BYTES = 272;

// The tree's header, by byte offset: addresses of the points' x, y, z and index in bucket order, and of the root.
export const XS = 0;
export const YS = 4;
export const ZS = 8;
export const INDICES = 12;
export const ROOT = 16;
const HEADER_BYTES: usize = 64;

/** The entry ranges of the children of the node being built: up to four, as five bounds. */
const CUTS = memory.data(5 * 4, 16);

let points: usize = 0;
/** The points are sorted in the column of z. Each z overwrites the entry that led to it. */
let entries: usize = 0;
let columnBytes: usize = 0;
let nextNode: usize = 0;
let nodesEnd: usize = 0;
let outOfMemory = false;

/** A bucket packs the position of its first point, its number of groups less one in two bits, and a 1. */
export function bucketStart(bucket: u32): usize {
  return bucket >> 3;
}

export function groupsOf(bucket: u32): usize {
  return ((bucket >> 1) & 3) + 1;
}

/** Where to cut a range of entries in two; `end` if all its points lie in one place. */
function findCut(first: usize, end: usize): usize {
  // Sorting borrows the place where the range's x will go.
  const spare = first - 2 * columnBytes;
  if (keyOf(first) === keyOf(end - 8) && !sortIntoBuckets(points, first, end, spare)) return end;
  const bit = 31 - clz(keyOf(first) ^ keyOf(end - 8));
  const upperKey = (keyOf(end - 8) >> bit) << bit;
  let below = first;
  for (let count = (end - first) >> 3; count > 1; count -= count >> 1) {
    const probe = below + (count >> 1) * 8;
    below += (probe - below) & (0 - <usize>(keyOf(probe) < upperKey));
  }
  return below + 8;
}

/** Cuts a range into up to four, always cutting the largest piece. Returns their count and leaves them in CUTS. */
function cutIntoChildren(first: usize, end: usize): u32 {
  store<usize>(CUTS, first);
  for (let i: u32 = 1; i <= 4; i++) store<usize>(CUTS + i * 4, end);
  let count: u32 = 1;
  for (; count < 4; count++) {
    let largest = CUTS;
    for (let piece = CUTS + 4; piece < CUTS + count * 4; piece += 4) {
      if (load<usize>(piece, 4) - load<usize>(piece) > load<usize>(largest, 4) - load<usize>(largest)) largest = piece;
    }
    const pieceEnd = load<usize>(largest, 4);
    if (pieceEnd - load<usize>(largest) <= BUCKET_SIZE * 8) break;
    const cut = findCut(load<usize>(largest), pieceEnd);
    if (cut === pieceEnd) break;
    for (let piece = CUTS + count * 4; piece > largest; piece -= 4) store<usize>(piece, load<usize>(piece), 4);
    store<usize>(largest, cut, 4);
  }
  return count;
}

function storeBox(box: usize, lowXy: v128, lowZ: v128, highXy: v128, highZ: v128): void {
  v128.store64_lane(box, lowXy, 0, LOWS);
  v128.store64_lane(box, lowXy, 1, LOWS + 32);
  v128.store64_lane(box, lowZ, 1, LOWS + 64);
  v128.store64_lane(box, highXy, 0, HIGHS);
  v128.store64_lane(box, highXy, 1, HIGHS + 32);
  v128.store64_lane(box, highZ, 1, HIGHS + 64);
}

/** Copies a range's points into bucket order and stores their box. An empty range gets a box that nothing meets. */
function fillBucket(first: usize, end: usize, box: usize): u32 {
  let lowXy = f64x2.splat(Infinity);
  let lowYz = lowXy;
  let highXy = f64x2.splat(-Infinity);
  let highYz = highXy;
  const xyz = points;
  const column = columnBytes;
  for (let entry = first, index = entries + column + ((first - entries) >> 1); entry < end; entry += 8, index += 4) {
    const xy = v128.load(pointOf(xyz, entry));
    const yz = v128.load(pointOf(xyz, entry), 8);
    store<u32>(index, load<u32>(entry));
    v128.store64_lane(entry - 2 * column, xy, 0);
    v128.store64_lane(entry - column, xy, 1);
    v128.store64_lane(entry, yz, 1);
    lowXy = f64x2.pmin(lowXy, xy);
    lowYz = f64x2.pmin(lowYz, yz);
    highXy = f64x2.pmax(highXy, xy);
    highYz = f64x2.pmax(highYz, yz);
  }
  inline.always(storeBox(box, lowXy, lowYz, highXy, highYz));
  const lastEntry = min(max(end - first, 8), BUCKET_SIZE * 8) - 8;
  return <u32>((first - entries) | ((lastEntry / (GROUP_SIZE * 8)) << 1) | 1);
}

function encloseChildren(node: usize, box: usize): void {
  for (let axis: usize = 0; axis < 96; axis += 32) {
    const low = f64x2.pmin(v128.load(node + axis, LOWS), v128.load(node + axis, LOWS + 16));
    const high = f64x2.pmax(v128.load(node + axis, HIGHS), v128.load(node + axis, HIGHS + 16));
    v128.store64_lane(box + axis, f64x2.pmin(low, v128.shuffle<f64>(low, low, 1, 0)), 0, LOWS);
    v128.store64_lane(box + axis, f64x2.pmax(high, v128.shuffle<f64>(high, high, 1, 0)), 0, HIGHS);
  }
}

function addNode(): usize {
  const node = nextNode;
  // The last node is kept for a build that has run out, and is only written to.
  if (nodesEnd - node < 2 * NODE_BYTES) outOfMemory = true;
  else nextNode += NODE_BYTES;
  return node;
}

function buildChild(node: usize, place: u32, first: usize, end: usize): void {
  const box = node + place * 8;
  let child: u32 = 0;
  if (end - first <= BUCKET_SIZE * 8 || outOfMemory) child = fillBucket(first, end, box);
  else {
    const count = cutIntoChildren(first, end);
    // Points in one place: the first has the lowest index, and the others can never win.
    if (count === 1) child = fillBucket(first, end, box);
    else {
      child = <u32>buildNode();
      store<usize>(child, node, PARENT);
      store<u32>(child, place, PLACE_IN_PARENT);
      encloseChildren(child, box);
    }
  }
  store<u32>(node + place * 4, child, CHILDREN);
}

/** Builds a node over the ranges in CUTS. */
function buildNode(): usize {
  const node = addNode();
  const cuts = v128.load(CUTS);
  const end = load<usize>(CUTS, 16);
  buildChild(node, 0, i32x4.extract_lane(cuts, 0), i32x4.extract_lane(cuts, 1));
  buildChild(node, 1, i32x4.extract_lane(cuts, 1), i32x4.extract_lane(cuts, 2));
  buildChild(node, 2, i32x4.extract_lane(cuts, 2), i32x4.extract_lane(cuts, 3));
  buildChild(node, 3, i32x4.extract_lane(cuts, 3), end);
  return node;
}

/** A node's region is its parent's, cut back at the face of each sibling's box that leaves the widest gap. */
function findRegion(node: usize): void {
  const parent = load<usize>(node, PARENT);
  const own = parent + load<usize>(node, PLACE_IN_PARENT) * 8;
  for (let at: usize = 0; at < 48; at += 16) v128.store(node + at, v128.load(parent + at, REGION), REGION);
  for (let sibling = parent; sibling < parent + 32; sibling += 8) {
    if (sibling === own) continue;
    let widest: f64 = -Infinity;
    let side: usize = 0;
    for (let axis: usize = 0; axis < 3; axis++) {
      const below = load<f64>(own + axis * 32, LOWS) - load<f64>(sibling + axis * 32, HIGHS);
      const above = load<f64>(sibling + axis * 32, LOWS) - load<f64>(own + axis * 32, HIGHS);
      if (below > widest) side = axis;
      if (below > widest) widest = below;
      if (above > widest) side = axis + 3;
      if (above > widest) widest = above;
    }
    const bound = load<f64>(node + side * 8, REGION);
    const cutBack =
      side < 3
        ? max(bound, load<f64>(sibling + side * 32, HIGHS))
        : min(bound, load<f64>(sibling + (side - 3) * 32, LOWS));
    store<f64>(node + side * 8, cutBack, REGION);
  }
}

/** Bytes of a tree with so many nodes. */
export function treeBytes(count: i32, nodes: i32): f64 {
  return <f64>((<u64>HEADER_BYTES + (<u64>count + BUCKET_SIZE) * 28 + 63) & ~63) + <f64>nodes * NODE_BYTES;
}

/** Indexes `count` finite points, and keeps no reference to `xyz`. False if the tree needs more than `mostNodes`. */
export function buildTree(xyz: usize, count: i32, tree: usize, mostNodes: i32): bool {
  points = xyz;
  columnBytes = (<usize>count + BUCKET_SIZE) * 8;
  for (let column: usize = 0; column < 4; column++)
    store<usize>(tree + column * 4, tree + HEADER_BYTES + column * columnBytes);
  // Buckets are scanned in whole groups. That meets later points, which is harmless, and at the end these.
  for (let i = count; i < count + <i32>BUCKET_SIZE; i++) {
    for (let axis: usize = 0; axis < 3; axis++) store<f64>(load<usize>(tree + axis * 4) + <usize>i * 8, Infinity);
  }

  nextNode = tree + <usize>treeBytes(count, 0);
  nodesEnd = tree + <usize>treeBytes(count, mostNodes);
  outOfMemory = false;
  entries = load<usize>(tree, ZS);
  numberEntries(entries, count);
  cutIntoChildren(entries, entries + <usize>count * 8);
  const root = buildNode();
  if (outOfMemory) return false;
  store<usize>(tree, root, ROOT);
  store<usize>(root, 0, PARENT);
  for (let side: usize = 0; side < 6; side++) store<f64>(root + side * 8, side < 3 ? -Infinity : Infinity, REGION);
  for (let node = root + NODE_BYTES; node < nextNode; node += NODE_BYTES) findRegion(node);
  return true;
}
