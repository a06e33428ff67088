// Taking some elements of a mesh, with the nodes that they use.

import { Bytes, Ints, isGiven, Optional, OutBytes, OutInts, OutReals, Reals, structAt } from "../arrays";
import { IdIndex } from "./id-index";
import { Mesh } from "./mesh";
import { inPieces } from "./pieces";

/** Marks the ids that an index has. */
export function markIds(index: IdIndex, ids: Ints, idsLength: i32, marks: OutBytes): void {
  for (let at = 0; at < idsLength; at++) marks[at] = <i32>(index.find(ids[at]) >= 0);
}

export function countMarks(marks: Bytes, marksLength: i32): i32 {
  let count = 0;
  let at = 0;
  for (; at + 8 <= marksLength; at += 8) count += <i32>popcnt(load<u64>(marks.at(at)));
  for (; at < marksLength; at++) count += marks[at];
  return count;
}

/** Stores the marked positions and, if asked, each one's rank among them. */
export function listMarks(marks: Bytes, marksLength: i32, positions: OutInts, ranks: Optional<OutInts>): void {
  for (let at = 0, rank = 0; at < marksLength; at++) {
    if (marks[at] === 0) continue;
    if (isGiven(ranks)) ranks[at] = rank;
    positions[rank++] = at;
  }
}

/** The chosen entries of a table with `width` values to an entry. */
export function pickInts(values: Ints, chosen: Ints, chosenLength: i32, width: i32, picked: OutInts): void {
  for (let entry = 0; entry < chosenLength; entry++)
    for (let k = 0; k < width; k++) picked[width * entry + k] = values[width * chosen[entry] + k];
}

export function pickReals(values: Reals, chosen: Ints, chosenLength: i32, width: i32, picked: OutReals): void {
  for (let entry = 0; entry < chosenLength; entry++)
    for (let k = 0; k < width; k++) picked[width * entry + k] = values[width * chosen[entry] + k];
}

@unmanaged
class NodeSearch {
  index: IdIndex;
  isUsed: OutBytes;
  unknown: i32;
}

function findSomeNodes(search: NodeSearch, nodes: OutInts, first: i32, end: i32): void {
  const index = search.index;
  const isUsed = search.isUsed;
  for (let at = first; at < end; at++) {
    const id = nodes[at];
    const node = id === 0 ? -1 : index.find(id);
    nodes[at] = node < 0 ? -1 - id : node;
    if (node >= 0) isUsed[node] = 1;
    else if (id !== 0) search.unknown++;
  }
}

/** Turns node ids into positions, and marks those. 0 becomes -1, and an unknown id -1 - id. Returns how many are unknown. */
export function findNodes(index: IdIndex, nodes: OutInts, nodesLength: i32, isUsed: OutBytes): i32 {
  const search = structAt<NodeSearch>(memory.data(offsetof<NodeSearch>()));
  search.index = index;
  search.isUsed = isUsed;
  inPieces<NodeSearch, OutInts>(search, nodes, nodesLength, findSomeNodes);
  return search.unknown;
}

export function renumberNodes(nodes: OutInts, nodesLength: i32, ranks: Ints): void {
  for (let at = 0; at < nodesLength; at++) if (nodes[at] >= 0) nodes[at] = ranks[nodes[at]];
}

/** The position of the first value that is not within the limit; -1 for none. */
export function firstBeyond(values: Reals, valuesLength: i32, limit: f64): i32 {
  const limits = f64x2.splat(limit);
  let at = 0;
  while (at + 2 <= valuesLength && i64x2.all_true(f64x2.le(f64x2.abs(v128.load(values.at(at))), limits))) at += 2;
  for (; at < valuesLength; at++) if (!(abs(values[at]) <= limit)) return at;
  return -1;
}

/**
 * Lists the different ids in the order in which they come, with how often each does. `slots` are zeros, a power of two
 * and twice as many as `listed`. Returns how many there are; -1 if `listed` is too short.
 */
export function countIds(
  ids: Ints,
  idsLength: i32,
  slots: OutInts,
  listed: OutInts,
  listedLength: i32,
  counts: OutInts,
): i32 {
  const mask = 2 * listedLength - 1;
  let found = 0;
  for (let first = 0, end = 0; first < idsLength; first = end) {
    const id = ids[first];
    const same = i32x4.splat(id);
    for (end = first + 1; end + 4 <= idsLength && i32x4.all_true(i32x4.eq(v128.load(ids.at(end)), same)); ) end += 4;
    while (end < idsLength && ids[end] === id) end++;
    let slot = <i32>((<u32>id * 0x9e3779b1) >> clz(mask));
    while (slots[slot] !== 0 && listed[slots[slot] - 1] !== id) slot = (slot + 1) & mask;
    if (slots[slot] === 0) {
      if (found === listedLength) return -1;
      listed[found] = id;
      counts[found] = 0;
      slots[slot] = ++found;
    }
    counts.add(slots[slot] - 1, end - first);
  }
  return found;
}

@unmanaged
export class CellCounts {
  thickShells: i32;
  /** Among the thin shells. */
  triangles: i32;
}

export function countCells(mesh: Mesh): CellCounts {
  const counts = structAt<CellCounts>(memory.data(offsetof<CellCounts>()));
  for (let element = 0; element < mesh.elementCount; element++) {
    if (mesh.isThickShell(element)) counts.thickShells++;
    else if (mesh.isTriangle(element)) counts.triangles++;
  }
  return counts;
}
