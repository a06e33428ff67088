// The faces that belong to only one solid. A solid's faces are the sides of its cube that have three distinct nodes.
import { Bytes, OutBytes, OutInts } from "../arrays";
import { jacobianAt } from "../geometry/solids";
import { CellKind, Mesh } from "../model/mesh";
import { inPieces } from "../model/pieces";
import { NodeCells } from "./cells-at-nodes";

/** The corners of the cube's six sides, counter-clockwise from outside. */
const SIDES = changetype<Bytes>(
  memory.data<u8>([0, 3, 2, 1, 4, 5, 6, 7, 0, 1, 5, 4, 1, 2, 6, 5, 2, 3, 7, 6, 3, 0, 4, 7]),
);
const NODES = changetype<OutInts>(memory.data(8 * 4, 16));

/** A bit for each side that is a face. */
function facesOfKind(kind: i32): i32 {
  if (kind === CellKind.tetrahedron) return 0b101101;
  if (kind === CellKind.pyramid) return 0b111101;
  return kind === CellKind.wedge ? 0b101111 : kind === CellKind.hexahedron ? 0b111111 : 0;
}

/** The i32 that are kept for a face while its lowest node is looked at. */
export const enum OpenFace {
  /** Its other nodes after the second lowest, rising. A triangle has its highest twice. */
  third,
  fourth,
  cell,
  side,
  /** The face before it with the same two lowest nodes, or -1. */
  earlier,
  second,
  count,
}

@unmanaged
export class FaceMatching {
  around: NodeCells;
  /** Whether faces of different parts never match. */
  byPart: bool;
  /** Space for four `OpenFace` for each cell at a node. */
  open: OutInts;
  /** By node, all -1 at first: the latest open face that has it as its second lowest. */
  latest: OutInts;
  /** By cell, all 0 at first: a bit for each side that is an outer face. */
  outer: OutBytes;
  count: i32;
}

/** Opens a face, or marks its match as inner by the side -1. Returns where the next open face goes. */
function enterFace(matching: FaceMatching, end: i32, cell: i32, side: i32, lowest: i32): i32 {
  const a = NODES[SIDES[4 * side]];
  const b = NODES[SIDES[4 * side + 1]];
  const c = NODES[SIDES[4 * side + 2]];
  const d = NODES[SIDES[4 * side + 3]];
  if (min(min(a, b), min(c, d)) !== lowest) return end;
  const fourth = max(max(a, b), max(c, d));
  const inner = max(min(a, b), min(c, d));
  const other = min(max(a, b), max(c, d));
  const isLowestTwice = min(inner, other) === lowest;
  const second = isLowestTwice ? max(inner, other) : min(inner, other);
  const third = max(inner, other) === second ? fourth : max(inner, other);
  const open = matching.open;
  const partIds = matching.around.mesh.partIds;
  for (let at = matching.latest[second]; at >= 0; at = open[at + OpenFace.earlier]) {
    if (open[at + OpenFace.third] !== third || open[at + OpenFace.fourth] !== fourth) continue;
    if (matching.byPart && partIds[open[at + OpenFace.cell]] !== partIds[cell]) continue;
    open[at + OpenFace.side] = -1;
    return end;
  }
  open[end + OpenFace.third] = third;
  open[end + OpenFace.fourth] = fourth;
  open[end + OpenFace.cell] = cell;
  open[end + OpenFace.side] = side;
  open[end + OpenFace.earlier] = matching.latest[second];
  open[end + OpenFace.second] = second;
  matching.latest[second] = end;
  return end + OpenFace.count;
}

function loadNodes(mesh: Mesh, cell: i32): void {
  v128.store(NODES.at(0), v128.load(mesh.corners.at(4 * cell)));
  v128.store(NODES.at(4), v128.load(mesh.upperNodes.at(4 * cell)));
}

function matchAtNodes(matching: FaceMatching, around: NodeCells, first: i32, last: i32): void {
  const open = matching.open;
  const mesh = around.mesh;
  for (let node = first; node < last; node++) {
    let end = 0;
    for (let at = around.starts[node]; at < around.starts[node + 1]; at++) {
      const cell = around.cells[at];
      inline.always(loadNodes(mesh, cell));
      for (let sides = facesOfKind(mesh.cellKinds[cell]); sides !== 0; sides &= sides - 1) {
        const side = ctz(sides);
        end = inline.always(enterFace(matching, end, cell, side, node));
      }
    }
    for (let at = 0; at < end; at += OpenFace.count) {
      matching.latest[open[at + OpenFace.second]] = -1;
      if (open[at + OpenFace.side] < 0) continue;
      matching.outer.add(open[at + OpenFace.cell], 1 << open[at + OpenFace.side]);
      matching.count++;
    }
  }
}

/** Each face is looked at once, at its lowest node. */
export function matchFaces(matching: FaceMatching): void {
  inPieces(matching, matching.around, matching.around.mesh.nodeCount, matchAtNodes);
}

@unmanaged
export class OuterFaceList {
  owner: OutInts;
  /** Four a face: its nodes, and which corners of its owner's cube they are. */
  corners: OutInts;
  cubeCorners: OutBytes;
}

export function listOuterFaces(mesh: Mesh, outer: Bytes, list: OuterFaceList): void {
  for (let cell = 0, face = 0; cell < mesh.elementCount; cell++) {
    if (outer[cell] === 0) continue;
    loadNodes(mesh, cell);
    const step = jacobianAt(mesh, cell, 0, 0, 0) < 0 ? 3 : 1;
    for (let sides = outer[cell]; sides !== 0; sides &= sides - 1, face++) {
      const side = SIDES.from(4 * ctz(sides));
      // A triangle starts so that its repeated node comes last.
      let start = 0;
      for (let k = 0; k < 4; k++) if (NODES[side[k]] === NODES[side[(k + step) & 3]]) start = k + 2;
      list.owner[face] = cell;
      for (let k = 0; k < 4; k++) {
        list.cubeCorners[4 * face + k] = side[(start + k * step) & 3];
        list.corners[4 * face + k] = NODES[side[(start + k * step) & 3]];
      }
    }
  }
}
