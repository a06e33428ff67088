// What bending did to each element of a mesh.
import { OutReals, Reals, structAt } from "../arrays";
import { addScaled, copyVector, cross, dot, normalise, squaredDistance, subtract } from "../fit/vectors";
import { midSurfaceCorner } from "../geometry/shapes";
import { Mesh } from "../model/mesh";
import { inPieces } from "../model/pieces";

@unmanaged
export class BentMesh {
  before: Mesh;
  after: Mesh;
  /** Gets each element's rotation, by rows. */
  turns: OutReals;
}

@unmanaged
export class Distortion {
  /** The largest change in length of a side or a diagonal, as a share, and its element. */
  stretch: f64;
  stretched: i32;
  /** Sums over the elements: of their areas, and of area x stretch^2. */
  area: f64;
  squares: f64;
  /** The least cosine between an element's normals before and after, and that element. */
  cosine: f64;
  turned: i32;
}

/** The normal of an element whose area is less than this share of its diagonals' squares says little. */
const SLIVER: f64 = 0.02;

/** The four corners, the two diagonals, and a frame: along the first diagonal, across it, and the normal. */
const enum FormSlot {
  diagonals = 12,
  along = 18,
  across = 21,
  normal = 24,
  area = 27,
  count = 28,
}
const BEFORE = changetype<OutReals>(memory.data(8 * FormSlot.count, 16));
const AFTER = changetype<OutReals>(memory.data(8 * FormSlot.count, 16));
const ALONG = changetype<OutReals>(memory.data(24, 16));
const ACROSS = changetype<OutReals>(memory.data(24, 16));

/** Returns the area, as a share of the diagonals' squares. */
function loadForm(mesh: Mesh, element: i32, form: OutReals): f64 {
  const first = form.at(FormSlot.diagonals);
  const second = form.at(FormSlot.diagonals + 3);
  const normal = form.at(FormSlot.normal);
  for (let k = 0; k < 4; k++) copyVector(form.at(3 * k), midSurfaceCorner(mesh, element, k).at(0));
  subtract(first, form.at(6), form.at(0));
  subtract(second, form.at(9), form.at(3));
  cross(normal, first, second);
  form[FormSlot.area] = sqrt(dot(normal, normal)) / 2;
  normalise(normal);
  copyVector(form.at(FormSlot.along), first);
  normalise(form.at(FormSlot.along));
  cross(form.at(FormSlot.across), normal, form.at(FormSlot.along));
  return form[FormSlot.area] / (dot(first, first) + dot(second, second));
}

function diagonalIn(form: Reals, diagonal: i32, axis: FormSlot): f64 {
  return dot(form.at(FormSlot.diagonals + 3 * diagonal), form.at(axis));
}

/**
 * The rotation of the polar decomposition at the element's centre. In the two frames, the diagonals give the gradient
 * F = [a b; 0 d], whose own rotation is by the angle of (a + d, -b).
 */
function storeTurn(turn: OutReals): void {
  const a = diagonalIn(AFTER, 0, FormSlot.along) / diagonalIn(BEFORE, 0, FormSlot.along);
  const height = diagonalIn(BEFORE, 1, FormSlot.across);
  const b = (diagonalIn(AFTER, 1, FormSlot.along) - a * diagonalIn(BEFORE, 1, FormSlot.along)) / height;
  const d = diagonalIn(AFTER, 1, FormSlot.across) / height;
  addScaled(ALONG.at(0), AFTER.at(FormSlot.along), -b / (a + d), AFTER.at(FormSlot.across));
  normalise(ALONG.at(0));
  cross(ACROSS.at(0), AFTER.at(FormSlot.normal), ALONG.at(0));
  for (let row = 0; row < 3; row++)
    for (let column = 0; column < 3; column++)
      turn[3 * row + column] =
        ALONG[row] * BEFORE[FormSlot.along + column] +
        ACROSS[row] * BEFORE[FormSlot.across + column] +
        AFTER[FormSlot.normal + row] * BEFORE[FormSlot.normal + column];
}

function stretchOfForm(): f64 {
  let least: f64 = 1;
  let most: f64 = 1;
  for (let from = 0; from < 9; from += 3) {
    for (let to = from + 3; to < 12; to += 3) {
      const before = squaredDistance(BEFORE.at(from), BEFORE.at(to));
      const ratio = before > 0 ? squaredDistance(AFTER.at(from), AFTER.at(to)) / before : 1;
      least = select(ratio, least, ratio < least);
      most = select(ratio, most, ratio > most);
    }
  }
  return max(sqrt(most) - 1, 1 - sqrt(least));
}

function measurePiece(bent: BentMesh, distortion: Distortion, first: i32, end: i32): void {
  for (let element = first; element < end; element++) {
    const turn = bent.turns.outFrom(9 * element);
    const plumpness = loadForm(bent.before, element, BEFORE);
    // A collapsed element gives no values, and has no frame to turn with.
    if (!(min(plumpness, loadForm(bent.after, element, AFTER)) > 1e-13)) {
      for (let at = 0; at < 9; at++) turn[at] = <f64>(at % 4 === 0);
      continue;
    }
    storeTurn(turn);
    const stretch = stretchOfForm();
    distortion.area += BEFORE[FormSlot.area];
    distortion.squares += BEFORE[FormSlot.area] * stretch * stretch;
    if (stretch > distortion.stretch) {
      distortion.stretch = stretch;
      distortion.stretched = element;
    }
    const cosine = dot(BEFORE.at(FormSlot.normal), AFTER.at(FormSlot.normal));
    if (plumpness > SLIVER && cosine < distortion.cosine) {
      distortion.cosine = cosine;
      distortion.turned = element;
    }
  }
}

export function measureDistortion(bent: BentMesh): Distortion {
  const distortion = structAt<Distortion>(memory.data(offsetof<Distortion>(), 8));
  distortion.cosine = 1;
  inPieces<BentMesh, Distortion>(bent, distortion, bent.before.elementCount, measurePiece);
  return distortion;
}

/** Turns the places before into the displacements from there, and returns the length of the longest. */
export function measureDisplacements(before: OutReals, beforeLength: i32, after: Reals): f64 {
  let longest: f64 = 0;
  for (let at = 0; at < beforeLength; at += 3) {
    subtract(before.at(at), after.at(at), before.at(at));
    longest = max(longest, dot(before.at(at), before.at(at)));
  }
  return sqrt(longest);
}
