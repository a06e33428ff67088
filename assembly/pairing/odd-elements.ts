// Flags the elements that a warning names. A kernel that flags returns all the bits that it has set.
import { Bytes, Ints, OutBytes, OutInts } from "../arrays";
import { Mesh, Surface } from "../model/mesh";

export const enum Oddity {
  collapsed = 1,
  /** A node is repeated, but not as a triangle repeats its third. */
  repeatedNode = 2,
  givesNothing = 4,
  /** It has in-plane points whose places are not known. */
  unplacedPoints = 8,
  thermalValues = 16,
  fixedThickness = 32,
  inverted = 64,
}

export function flagOddForms(surface: Surface, flags: OutBytes, flagsLength: i32): i32 {
  const areas = surface.shapes.areas;
  const allCorners = surface.mesh.corners;
  let all = 0;
  for (let element = 0; element < flagsLength; element++) {
    const corners = v128.load(allCorners.at(4 * element));
    const equalsNext = i32x4.bitmask(i32x4.eq(corners, v128.shuffle<i32>(corners, corners, 1, 2, 3, 0)));
    const flag = areas[element] === 0 ? Oddity.collapsed : (equalsNext & 0b1011) !== 0 ? Oddity.repeatedNode : 0;
    flags[element] = flag;
    all |= flag;
  }
  return all;
}

/** Thick shells and composite elements have their thickness from their nodes and layers. */
export function takesThickness(mesh: Mesh, element: i32): bool {
  return !mesh.isThickShell(element) && !mesh.hasLayUp(element);
}

export function flagFixedThickness(mesh: Mesh, flags: OutBytes): i32 {
  let all = 0;
  for (let element = 0; element < mesh.elementCount; element++) {
    flags[element] = takesThickness(mesh, element) ? 0 : Oddity.fixedThickness;
    all |= flags[element];
  }
  return all;
}

/** Stores the ids of the elements with one of the bits, and returns their number. */
export function listFlagged(flags: Bytes, flagsLength: i32, bits: i32, ids: Ints, listed: OutInts): i32 {
  let count = 0;
  for (let element = 0; element < flagsLength; element++) if (flags[element] & bits) listed[count++] = ids[element];
  return count;
}
