// For each face of a solid, a plane that has the whole solid behind it and a parallel one that has the face before it;
// and a pair about each middle surface. They tell most places inside from those outside without the inverse map. They
// are 32-bit floats, relative to the solid's middle, and never decide a close call.
import { OutReals, Reals } from "../arrays";
import { crossInto } from "../geometry/frames";
import { cosineBetween } from "../geometry/shapes";
import { solidCorner } from "../geometry/solids";
import { Mesh } from "../model/mesh";
import { componentsOf } from "./face-planes";

export const enum Side {
  outside,
  unsure,
  inside,
}

// By byte offset. A group is four planes as lanes: x, y and z of their normals, and their inner and outer distances.
const CELL = 0;
const CENTRE = 8;
const LOWER_FACES = 32;
const UPPER_FACES = 112;
const MIDDLES = 192;
const INNER = 48;
const OUTER = 64;
const PLANE_BYTES: usize = 272;

const SLOTS: usize = 4096;
/** Of the solid's size: room for rounding, and for places that count as on a face. */
const MARGIN: f64 = 1e-5;

/** The corners from the middle, numbered by the bits of their natural coordinates. */
const CORNERS = changetype<OutReals>(memory.data(8 * 24, 16));
/** The four corners of one surface, numbered likewise. */
const SURFACE = changetype<OutReals>(memory.data(4 * 24, 16));
const DIAGONALS = changetype<OutReals>(memory.data(2 * 24, 16));
const NORMAL = changetype<OutReals>(memory.data(24, 16));

/** A bit for each natural coordinate that is above the middle at the last place inside; -1 if it is near a middle. */
export let octantBits = 0;

export function solidPlaneBytes(): usize {
  return SLOTS * PLANE_BYTES;
}

export function forgetSolidPlanes(table: usize): void {
  for (let slot: usize = 0; slot < SLOTS; slot++) store<i32>(table + slot * PLANE_BYTES, -1, CELL);
}

/** Of the surface at `share` of the way along a natural coordinate. Its normal points up that coordinate, times `sign`. */
function storePlane(plane: usize, axis: i32, share: f64, sign: f64, margin: f64): void {
  for (let corner = 0; corner < 4; corner++) {
    const lower = ((corner & 1) << ((axis + 1) % 3)) | ((corner >> 1) << ((axis + 2) % 3));
    for (let k = 0; k < 3; k++)
      SURFACE[3 * corner + k] = (1 - share) * CORNERS[3 * lower + k] + share * CORNERS[3 * (lower | (1 << axis)) + k];
  }
  for (let k = 0; k < 3; k++) {
    DIAGONALS[k] = SURFACE[9 + k] - SURFACE[k];
    DIAGONALS[3 + k] = SURFACE[6 + k] - SURFACE[3 + k];
  }
  crossInto(DIAGONALS, DIAGONALS.from(3), NORMAL);
  const length = sqrt(cosineBetween(NORMAL, NORMAL));
  let rise: f64 = 0;
  for (let corner = 0; corner < 8; corner++)
    rise += ((corner >> axis) & 1 ? 1 : -1) * cosineBetween(NORMAL, CORNERS.from(3 * corner));
  for (let k = 0; k < 3; k++) {
    NORMAL[k] = length > 0 ? (sign * copysign<f64>(1, rise) * NORMAL[k]) / length : 0;
    store<f32>(plane + <usize>k * 16, <f32>NORMAL[k]);
  }
  let inner = Infinity;
  let outer = -Infinity;
  for (let corner = 0; corner < 4; corner++) inner = min(inner, cosineBetween(NORMAL, SURFACE.from(3 * corner)));
  const enclosed: Reals = share === 0.5 ? SURFACE : CORNERS;
  for (let corner = share === 0.5 ? 3 : 7; corner >= 0; corner--)
    outer = max(outer, cosineBetween(NORMAL, enclosed.from(3 * corner)));
  // A side that is collapsed to a line bounds nothing. What the inner planes enclose is inside only if the middle is.
  if (share !== 0.5) inner = length === 0 ? Infinity : inner > margin ? inner : -Infinity;
  store<f32>(plane, <f32>(inner - margin), INNER);
  store<f32>(plane, <f32>(outer + margin), OUTER);
}

function measurePlanes(mesh: Mesh, cell: i32, planes: usize): void {
  store<i32>(planes, cell, CELL);
  let size: f64 = 0;
  for (let k = 0; k < 3; k++) {
    let middle: f64 = 0;
    for (let corner = 0; corner < 8; corner++) middle += solidCorner(mesh, cell, corner)[k] / 8;
    store<f64>(planes + <usize>k * 8, middle, CENTRE);
    for (let bits = 0; bits < 8; bits++) {
      CORNERS[3 * bits + k] = solidCorner(mesh, cell, bits ^ ((bits >> 1) & 1))[k] - middle;
      size = max(size, abs(CORNERS[3 * bits + k]));
    }
  }
  for (let axis = 0; axis < 3; axis++) {
    const lane = planes + <usize>axis * 4;
    storePlane(lane + LOWER_FACES, axis, 0, -1, MARGIN * size);
    storePlane(lane + UPPER_FACES, axis, 1, 1, MARGIN * size);
    storePlane(lane + MIDDLES, axis, 0.5, 1, MARGIN * size);
  }
}

function lanesAbove(components: v128, distances: usize): i32 {
  return i32x4.bitmask(f32x4.gt(components, v128.load(distances))) & 7;
}

function lanesBelow(components: v128, distances: usize): i32 {
  return i32x4.bitmask(f32x4.lt(components, v128.load(distances))) & 7;
}

/** `table` keeps the planes of the solids that were asked for last. */
export function sideOfSolid(table: usize, mesh: Mesh, cell: i32, place: Reals): Side {
  const planes = table + (<usize>cell & (SLOTS - 1)) * PLANE_BYTES;
  if (load<i32>(planes, CELL) !== cell) measurePlanes(mesh, cell, planes);
  const x = <f32>(place[0] - load<f64>(planes, CENTRE));
  const y = <f32>(place[1] - load<f64>(planes, CENTRE + 8));
  const z = <f32>(place[2] - load<f64>(planes, CENTRE + 16));
  const lower = inline.always(componentsOf(planes + LOWER_FACES, x, y, z));
  const upper = inline.always(componentsOf(planes + UPPER_FACES, x, y, z));
  const isOutside = inline.always(
    lanesAbove(lower, planes + LOWER_FACES + OUTER) | lanesAbove(upper, planes + UPPER_FACES + OUTER),
  );
  if (isOutside !== 0) return Side.outside;
  const inside = inline.always(
    lanesBelow(lower, planes + LOWER_FACES + INNER) & lanesBelow(upper, planes + UPPER_FACES + INNER),
  );
  if (inside !== 7) return Side.unsure;
  const middles = inline.always(componentsOf(planes + MIDDLES, x, y, z));
  const above = inline.always(lanesAbove(middles, planes + MIDDLES + OUTER));
  octantBits = (above | inline.always(lanesBelow(middles, planes + MIDDLES + INNER))) === 7 ? above : -1;
  return Side.inside;
}
