// The in-plane points around one face, seen in that face's plane. It grows ring by ring, and never over a rim.
import { OutInts } from "../arrays";
import { cornerOf, dot, normalOf, pointCount, pointU, pointV, reach, subtract } from "./faces";
import { FOLD, neighbourOf } from "./links";

const MOST_FACES: u32 = 96;
export const MOST_POINTS: u32 = 4 * MOST_FACES;

/** x and y of each point. */
export const PLACES = memory.data(MOST_POINTS * 16, 16);
/** Four times each point's face, plus its number there. */
export const OWNERS = memory.data(MOST_POINTS * 4, 16);
export let size: u32 = 0;

const FACES = memory.data(MOST_FACES * 4, 16);
const X_AXIS = memory.data(24, 16);
const Y_AXIS = memory.data(24, 16);
const OFFSET = memory.data(24, 16);

let faceCount: u32 = 0;
let ringStart: u32 = 0;
let marks: usize = 0;
let mark: u32 = 0;

/** `faceMarks` has a number for each face, none above `lastMark`. */
export function useMarks(faceMarks: OutInts, lastMark: u32): void {
  marks = faceMarks.at(0);
  mark = lastMark;
}

/** x and y of the place (u, v) of a face, in units of the middle face's longer diagonal. */
export function inPlane(face: u32, u: f64, v: f64): v128 {
  inline.always(reach(cornerOf(load<u32>(FACES), 0), face, u, v, OFFSET));
  return inline.always(f64x2(dot(OFFSET, X_AXIS), dot(OFFSET, Y_AXIS)));
}

function add(face: u32): void {
  store<u32>(marks + face * 4, mark);
  store<u32>(FACES + faceCount++ * 4, face);
  for (let point: u32 = 0; point < pointCount(face); point++, size++) {
    v128.store(PLACES + size * 16, inline.always(inPlane(face, pointU(face, point), pointV(face, point))));
    store<u32>(OWNERS + size * 4, face * 4 + point);
  }
}

/** Starts anew, with one face. */
export function centreOn(face: u32): void {
  const normal = normalOf(face);
  subtract(cornerOf(face, 2), cornerOf(face, 0), X_AXIS);
  subtract(cornerOf(face, 3), cornerOf(face, 1), OFFSET);
  // The normal is at right angles to both diagonals.
  const scale = 1 / sqrt(dot(X_AXIS, X_AXIS)) / sqrt(max(dot(X_AXIS, X_AXIS), dot(OFFSET, OFFSET)));
  for (let axis: usize = 0; axis < 24; axis += 8) store<f64>(X_AXIS + axis, scale * load<f64>(X_AXIS + axis));
  store<f64>(Y_AXIS, load<f64>(normal, 8) * load<f64>(X_AXIS, 16) - load<f64>(normal, 16) * load<f64>(X_AXIS, 8));
  store<f64>(Y_AXIS, load<f64>(normal, 16) * load<f64>(X_AXIS) - load<f64>(normal) * load<f64>(X_AXIS, 16), 8);
  store<f64>(Y_AXIS, load<f64>(normal) * load<f64>(X_AXIS, 8) - load<f64>(normal, 8) * load<f64>(X_AXIS), 16);
  mark++;
  faceCount = 0;
  ringStart = 0;
  size = 0;
  add(face);
}

/** Adds the faces across the outermost ones' edges, unless they lean too far against the middle one. False for none. */
export function addRing(): bool {
  const normal = normalOf(load<u32>(FACES));
  const ringEnd = faceCount;
  for (; ringStart < ringEnd; ringStart++) {
    for (let edge: u32 = 0; edge < 4 && faceCount < MOST_FACES; edge++) {
      const other = neighbourOf(load<u32>(FACES + ringStart * 4), edge);
      if (other < 0 || load<u32>(marks + <usize>other * 4) === mark) continue;
      if (abs(inline.always(dot(normal, normalOf(other)))) > FOLD) add(other);
    }
  }
  return faceCount > ringEnd;
}
