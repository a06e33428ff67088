// The outline of a mesh: the edges of its rim and of its holes. An edge is 4 x element + k, from corner k to the next.
// Nodes show which edges may be free. Of those, edges that lie along each other are seams: refinement leaves them at
// hanging nodes, and so do parts that touch without common nodes.
import { Ints, OutInts, OutReals, Reals } from "../arrays";
import { midSurfaceCorner } from "../geometry/shapes";
import { Mesh } from "../model/mesh";
import { inPieces } from "../model/pieces";
import { addScaled, dot, normalise, scale, subtract } from "./vectors";

/** A measured edge starts with x y z of its middle. */
export const enum EdgeSlot {
  /** 0 for the edge of a collapsed element. */
  length = 3,
  along = 4,
  /** The unit vector in the element's plane that leads off it. */
  outward = 7,
  count = 10,
}

/** The widest seam, as shares of its two edges. A hanging node may lie on the bend that the long edge cuts short. */
const WIDTH_OF_LONG = 0.2;
const WIDTH_OF_SHORT = 0.5;
/** Cosines: the edges of a seam run alike, and do not face the same way as those of two stacked sheets do. */
const PARALLEL = 0.8;
const STACKED = 0.7;

const OFFSET = memory.data(24, 16);
const LOW = changetype<OutInts>(memory.data(12));
const HIGH = changetype<OutInts>(memory.data(12));

export function startOf(mesh: Mesh, edge: i32): i32 {
  return mesh.corners[edge];
}

export function endOf(mesh: Mesh, edge: i32): i32 {
  return mesh.corners[(edge & ~3) | ((edge + 1) & 3)];
}

function scrambled(node: i32): i32 {
  const mixed = (node + 1) * 0x2c1b3c6d;
  return (mixed ^ (mixed >>> 15)) * 0x297a2d39;
}

function markRun(mesh: Mesh, marks: OutInts, first: i32, end: i32): void {
  const corners = mesh.corners;
  for (let at = 4 * first; at < 4 * end; at += 4) {
    const a = corners[at];
    const b = corners[at + 1];
    const c = corners[at + 2];
    const d = corners[at + 3];
    // A triangle's repeated node meets itself twice, which cancels.
    const ofEven = inline.always(scrambled(b)) ^ inline.always(scrambled(d));
    const ofOdd = inline.always(scrambled(a)) ^ inline.always(scrambled(c));
    marks[a] = marks[a] ^ ofEven;
    marks[b] = marks[b] ^ ofOdd;
    marks[c] = marks[c] ^ ofEven;
    marks[d] = marks[d] ^ ofOdd;
  }
}

/**
 * Leaves a mark other than 0 on each node that has a free edge: the exclusive or of its scrambled neighbours, in which
 * an edge of two elements cancels. The marks are 0 at first.
 */
export function markRimNodes(mesh: Mesh, marks: OutInts): void {
  inPieces<Mesh, OutInts>(mesh, marks, mesh.elementCount, markRun);
}

/** Lists the edges between marked nodes as far as there is room, and returns how many there are. */
export function listRimEdges(mesh: Mesh, marks: Ints, edges: OutInts, edgesLength: i32): i32 {
  const corners = mesh.corners;
  let count = 0;
  for (let edge = 0, end = 4 * mesh.elementCount; edge < end; edge++) {
    if (marks[corners[edge]] === 0) continue;
    const to = endOf(mesh, edge);
    if (marks[to] === 0 || to === corners[edge]) continue;
    if (count < edgesLength) edges[count] = edge;
    count++;
  }
  return count;
}

function measureEdge(mesh: Mesh, edge: i32, row: OutReals): f64 {
  const from = midSurfaceCorner(mesh, edge >> 2, edge & 3);
  const to = midSurfaceCorner(mesh, edge >> 2, (edge + 1) & 3);
  const third = midSurfaceCorner(mesh, edge >> 2, (edge + 2) & 3);
  const fourth = midSurfaceCorner(mesh, edge >> 2, (edge + 3) & 3);
  const along = row.at(EdgeSlot.along);
  const outward = row.at(EdgeSlot.outward);
  for (let axis = 0; axis < 3; axis++) {
    row[axis] = (from[axis] + to[axis]) / 2;
    row[EdgeSlot.outward + axis] = row[axis] - (third[axis] + fourth[axis]) / 2;
  }
  subtract(along, to.at(0), from.at(0));
  const length = sqrt(dot(along, along));
  scale(along, 1 / length);
  addScaled(outward, outward, -dot(outward, along), along);
  if (!(dot(outward, outward) > 1e-18 * length * length)) return 0;
  normalise(outward);
  return length;
}

/** Stores a row of `EdgeSlot` for each edge, and returns their total length. */
export function measureEdges(mesh: Mesh, edges: Ints, edgesLength: i32, rows: OutReals): f64 {
  let total: f64 = 0;
  for (let at = 0; at < edgesLength; at++) {
    const row = rows.outFrom(EdgeSlot.count * at);
    row[EdgeSlot.length] = measureEdge(mesh, edges[at], row);
    total += row[EdgeSlot.length];
  }
  return total;
}

/** Measured edges, chained by the cubic cell in which their middles lie. */
@unmanaged
export class EdgeGrid {
  mesh: Mesh;
  edges: OutInts;
  edgesLength: i32;
  rows: Reals;
  cellSize: f64;
  /** The first edge of each chain; a power of two of them, all -1 at first. */
  heads: OutInts;
  headsLength: i32;
  next: OutInts;
  /** Not 0 for an edge in a seam; all 0 at first. */
  seams: OutInts;
}

function cellOf(grid: EdgeGrid, coordinate: f64): i32 {
  return <i32>(<i64>floor(coordinate / grid.cellSize));
}

function chainOf(grid: EdgeGrid, x: i32, y: i32, z: i32): i32 {
  return (scrambled(x + 0x9e377 * y + 0x3c6ef372 * z) >>> 7) & (grid.headsLength - 1);
}

/** Marks the `other` edge if its middle lies on the `own` one, and that one if the other reaches its middle. */
function compareEdges(grid: EdgeGrid, own: i32, other: i32): void {
  const a = grid.rows.from(EdgeSlot.count * own);
  const b = grid.rows.from(EdgeSlot.count * other);
  subtract(OFFSET, b.at(0), a.at(0));
  const along = abs(dot(OFFSET, a.at(EdgeSlot.along)));
  const width = min(grid.cellSize / 2, min(WIDTH_OF_LONG * a[EdgeSlot.length], WIDTH_OF_SHORT * b[EdgeSlot.length]));
  if (along > a[EdgeSlot.length] / 2 || dot(OFFSET, OFFSET) - along * along > width * width) return;
  const edge = grid.edges[own];
  const twin = grid.edges[other];
  if (edge >> 2 === twin >> 2 || abs(dot(a.at(EdgeSlot.along), b.at(EdgeSlot.along))) < PARALLEL) return;
  const mesh = grid.mesh;
  const isShared =
    min(startOf(mesh, edge), endOf(mesh, edge)) === min(startOf(mesh, twin), endOf(mesh, twin)) &&
    max(startOf(mesh, edge), endOf(mesh, edge)) === max(startOf(mesh, twin), endOf(mesh, twin));
  if (!isShared && dot(a.at(EdgeSlot.outward), b.at(EdgeSlot.outward)) > STACKED) return;
  grid.seams[other] = 1;
  if (along <= 0.6 * b[EdgeSlot.length]) grid.seams[own] = 1;
}

/** Walks along each edge in steps no longer than a cell, and compares it with those in the cells around. */
function markSeams(grid: EdgeGrid, rows: Reals, first: i32, end: i32): void {
  for (let own = first; own < end; own++) {
    const row = rows.from(EdgeSlot.count * own);
    const length = row[EdgeSlot.length];
    const steps = ceil(length / grid.cellSize);
    const width = min(grid.cellSize / 2, WIDTH_OF_LONG * length);
    for (let step: f64 = 0; step < steps; step++) {
      for (let axis = 0; axis < 3; axis++) {
        const run = (length * row[EdgeSlot.along + axis]) / steps;
        const middle = row[axis] + run * (step + 0.5 - steps / 2);
        LOW[axis] = cellOf(grid, middle - abs(run) / 2 - width);
        HIGH[axis] = cellOf(grid, middle + abs(run) / 2 + width) + 1;
      }
      for (let x = LOW[0]; x !== HIGH[0]; x++)
        for (let y = LOW[1]; y !== HIGH[1]; y++)
          for (let z = LOW[2]; z !== HIGH[2]; z++)
            for (let other = grid.heads[chainOf(grid, x, y, z)]; other >= 0; other = grid.next[other])
              compareEdges(grid, own, other);
    }
  }
}

/** Keeps the edges that lie in no seam and belong to no collapsed element, and returns how many they are. */
export function dropSeams(grid: EdgeGrid): i32 {
  const rows = grid.rows;
  for (let at = 0; at < grid.edgesLength; at++) {
    const row = rows.from(EdgeSlot.count * at);
    if (row[EdgeSlot.length] === 0) continue;
    const chain = chainOf(grid, cellOf(grid, row[0]), cellOf(grid, row[1]), cellOf(grid, row[2]));
    grid.next[at] = grid.heads[chain];
    grid.heads[chain] = at;
  }
  inPieces<EdgeGrid, Reals>(grid, rows, grid.edgesLength, markSeams);
  let count = 0;
  for (let at = 0; at < grid.edgesLength; at++)
    if (grid.seams[at] === 0 && rows[EdgeSlot.count * at + EdgeSlot.length] > 0) grid.edges[count++] = grid.edges[at];
  return count;
}
