// The in-plane points around one face, seen in that face's plane. It grows ring by ring, and never over a rim.
import { OutInts, Reals } from "../arrays";
import {
  cornerCount,
  cornerOf,
  corners,
  dot,
  dotOfLanes,
  findOffset,
  normalOf,
  normals,
  offsetXy,
  offsetYz,
  pointCount,
  pointCounts,
  pointU,
  pointV,
  subtract,
  sumOfOffsets,
  xyz,
} from "./faces";
import { FOLD, links } from "./links";

const MOST_FACES: u32 = 96;
export const MOST_POINTS: u32 = 4 * MOST_FACES;

/** x and y of each point. */
export const PLACES = memory.data(MOST_POINTS * 16, 16);
/** Four times each point's face, plus its number there. */
export const OWNERS = memory.data(MOST_POINTS * 4, 16);
export let size: u32 = 0;

const FACES = memory.data(MOST_FACES * 4, 16);
/** x of the plane's two axes, then y, then z. */
const AXES = memory.data(48, 16);
const DIAGONALS = memory.data(64, 16);

/** The first corner of the middle face. */
let origin: usize = 0;
let faceCount: u32 = 0;
let placedCount: u32 = 0;
let ringStart: u32 = 0;
let marks: usize = 0;
let mark: u32 = 0;

/** `faceMarks` has a number for each face, none above `lastMark`. */
export function useMarks(faceMarks: OutInts, lastMark: u32): void {
  marks = faceMarks.at(0);
  mark = lastMark;
}

function inAxes(xy: v128, yz: v128): v128 {
  const x = f64x2.mul(v128.shuffle<f64>(xy, xy, 0, 0), v128.load(AXES));
  const y = f64x2.mul(v128.shuffle<f64>(xy, xy, 1, 1), v128.load(AXES, 16));
  return f64x2.add(f64x2.add(x, y), f64x2.mul(v128.shuffle<f64>(yz, yz, 1, 1), v128.load(AXES, 32)));
}

/** x and y of the place (u, v) of a face, in units of the middle face's longer diagonal, or longest edge if a triangle. */
export function inPlane(face: u32, u: f64, v: f64): v128 {
  inline.always(findOffset(origin, face, u, v));
  return inline.always(inAxes(offsetXy, offsetYz));
}

function placePoints(face: u32, first: u32): u32 {
  const count = pointCount(face);
  for (let point: u32 = 0; point < count; point++) {
    v128.store(PLACES + (first + point) * 16, inline.always(inPlane(face, pointU(face, point), pointV(face, point))));
    store<u32>(OWNERS + (first + point) * 4, face * 4 + point);
  }
  return count;
}

/** Places the points of the faces that were added since the last call. */
export function placeNewFaces(): void {
  const positions = xyz;
  const allCorners = corners;
  const counts = pointCounts;
  const originXy = v128.load(origin);
  const originYz = v128.load(origin, 8);
  const end = faceCount;
  let point = size;
  for (let index = placedCount; index < end; index++) {
    const face = load<u32>(FACES + index * 4);
    const a = positions + 24 * load<u32>(allCorners + face * 16);
    const b = positions + 24 * load<u32>(allCorners + face * 16, 4);
    const c = positions + 24 * load<u32>(allCorners + face * 16, 8);
    const d = positions + 24 * load<u32>(allCorners + face * 16, 12);
    if (c === d || load<u8>(counts + face) === 4) {
      point += placePoints(face, point);
      continue;
    }
    // The centre of a quadrilateral has equal weights, which saves most of the work and changes no bit.
    const xy = inline.always(sumOfOffsets(a, b, c, d, originXy));
    const yz = inline.always(sumOfOffsets(a + 8, b + 8, c + 8, d + 8, originYz));
    v128.store(PLACES + point * 16, f64x2.mul(inline.always(inAxes(xy, yz)), f64x2.splat(0.25)));
    store<u32>(OWNERS + point++ * 4, face * 4);
  }
  size = point;
  placedCount = end;
}

/** Starts anew, with one face. */
export function centreOn(face: u32): void {
  const normal = changetype<Reals>(normalOf(face));
  inline.always(subtract(cornerOf(face, 2), cornerOf(face, 0), DIAGONALS));
  inline.always(subtract(cornerOf(face, 3), cornerOf(face, 1), DIAGONALS + 32));
  const first = inline.always(dot(DIAGONALS, DIAGONALS));
  let second = inline.always(dot(DIAGONALS + 32, DIAGONALS + 32));
  if (cornerCount(face) === 3) {
    // A triangle's diagonals are two of its edges, and its numbering must not choose the unit.
    subtract(cornerOf(face, 1), cornerOf(face, 0), DIAGONALS + 32);
    second = max(second, dot(DIAGONALS + 32, DIAGONALS + 32));
  }
  // The x axis runs along the first diagonal. The normal is at right angles to both.
  const scale = 1 / sqrt(first) / sqrt(max(first, second));
  const x = scale * load<f64>(DIAGONALS);
  const y = scale * load<f64>(DIAGONALS, 8);
  const z = scale * load<f64>(DIAGONALS, 16);
  v128.store(AXES, f64x2(x, normal[1] * z - normal[2] * y));
  v128.store(AXES, f64x2(y, normal[2] * x - normal[0] * z), 16);
  v128.store(AXES, f64x2(z, normal[0] * y - normal[1] * x), 32);
  origin = cornerOf(face, 0);
  mark++;
  store<u32>(marks + face * 4, mark);
  store<u32>(FACES, face);
  faceCount = 1;
  ringStart = 0;
  placedCount = 0;
  size = 0;
}

/** Adds the faces across the outermost ones' edges, unless they lean too far against the middle one. False for none. */
export function addRing(): bool {
  const allNormals = normals;
  const allLinks = links;
  const allMarks = marks;
  const ownMark = mark;
  const normalXy = v128.load(normalOf(load<u32>(FACES)));
  const normalYz = v128.load(normalOf(load<u32>(FACES)), 8);
  const ringEnd = faceCount;
  let count = ringEnd;
  for (let edge = 4 * ringStart; edge < 4 * ringEnd && count < MOST_FACES; edge++) {
    const other = load<i32>(allLinks + load<u32>(FACES + (edge & ~3)) * 16 + (edge & 3) * 4);
    if (other < 0 || load<u32>(allMarks + <usize>other * 4) === ownMark) continue;
    const normal = allNormals + <usize>other * 24;
    if (!(abs(inline.always(dotOfLanes(normalXy, normalYz, v128.load(normal), v128.load(normal, 8)))) > FOLD)) continue;
    store<u32>(allMarks + <usize>other * 4, ownMark);
    store<u32>(FACES + count++ * 4, other);
  }
  ringStart = ringEnd;
  faceCount = count;
  return count > ringEnd;
}
