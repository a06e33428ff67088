// Cuts the elements of a mesh into patches, and lifts those onto the smooth surface through the nodes.
// An element is CENTRE + u ALONG_U + v ALONG_V + u v TWIST + height(u, v) normal, for u and v from -1 to 1.
import { isGiven, Optional, OutReals, Reals, structAt } from "../arrays";
import { placePlanePoints } from "../geometry/shapes";
import { Mesh, Surface } from "../model/mesh";
import { measureRises } from "./edge-rises";
import { cross, dot, PatchSlot } from "./vectors";

const MOST_CUTS: f64 = 256;
const ROOT_3 = sqrt<f64>(3);

const GAUSS_POINTS = changetype<OutReals>(memory.data(12 * 8, 16));
const CENTRE = changetype<OutReals>(memory.data(24, 16));
const ALONG_U = changetype<OutReals>(memory.data(24, 16));
const ALONG_V = changetype<OutReals>(memory.data(24, 16));
const TWIST = changetype<OutReals>(memory.data(24, 16));
/** The heights at the middles of the edges, from the first corner on. */
const RISES = changetype<OutReals>(memory.data(32, 16));
/** From a patch's centre to the middles of two of its sides. */
const HALF_U = changetype<OutReals>(memory.data(24, 16));
const HALF_V = changetype<OutReals>(memory.data(24, 16));

@unmanaged
class Lift {
  height: f64;
  slopeU: f64;
  slopeV: f64;
}
const LIFT = changetype<Lift>(memory.data(offsetof<Lift>(), 8));

@unmanaged
export class PatchTally {
  count: i32;
  /** The sum of area x height^2. */
  squaredHeights: f64;
}

function norm(x: f64, y: f64, z: f64): f64 {
  return sqrt(x * x + y * y + z * z);
}

function cutsAlong(half: Reals, size: f64): i32 {
  return <i32>min(MOST_CUTS, max(1, floor((2 * sqrt(dot(half.at(0), half.at(0)))) / size + 0.5)));
}

function loadElement(mesh: Mesh, element: i32): void {
  placePlanePoints(mesh, element, 4, GAUSS_POINTS);
  for (let axis = 0; axis < 3; axis++) {
    const a = GAUSS_POINTS[axis];
    const b = GAUSS_POINTS[3 + axis];
    const c = GAUSS_POINTS[6 + axis];
    const d = GAUSS_POINTS[9 + axis];
    CENTRE[axis] = (a + b + c + d) / 4;
    ALONG_U[axis] = ((b + c - a - d) * ROOT_3) / 4;
    ALONG_V[axis] = ((c + d - a - b) * ROOT_3) / 4;
    TWIST[axis] = ((a + c - b - d) * 3) / 4;
  }
}

/** Quadratic between the RISES, as in a six-node triangle or an eight-node quadrilateral. */
function findLift(u: f64, v: f64, isTriangle: bool): void {
  const toFirstEdge = (1 - v) / 2;
  const ends = isTriangle
    ? RISES[0] * (toFirstEdge * toFirstEdge)
    : RISES[0] * toFirstEdge + RISES[2] * (1 - toFirstEdge);
  const endsSlope = isTriangle ? -RISES[0] * toFirstEdge : (RISES[2] - RISES[0]) / 2;
  const sides = (RISES[1] * (1 + u) + RISES[3] * (1 - u)) / 2;
  LIFT.height = (1 - u * u) * ends + (1 - v * v) * sides;
  LIFT.slopeU = -2 * u * ends + ((1 - v * v) * (RISES[1] - RISES[3])) / 2;
  LIFT.slopeV = (1 - u * u) * endsSlope - 2 * v * sides;
}

/** Stores the loaded element's patch around (u, v), of half widths du and dv. Returns its area: 0 if collapsed. */
function storePatch(patch: OutReals, up: Reals, u: f64, v: f64, du: f64, dv: f64): f64 {
  for (let axis = 0; axis < 3; axis++) {
    HALF_U[axis] = du * (ALONG_U[axis] + v * TWIST[axis] + LIFT.slopeU * up[axis]);
    HALF_V[axis] = dv * (ALONG_V[axis] + u * TWIST[axis] + LIFT.slopeV * up[axis]);
    patch[axis] = CENTRE[axis] + u * ALONG_U[axis] + v * ALONG_V[axis] + u * v * TWIST[axis] + LIFT.height * up[axis];
  }
  const normal = patch.outFrom(PatchSlot.normal);
  cross(normal.at(0), HALF_U.at(0), HALF_V.at(0));
  const quarter = norm(normal[0], normal[1], normal[2]);
  const radius = max(
    norm(HALF_U[0] + HALF_V[0], HALF_U[1] + HALF_V[1], HALF_U[2] + HALF_V[2]),
    norm(HALF_U[0] - HALF_V[0], HALF_U[1] - HALF_V[1], HALF_U[2] - HALF_V[2]),
  );
  if (!(quarter > 1e-9 * radius * radius)) return 0;
  for (let axis = 0; axis < 3; axis++) normal[axis] = normal[axis] / quarter;
  patch[PatchSlot.radius] = radius;
  patch[PatchSlot.weight] = 4 * quarter;
  return 4 * quarter;
}

export function totalArea(surface: Surface): f64 {
  let area: f64 = 0;
  for (let element = 0; element < surface.mesh.elementCount; element++) area += surface.shapes.areas[element];
  return area;
}

/** The most patches that `cutIntoPatches` stores. */
export function countPatches(surface: Surface, size: f64): f64 {
  let count: f64 = 0;
  for (let element = 0; element < surface.mesh.elementCount; element++) {
    if (surface.shapes.areas[element] === 0) continue;
    loadElement(surface.mesh, element);
    count += cutsAlong(ALONG_U, size) * cutsAlong(ALONG_V, size);
  }
  return count;
}

/**
 * Patches are about `size` wide, or whole elements. Without `nodeNormals` they stay on the facets.
 * A patch's doubt is how far it may lie from the surface that was meshed: 0 amid a plane.
 */
export function cutIntoPatches(
  surface: Surface,
  nodeNormals: Optional<Reals>,
  size: f64,
  out: OutReals,
  doubts: Optional<OutReals>,
): PatchTally {
  const tally = structAt<PatchTally>(memory.data(offsetof<PatchTally>(), 8));
  const mesh = surface.mesh;
  for (let k = 0; k < 4; k++) RISES[k] = 0;
  for (let element = 0; element < mesh.elementCount; element++) {
    if (surface.shapes.areas[element] === 0) continue;
    const up = surface.shapes.normals.from(3 * element);
    loadElement(mesh, element);
    const doubt = isGiven(nodeNormals) ? measureRises(mesh, element, up, nodeNormals, RISES) : 0;
    const columns = cutsAlong(ALONG_U, size);
    const rows = cutsAlong(ALONG_V, size);
    for (let cell = 0; cell < columns * rows; cell++) {
      const u = <f64>(2 * (cell % columns) + 1) / columns - 1;
      const v = <f64>(2 * (cell / columns) + 1) / rows - 1;
      findLift(u, v, mesh.isTriangle(element));
      const area = storePatch(out.outFrom(PatchSlot.count * tally.count), up, u, v, 1.0 / columns, 1.0 / rows);
      tally.squaredHeights += area * LIFT.height * LIFT.height;
      if (isGiven(doubts)) doubts[tally.count] = doubt;
      if (area > 0) tally.count++;
    }
  }
  return tally;
}
