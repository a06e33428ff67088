// What the cards of a solid say beside its corners, and the order of those.
import { Ints, OutBytes, OutInts } from "../arrays";
import { CellKind } from "../model/mesh";

/** Bits above those of `Option`. A solid's option values are its axes, its scalar nodes, and its further nodes. */
export const enum SolidOption {
  ortho = 1024,
  dof = 2048,
  /** A tetrahedron or wedge whose card has its nodes as the mesh does, and not in the manual's order. */
  keepsOrder = 4096,
  /** Has nodes beside its corners. */
  moreNodes = 8192,
  /** From this bit on stands the number of the keyword's form, such as _H20. */
  form = 16384,
}

export function scalarsStart(options: i32): i32 {
  return options & SolidOption.ortho ? 6 : 0;
}

export function moreNodesStart(options: i32): i32 {
  return scalarsStart(options) + (options & SolidOption.dof ? 8 : 0);
}

/** Four values that differ from each other. */
function areDistinct(four: v128): bool {
  const next = i32x4.eq(four, v128.shuffle<i32>(four, four, 1, 2, 3, 0));
  return !v128.any_true(v128.or(next, i32x4.eq(four, v128.shuffle<i32>(four, four, 2, 3, 0, 1))));
}

function haveNoneInCommon(a: v128, b: v128): bool {
  let same = v128.or(i32x4.eq(a, b), i32x4.eq(a, v128.shuffle<i32>(b, b, 1, 2, 3, 0)));
  same = v128.or(same, i32x4.eq(a, v128.shuffle<i32>(b, b, 2, 3, 0, 1)));
  return !v128.any_true(v128.or(same, i32x4.eq(a, v128.shuffle<i32>(b, b, 3, 0, 1, 2))));
}

/** How many corners a face has that may repeat its third, or be one point; 0 for any other repetition. */
function cornersOfFace(face: v128): i32 {
  if (i32x4.all_true(i32x4.eq(face, v128.shuffle<i32>(face, face, 0, 0, 0, 0)))) return 1;
  if (i32x4.extract_lane(face, 2) !== i32x4.extract_lane(face, 3)) return inline.always(areDistinct(face)) ? 4 : 0;
  return inline.always(areDistinct(i32x4.replace_lane(face, 3, -1))) ? 3 : 0;
}

/** The `CellKind` of a solid with these faces, in the order of the mesh. */
function kindOfFaces(lower: v128, upper: v128): i32 {
  if (!inline.always(haveNoneInCommon(lower, upper))) return CellKind.oddSolid;
  const shape = 10 * inline.always(cornersOfFace(lower)) + inline.always(cornersOfFace(upper));
  if (shape === 31) return CellKind.tetrahedron;
  if (shape === 44) return CellKind.hexahedron;
  return shape === 33 ? CellKind.wedge : shape === 41 ? CellKind.pyramid : CellKind.oddSolid;
}

export function findSolidKinds(corners: Ints, upperNodes: Ints, kinds: OutBytes, kindsLength: i32): void {
  for (let element = 0; element < kindsLength; element++)
    kinds[element] = kindOfFaces(v128.load(corners.at(4 * element)), v128.load(upperNodes.at(4 * element)));
}

/**
 * Puts N1 to N8 into the order of the mesh, and returns `keepsOrder` or 0. The manual's tetrahedron is 1 2 3 4 4 4 4 4,
 * and its wedge 1 2 3 4 5 5 6 6 has the triangles 2 1 5 and 3 4 6.
 */
export function orderSolid(nodes: OutInts): i32 {
  const first = v128.load(nodes.at(0));
  const second = v128.load(nodes.at(4));
  const apex = v128.shuffle<i32>(first, first, 3, 3, 3, 3);
  const isTetrahedron = i32x4.all_true(i32x4.eq(second, apex));
  const mayBeWedge = nodes[4] === nodes[5] && nodes[6] === nodes[7];
  const lower = isTetrahedron
    ? v128.shuffle<i32>(first, first, 0, 1, 2, 2)
    : v128.shuffle<i32>(first, second, 1, 0, 4, 4);
  const upper = isTetrahedron ? apex : v128.shuffle<i32>(first, second, 2, 3, 6, 6);
  if (mayBeWedge && kindOfFaces(lower, upper) === (isTetrahedron ? CellKind.tetrahedron : CellKind.wedge)) {
    v128.store(nodes.at(0), lower);
    v128.store(nodes.at(4), upper);
    return 0;
  }
  if (nodes[2] !== nodes[3]) return 0;
  return kindOfFaces(first, second) === CellKind.oddSolid ? 0 : SolidOption.keepsOrder;
}

const TETRAHEDRON = memory.data<i32>([0, 1, 2, 4, 4, 4, 4, 4]);
const WEDGE = memory.data<i32>([1, 0, 4, 5, 2, 2, 6, 6]);
const AS_MESH = memory.data<i32>([0, 1, 2, 3, 4, 5, 6, 7]);

/** For each of N1 to N8, its corner in the mesh. */
export function cardOrder(kind: i32, options: i32): Ints {
  if (options & SolidOption.keepsOrder) return changetype<Ints>(AS_MESH);
  return changetype<Ints>(kind === CellKind.tetrahedron ? TETRAHEDRON : kind === CellKind.wedge ? WEDGE : AS_MESH);
}
