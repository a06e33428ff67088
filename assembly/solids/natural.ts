// Where a place lies in a solid. The result is u, v and w of the trilinear map over its eight corners, from 0 to 1.
import { OutReals, Reals } from "../arrays";
import { sideOfCorner, solidCorner } from "../geometry/solids";
import { CellKind, Mesh } from "../model/mesh";

/** A place is inside if its natural coordinates are in range within this. */
const SLACK: f64 = 1e-9;
const MOST_STEPS = 30;
/** Far from a distorted solid, its map has other roots. So steps end here, and a place that draws them on is outside. */
const FENCE: f64 = 1.05;
const MOST_FENCED = 5;

export const NATURAL = changetype<OutReals>(memory.data(3 * 8, 8));

// From the place, the solid is M + r R + s S + t T + rs RS + rt RT + st ST + rst RST. Each term starts at three
// times the bits of its factors.
const TERMS = changetype<OutReals>(memory.data(8 * 3 * 8, 8));
const R = 3;
const S = 6;
const RS = 9;
const T = 12;
const RT = 15;
const ST = 18;
const RST = 21;
/** Three columns of a matrix, a right-hand side, and the solution. */
const SYSTEM = changetype<OutReals>(memory.data(15 * 8, 8));
const RIGHT = 9;
const SOLUTION = SYSTEM.outFrom(12);

/** By Cramer's rule. A singular matrix leaves no finite number. */
function solve(): void {
  const m = SYSTEM;
  const x = m[4] * m[8] - m[5] * m[7];
  const y = m[5] * m[6] - m[3] * m[8];
  const z = m[3] * m[7] - m[4] * m[6];
  const scale = 1 / (m[0] * x + m[1] * y + m[2] * z);
  const i = m[1] * m[11] - m[2] * m[10];
  const j = m[2] * m[9] - m[0] * m[11];
  const k = m[0] * m[10] - m[1] * m[9];
  m[12] = scale * (m[9] * x + m[10] * y + m[11] * z);
  m[13] = scale * (m[6] * i + m[7] * j + m[8] * k);
  m[14] = -scale * (m[3] * i + m[4] * j + m[5] * k);
}

function shareOf(part: f64, whole: f64): f64 {
  return part <= 0 ? 0 : part >= whole ? 1 : part / whole;
}

function isInTetrahedron(mesh: Mesh, cell: i32, place: Reals): bool {
  const origin = inline.always(solidCorner(mesh, cell, 0));
  const second = inline.always(solidCorner(mesh, cell, 1));
  const third = inline.always(solidCorner(mesh, cell, 2));
  const apex = inline.always(solidCorner(mesh, cell, 4));
  for (let axis = 0; axis < 3; axis++) {
    const from = origin[axis];
    SYSTEM[axis] = second[axis] - from;
    SYSTEM[3 + axis] = third[axis] - from;
    SYSTEM[6 + axis] = apex[axis] - from;
    SYSTEM[RIGHT + axis] = place[axis] - from;
  }
  inline.always(solve());
  const a = SOLUTION[0];
  const b = SOLUTION[1];
  const c = SOLUTION[2];
  if (!(a >= -SLACK && b >= -SLACK && c >= -SLACK && a + b + c <= 1 + SLACK)) return false;
  NATURAL[0] = shareOf(a, 1 - b - c);
  NATURAL[1] = shareOf(b, 1 - c);
  NATURAL[2] = shareOf(c, 1);
  return true;
}

/** With r, s and t from -1 to 1. Sums and differences along each side of the cube in turn give the terms. */
function takeTrilinearTerms(mesh: Mesh, cell: i32, place: Reals): void {
  for (let bits = 0; bits < 8; bits++) {
    const corner = inline.always(solidCorner(mesh, cell, bits ^ ((bits >> 1) & 1)));
    for (let axis = 0; axis < 3; axis++) TERMS[3 * bits + axis] = (corner[axis] - place[axis]) / 8;
  }
  for (let span = R; span <= T; span *= 2) {
    for (let block = 0; block < 24; block += 2 * span) {
      for (let at = block; at < block + span; at++) {
        const low = TERMS[at];
        TERMS[at] = TERMS[at + span] + low;
        TERMS[at + span] = TERMS[at + span] - low;
      }
    }
  }
}

/** r and s are barycentric coordinates less 1/3, and t runs from -1 to 1. */
function takeWedgeTerms(mesh: Mesh, cell: i32, place: Reals): void {
  for (let axis = 0; axis < 3; axis++) {
    for (let corner = 0; corner < 3; corner++) {
      const lower = solidCorner(mesh, cell, corner)[axis] - place[axis];
      const upper = solidCorner(mesh, cell, corner + 4)[axis] - place[axis];
      TERMS[3 * corner + axis] = (upper + lower) / 2 - (corner > 0 ? TERMS[axis] : 0);
      TERMS[T + 3 * corner + axis] = (upper - lower) / 2 - (corner > 0 ? TERMS[T + axis] : 0);
    }
    TERMS.add(axis, (TERMS[R + axis] + TERMS[S + axis]) / 3);
    TERMS.add(T + axis, (TERMS[RT + axis] + TERMS[ST + axis]) / 3);
    TERMS[RS + axis] = 0;
    TERMS[RST + axis] = 0;
  }
}

/**
 * Newton's method from r, s and t, which leaves the result in `NATURAL`. It also ends once the miss is rounding noise,
 * which across a very thin solid still makes for large steps.
 */
function converges(r: f64, s: f64, t: f64): bool {
  const c = TERMS;
  let noise: f64 = 0;
  for (let axis = 0; axis < 3; axis++) noise += 4e-16 * (abs(c[R + axis]) + abs(c[S + axis]) + abs(c[T + axis]));
  for (let step = 0, fenced = 0; step < MOST_STEPS && fenced < MOST_FENCED; step++) {
    let miss: f64 = 0;
    for (let axis = 0; axis < 3; axis++) {
      const twist = c[RS + axis] + t * c[RST + axis];
      const alongS = c[S + axis] + t * c[ST + axis];
      const alongR = c[R + axis] + t * c[RT + axis] + s * twist;
      SYSTEM[axis] = alongR;
      SYSTEM[3 + axis] = alongS + r * twist;
      SYSTEM[6 + axis] = c[T + axis] + s * c[ST + axis] + r * (c[RT + axis] + s * c[RST + axis]);
      SYSTEM[RIGHT + axis] = c[axis] + t * c[T + axis] + s * alongS + r * alongR;
      miss = max(miss, abs(SYSTEM[RIGHT + axis]));
    }
    let length: f64 = 0;
    if (miss > noise) {
      inline.always(solve());
      r -= SOLUTION[0];
      s -= SOLUTION[1];
      t -= SOLUTION[2];
      length = abs(SOLUTION[0]) + abs(SOLUTION[1]) + abs(SOLUTION[2]);
    }
    if (!(length < Infinity)) return false;
    if (max(abs(r), max(abs(s), abs(t))) > FENCE) {
      r = max(-FENCE, min(FENCE, r));
      s = max(-FENCE, min(FENCE, s));
      t = max(-FENCE, min(FENCE, t));
      fenced++;
    }
    if (length >= 1e-12) continue;
    NATURAL[0] = r;
    NATURAL[1] = s;
    NATURAL[2] = t;
    return true;
  }
  return false;
}

/**
 * The trilinear map is singular at the apex. So this finds where the ray from there through the place meets the base,
 * as the map of the base plus t times a step along the ray.
 */
function isInPyramid(mesh: Mesh, cell: i32, place: Reals): bool {
  const apex = solidCorner(mesh, cell, 4);
  takeTrilinearTerms(mesh, cell, apex);
  let size: f64 = 0;
  let centre: f64 = 0;
  let away: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    for (let term = axis; term < T; term += 3) {
      TERMS[term] = 2 * TERMS[term];
      TERMS[T + term] = 0;
      size += abs(TERMS[term]);
    }
    centre += abs(TERMS[axis]);
    away += abs(place[axis] - apex[axis]);
  }
  // No part of the base is farther than `size`, so the ray meets it at a t from 0 to 1.
  for (let axis = 0; axis < 3; axis++) TERMS[T + axis] = ((apex[axis] - place[axis]) * size) / away;
  const isAtApex = away <= SLACK * size;
  if (!isAtApex && !(converges(0, 0, centre / size) && NATURAL[2] > 0)) return false;
  const depth = isAtApex ? 0 : away / (size * NATURAL[2]);
  const beyond = isAtApex ? 0 : (max(abs(NATURAL[0]), abs(NATURAL[1])) - 1) * depth;
  for (let axis = 0; axis < 2; axis++) NATURAL[axis] = isAtApex ? 0.5 : shareOf(NATURAL[axis] + 1, 2);
  NATURAL[2] = shareOf(1 - depth, 1);
  return depth <= 1 + SLACK && beyond <= SLACK;
}

/** Then the way from the centre may miss a place near the rim, and other starts are tried. */
function isDistorted(): bool {
  let excess: f64 = 0;
  for (let at = R; at < 24; at++) excess += abs(TERMS[at]) * (at < RS || (at >= T && at < RT) ? -1 : 5);
  return excess > 0;
}

function settlesInCube(r: f64, s: f64, t: f64): bool {
  if (!converges(r, s, t) || max(abs(NATURAL[0]), max(abs(NATURAL[1]), abs(NATURAL[2]))) > 1 + SLACK) return false;
  for (let axis = 0; axis < 3; axis++) NATURAL[axis] = shareOf(NATURAL[axis] + 1, 2);
  return true;
}

function isInHexahedron(mesh: Mesh, cell: i32, place: Reals): bool {
  takeTrilinearTerms(mesh, cell, place);
  if (settlesInCube(0, 0, 0)) return true;
  for (let k = 0, starts = isDistorted() ? 8 : 0; k < starts; k++)
    if (settlesInCube(sideOfCorner(k, 0), sideOfCorner(k, 1), sideOfCorner(k, 2))) return true;
  return false;
}

function settlesInWedge(start: f64): bool {
  if (!converges(0, 0, start)) return false;
  const a = NATURAL[0] + 1.0 / 3;
  const b = NATURAL[1] + 1.0 / 3;
  const t = NATURAL[2];
  NATURAL[0] = shareOf(a, 1 - b);
  NATURAL[1] = shareOf(b, 1);
  NATURAL[2] = shareOf(t + 1, 2);
  return min(a, b) >= -SLACK && max(a + b, abs(t)) <= 1 + SLACK;
}

function isInWedge(mesh: Mesh, cell: i32, place: Reals): bool {
  takeWedgeTerms(mesh, cell, place);
  if (settlesInWedge(0)) return true;
  return isDistorted() && (settlesInWedge(-1) || settlesInWedge(1));
}

/** If it is, `NATURAL` says where. */
export function isInSolid(mesh: Mesh, cell: i32, place: Reals): bool {
  const kind = mesh.cellKinds[cell];
  if (kind === CellKind.tetrahedron) return isInTetrahedron(mesh, cell, place);
  if (kind === CellKind.pyramid) return isInPyramid(mesh, cell, place);
  return kind === CellKind.wedge ? isInWedge(mesh, cell, place) : isInHexahedron(mesh, cell, place);
}
