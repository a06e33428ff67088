// A tree of boxes over the faces, four to a node, cut along a Morton curve through their centres. Boxes are 32-bit
// floats, rounded outwards: they only rule faces out, and never decide which is nearest.
import { isGiven, OutInts, OutReals } from "../arrays";
import { placeSolidPoints } from "../geometry/solids";
import { GroupMembers } from "../model/groups";
import { keyOf, sortIntoBuckets } from "../search/spatial-sort";
import { cornerOf, Faces, hasPoints, normalOf, positionOf, reach, solids, useFaces } from "./faces";

// A node, by byte offset.
export const CHILDREN = 0; // u32 each: a node's address, twice a face plus one, or 0 for none.
export const BOXES = 16; // The children's lowest x, y and z, then their highest.
export const NORMAL_BOXES = 112; // The same around their normals, if the tree was built with them.

/** The entry ranges of the children of the node being built, as five bounds. */
const CUTS = memory.data(5 * 4, 16);

let centres: usize = 0;
let spare: usize = 0;
let nextNode: usize = 0;
let nodeBytes: usize = 0;

/** Two f64 as f32 that are no larger, in the first two lanes. */
export function roundedDown(values: v128): v128 {
  const below = f64x2.sub(f64x2.sub(values, f64x2.mul(f64x2.abs(values), f64x2.splat(1.2e-7))), f64x2.splat(1e-37));
  return f32x4.demote_f64x2_zero(f64x2.pmin(below, f64x2.splat(<f64>f32.MAX_VALUE)));
}

export function roundedUp(values: v128): v128 {
  return f32x4.neg(inline.always(roundedDown(f64x2.neg(values))));
}

/** Where to cut a range of at least two entries. */
function findCut(first: usize, end: usize): usize {
  if (keyOf(first) === keyOf(end - 8) && !sortIntoBuckets(centres, first, end, spare))
    return first + ((end - first) >> 4) * 8;
  const bit = 31 - clz(keyOf(first) ^ keyOf(end - 8));
  const upperKey = (keyOf(end - 8) >> bit) << bit;
  let below = first;
  for (let count = (end - first) >> 3; count > 1; count -= count >> 1) {
    const probe = below + (count >> 1) * 8;
    below = select<usize>(probe, below, keyOf(probe) < upperKey);
  }
  return below + 8;
}

function cutIntoFour(first: usize, end: usize): void {
  const isSmall = end - first <= 32;
  for (let cut: usize = 0; cut <= 4; cut++) store<usize>(CUTS + cut * 4, isSmall ? min(end, first + cut * 8) : end);
  store<usize>(CUTS, first);
  for (let count: usize = 1; count < 4 && !isSmall; count++) {
    let largest = CUTS;
    for (let piece = CUTS + 4; piece < CUTS + count * 4; piece += 4) {
      if (load<usize>(piece, 4) - load<usize>(piece) > load<usize>(largest, 4) - load<usize>(largest)) largest = piece;
    }
    const cut = findCut(load<usize>(largest), load<usize>(largest, 4));
    for (let piece = CUTS + count * 4; piece > largest; piece -= 4) store<usize>(piece, load<usize>(piece), 4);
    store<usize>(largest, cut, 4);
  }
}

/** Along two axes. */
function storeBounds(box: usize, least: v128, most: v128): void {
  const low = inline.always(roundedDown(least));
  const high = inline.always(roundedUp(most));
  v128.store32_lane(box, low, 0);
  v128.store32_lane(box, low, 1, 16);
  v128.store32_lane(box, high, 0, 48);
  v128.store32_lane(box, high, 1, 64);
}

/** Stores the box around four vectors. */
function encloseVectors(a: usize, b: usize, c: usize, d: usize, box: usize): void {
  // x and y, then y and z.
  for (let axis: usize = 0; axis < 2; axis++) {
    const first = v128.load(a + axis * 8);
    const second = v128.load(b + axis * 8);
    const third = v128.load(c + axis * 8);
    const fourth = v128.load(d + axis * 8);
    const low = f64x2.pmin(f64x2.pmin(first, second), f64x2.pmin(third, fourth));
    const high = f64x2.pmax(f64x2.pmax(first, second), f64x2.pmax(third, fourth));
    inline.always(storeBounds(box + axis * 16, low, high));
  }
}

function leastOfFour(values: v128): v128 {
  const halves = f32x4.pmin(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
  return f32x4.pmin(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2));
}

function encloseBoxes(boxes: usize, box: usize): void {
  for (let axis: usize = 0; axis < 48; axis += 16) {
    const high = f32x4.neg(inline.always(leastOfFour(f32x4.neg(v128.load(boxes + axis, 48)))));
    v128.store32_lane(box + axis, inline.always(leastOfFour(v128.load(boxes + axis))), 0);
    v128.store32_lane(box + axis, high, 0, 48);
  }
}

/** By more than the margin, whichever way 32 bits round. */
function widenBox(box: usize, margin: f64): void {
  for (let axis: usize = 0; axis < 48; axis += 16) {
    const low = f64x2.splat(<f64>load<f32>(box + axis) - 1.00001 * margin);
    const high = f64x2.splat(<f64>load<f32>(box + axis, 48) + 1.00001 * margin);
    v128.store32_lane(box + axis, inline.always(roundedDown(low)), 0);
    v128.store32_lane(box + axis, inline.always(roundedUp(high)), 0, 48);
  }
}

/** Around all eight corners, and wide enough for the places that count as inside despite rounding. */
function encloseSolid(cell: u32, box: usize): void {
  const upper = solids.upperNodes.from(4 * cell);
  for (let axis: usize = 0; axis < 2; axis++) {
    let low = f64x2.splat(Infinity);
    let high = f64x2.splat(-Infinity);
    for (let corner = 0; corner < 4; corner++) {
      const node = upper[corner];
      const below = v128.load(inline.always(cornerOf(cell, corner)) + axis * 8);
      const above = v128.load(inline.always(positionOf(node)) + axis * 8);
      low = f64x2.pmin(low, f64x2.pmin(below, above));
      high = f64x2.pmax(high, f64x2.pmax(below, above));
    }
    const margin = f64x2.mul(f64x2.sub(high, low), f64x2.splat(1e-8));
    inline.always(storeBounds(box + axis * 16, f64x2.sub(low, margin), f64x2.add(high, margin)));
  }
}

/** `slot` is the node's address plus four times the child's number. */
function buildChild(slot: usize, first: usize, end: usize): void {
  const withNormals = nodeBytes > <usize>NORMAL_BOXES;
  if (end - first === 8) {
    const face = load<u32>(first);
    const normal = normalOf(face);
    store<u32>(slot, 2 * face + 1, CHILDREN);
    if (isGiven(solids)) encloseSolid(face, slot + BOXES);
    else encloseVectors(cornerOf(face, 0), cornerOf(face, 1), cornerOf(face, 2), cornerOf(face, 3), slot + BOXES);
    if (isGiven(reach)) widenBox(slot + BOXES, reach[face]);
    if (withNormals) encloseVectors(normal, normal, normal, normal, slot + NORMAL_BOXES);
  } else if (end > first) {
    const child = buildNode(first, end);
    store<usize>(slot, child, CHILDREN);
    encloseBoxes(child + BOXES, slot + BOXES);
    if (withNormals) encloseBoxes(child + NORMAL_BOXES, slot + NORMAL_BOXES);
  }
}

function buildNode(first: usize, end: usize): usize {
  const node = nextNode;
  nextNode += nodeBytes;
  v128.store(node, i32x4.splat(0), CHILDREN);
  for (let boxes = node + BOXES; boxes < nextNode; boxes += 96) {
    for (let axis: usize = 0; axis < 48; axis += 16) {
      v128.store(boxes + axis, f32x4.splat(Infinity));
      v128.store(boxes + axis, f32x4.splat(-Infinity), 48);
    }
  }
  cutIntoFour(first, end);
  const cuts = v128.load(CUTS);
  buildChild(node, first, i32x4.extract_lane(cuts, 1));
  buildChild(node + 4, i32x4.extract_lane(cuts, 1), i32x4.extract_lane(cuts, 2));
  buildChild(node + 8, i32x4.extract_lane(cuts, 2), i32x4.extract_lane(cuts, 3));
  buildChild(node + 12, i32x4.extract_lane(cuts, 3), end);
  return node;
}

function bytesOfNode(withNormals: bool): usize {
  return NORMAL_BOXES + (withNormals ? 96 : 0);
}

/** Only nodes of faces alone have fewer than four children, so there are at most two nodes for three faces. */
export function faceTreeBytes(count: i32, withNormals: bool): f64 {
  return <f64>(count - count / 3 + 1) * <f64>bytesOfNode(withNormals);
}

/** `work` has 40 bytes a face. Returns where the entries go. */
function startBuilding(faces: Faces, withNormals: bool, work: usize, tree: usize): usize {
  useFaces(faces);
  centres = work;
  spare = work + <usize>faces.idsLength * 32;
  nextNode = tree;
  nodeBytes = bytesOfNode(withNormals);
  return work + <usize>faces.idsLength * 24;
}

/** Enters a face at `end` if it has points, and returns the new end. */
function enterFace(face: u32, end: usize): usize {
  if (!hasPoints(face)) return end;
  const first = cornerOf(face, 0);
  const third = cornerOf(face, 2);
  v128.store(centres + face * 24, f64x2.mul(f64x2.add(v128.load(first), v128.load(third)), f64x2.splat(0.5)));
  store<f64>(centres + face * 24, (load<f64>(first, 16) + load<f64>(third, 16)) * 0.5, 16);
  if (isGiven(solids)) placeSolidPoints(solids, face, 1, changetype<OutReals>(centres + face * 24));
  store<u64>(end, face);
  return end + 8;
}

/** Builds the tree, root first, at `tree`. `work` has 40 bytes a face, and is free again afterwards. */
export function buildFaceTree(faces: Faces, withNormals: bool, work: usize, tree: usize): void {
  const entries = startBuilding(faces, withNormals, work, tree);
  let end = entries;
  for (let face = 0, count = faces.idsLength; face < count; face++) end = inline.always(enterFace(face, end));
  buildNode(entries, end);
}

/** A tree for each group of faces. */
@unmanaged
export class FaceForest {
  groups: GroupMembers;
  /** The address of each group's tree; 0 if none of its faces has points. */
  roots: OutInts;
  /** As many bytes as one tree needs for the faces and two more for each group. */
  trees: usize;
}

export function buildFaceForest(faces: Faces, withNormals: bool, work: usize, forest: FaceForest): void {
  const entries = startBuilding(faces, withNormals, work, forest.trees);
  const groups = forest.groups;
  for (let group = 0; group < groups.count; group++) {
    let end = entries;
    for (let rank = 0; rank < groups.sizeOf(group); rank++) end = enterFace(groups.of(group)[rank], end);
    forest.roots[group] = end > entries ? <i32>buildNode(entries, end) : 0;
  }
}
