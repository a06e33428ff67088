// Cuts the elements of a mesh into patches, and lifts those onto the smooth surface through the nodes.
import { Patch } from "../../kernels/fit-patches.ts";
import { measureShapes, placePlanePoints } from "../../model/geometry.ts";
import { isTriangle, type Mesh } from "../../model/mesh.ts";
import { EdgeRises } from "./edge-rises.ts";
import type { Surface } from "./surface.ts";

/** Elements are cut into about this many patches, so that the nearest patch lies on the nearest element. */
const FEWEST_PATCHES = 20_000;
const MOST_CUTS = 256;

const gaussPoints = new Float64Array(12);
/** The element loaded last, as centre + u alongU + v alongV + u v twist + height up, for u and v from -1 to 1. */
const [centre, alongU, alongV, twist, up] = [0, 1, 2, 3, 4].map(() => new Float64Array(3));
/** The heights at the middles of its edges, from the first corner on. */
const rises = new Float64Array(4);
/** The height at a point, and its slopes along u and v. */
const lift = new Float64Array(3);

const norm = (x: number, y: number, z: number): number => Math.sqrt(x * x + y * y + z * z);
const cutsAlong = (half: Float64Array, size: number): number =>
  Math.min(MOST_CUTS, Math.max(1, Math.round((2 * norm(half[0], half[1], half[2])) / size)));

function loadElement(mesh: Mesh, element: number): void {
  placePlanePoints(mesh, element, 4, gaussPoints, 0);
  for (let axis = 0; axis < 3; axis++) {
    const a = gaussPoints[axis];
    const b = gaussPoints[3 + axis];
    const c = gaussPoints[6 + axis];
    const d = gaussPoints[9 + axis];
    centre[axis] = (a + b + c + d) / 4;
    alongU[axis] = ((b + c - a - d) * Math.sqrt(3)) / 4;
    alongV[axis] = ((c + d - a - b) * Math.sqrt(3)) / 4;
    twist[axis] = ((a + c - b - d) * 3) / 4;
  }
}

/** Quadratic between the edges' rises, as in a six-node triangle or an eight-node quadrilateral. */
function findLift(u: number, v: number, triangle: boolean): void {
  const toFirstEdge = (1 - v) / 2;
  const ends = triangle ? rises[0] * toFirstEdge ** 2 : rises[0] * toFirstEdge + rises[2] * (1 - toFirstEdge);
  const endsSlope = triangle ? -rises[0] * toFirstEdge : (rises[2] - rises[0]) / 2;
  const sides = (rises[1] * (1 + u) + rises[3] * (1 - u)) / 2;
  lift[0] = (1 - u * u) * ends + (1 - v * v) * sides;
  lift[1] = -2 * u * ends + ((1 - v * v) * (rises[1] - rises[3])) / 2;
  lift[2] = (1 - u * u) * endsSlope - 2 * v * sides;
}

/** Stores the loaded element's patch around (u, v), of half widths du and dv. Returns its area: 0 if collapsed. */
function storePatch(out: Float64Array, at: number, u: number, v: number, du: number, dv: number): number {
  const ux = du * (alongU[0] + v * twist[0] + lift[1] * up[0]);
  const uy = du * (alongU[1] + v * twist[1] + lift[1] * up[1]);
  const uz = du * (alongU[2] + v * twist[2] + lift[1] * up[2]);
  const vx = dv * (alongV[0] + u * twist[0] + lift[2] * up[0]);
  const vy = dv * (alongV[1] + u * twist[1] + lift[2] * up[1]);
  const vz = dv * (alongV[2] + u * twist[2] + lift[2] * up[2]);
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const quarter = norm(nx, ny, nz);
  const radius = Math.max(norm(ux + vx, uy + vy, uz + vz), norm(ux - vx, uy - vy, uz - vz));
  if (!(quarter > 1e-9 * radius * radius)) return 0;
  for (let axis = 0; axis < 3; axis++)
    out[at + axis] = centre[axis] + u * alongU[axis] + v * alongV[axis] + u * v * twist[axis] + lift[0] * up[axis];
  out[at + Patch.radius] = radius;
  out[at + Patch.normal] = nx / quarter;
  out[at + Patch.normal + 1] = ny / quarter;
  out[at + Patch.normal + 2] = nz / quarter;
  out[at + Patch.weight] = 4 * quarter;
  return 4 * quarter;
}

/** The mid-surface of a mesh. Patches weigh as their area, so that the fit does not depend on the meshing. */
export function meshSurface(mesh: Mesh, smooth = true): Surface {
  const count = mesh.elementIds.length;
  const { normals, areas } = measureShapes(mesh);
  const edges = smooth ? new EdgeRises(mesh, normals) : undefined;
  rises.fill(0);
  const area = areas.reduce((sum, own) => sum + own, 0);
  const size = Math.sqrt(area / FEWEST_PATCHES);
  let patches = new Float64Array(Patch.values * (count + 2 * FEWEST_PATCHES));
  let end = 0;
  let squaredHeights = 0;
  for (let element = 0; element < count; element++) {
    if (areas[element] === 0) continue;
    loadElement(mesh, element);
    edges?.measure(element, rises);
    for (let axis = 0; axis < 3; axis++) up[axis] = normals[3 * element + axis];
    const columns = cutsAlong(alongU, size);
    const rows = cutsAlong(alongV, size);
    const needed = end + Patch.values * columns * rows;
    if (needed > patches.length) {
      const grown = new Float64Array(2 * needed);
      grown.set(patches);
      patches = grown;
    }
    for (let cell = 0; cell < columns * rows; cell++) {
      const u = (2 * (cell % columns) + 1) / columns - 1;
      const v = (2 * Math.floor(cell / columns) + 1) / rows - 1;
      findLift(u, v, isTriangle(mesh, element));
      const weight = storePatch(patches, end, u, v, 1 / columns, 1 / rows);
      squaredHeights += weight * lift[0] * lift[0];
      if (weight > 0) end += Patch.values;
    }
  }
  const [spacing, bulge] = [area / count, squaredHeights / area].map(Math.sqrt);
  return { patches: patches.subarray(0, end), area, spacing, bulge, faceted: () => meshSurface(mesh, false) };
}
